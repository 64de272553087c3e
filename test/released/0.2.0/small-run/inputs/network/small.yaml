#          north
#            |
#   west --- A ------- B --- east
#             \       /|
#               bend   south
format: 1
nodes:
  west: {x: -250, y: 0}
  north: {x: 0, y: 250}
  A: {x: 0, y: 0}
  bend: {x: 200, y: -170}
  B: {x: 400, y: 0}
  east: {x: 650, y: 0}
  south: {x: 450, y: -250}
roads:
  - {from: west, to: A}
  - {from: north, to: A}
  - {from: A, to: B}
  - {from: A, to: bend}
  - {from: bend, to: B}
  - {from: B, to: east}
  - {from: B, to: south}
