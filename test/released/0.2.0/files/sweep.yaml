format: 1
name: CAVs in town
scenario: town.yaml
grid:
  demand.cav_share: [0, 1]
seeds: [1]
