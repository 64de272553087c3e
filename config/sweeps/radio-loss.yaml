# What a bad radio costs, down to none at all.
format: 1
name: Delay against radio loss
scenario: sioux_falls
set:
  v2x.latency: 0.3
grid:
  v2x.loss: [0, 0.3, 0.6, 0.9, 1]
seeds: 6-8
