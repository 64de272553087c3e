# A crash in the rush hour blocks the right lane of 5-9 for 20 minutes. No road carries more:
# 2000 veh/h on shortest paths, which is more than the one lane left can take.
format: 1
base: sioux_falls
name: sioux_falls_incident
demand:
  rate: 400
incidents:
  - {edge: "5-9", begin: 600, end: 1800, lanes: [0]}
