# A grid of signals, with trips across it. Choose its size as `grid:14x14`, or by network.grid.
format: 1
name: grid
network:
  grid: 4x4
  lanes: 3
demand:
  rate: 240
  duration: 2100
