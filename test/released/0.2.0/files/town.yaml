format: 1
name: town
preset: paper-local
network: {file: roads.yaml, lanes: 1}
demand:
  file: od.csv
  duration: 40
  profile: [[0, 0.5], [20, 1.5]]
signals: {min_green: 6}
incidents:
  - {edge: centre-east, begin: 10, end: 40, speed: 5}
