# How many of the grid's other gates can be reached, under fixed and under look-ahead signals.
format: 1
name: Destinations against time
scenario: bus_grid
set:
  demand.cav_share: 0
grid:
  people.reach: [120, 480]
  signals.controller: [fixed, lookahead]
seeds: 6-8
metrics: [reach_by_car, reach_by_bus]
