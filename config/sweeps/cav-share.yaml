# What CAVs add, from light to heavy traffic.
format: 1
name: CAV share against demand
scenario: sioux_falls
grid:
  demand.cav_share: [0, 0.25, 0.5, 0.75, 1]
  demand.rate: [150, 250, 400]
seeds: 6-8
