# With its lanes, this fills 150 m by 150 m: a floor of 6 m by 6 m at 1:25.
#
#             n2 --- n3
#            /         \
#           n1         n4
#           |           |
#   west -- A --------- B -- east
#           |           |
#           s1         s4
#            \         /
#             s2 --- s3
format: 1
nodes:
  west: {x: -75, y: 0}
  A: {x: -40, y: 0}
  B: {x: 40, y: 0}
  east: {x: 75, y: 0}
  n1: {x: -40, y: 50}
  n2: {x: -20, y: 70}
  n3: {x: 20, y: 70}
  n4: {x: 40, y: 50}
  s1: {x: -40, y: -50}
  s2: {x: -20, y: -70}
  s3: {x: 20, y: -70}
  s4: {x: 40, y: -50}
roads:
  - {from: west, to: A}
  - {from: A, to: B}
  - {from: B, to: east}
  - {from: A, to: n1}
  - {from: n1, to: n2}
  - {from: n2, to: n3}
  - {from: n3, to: n4}
  - {from: n4, to: B}
  - {from: A, to: s1}
  - {from: s1, to: s2}
  - {from: s2, to: s3}
  - {from: s3, to: s4}
  - {from: s4, to: B}
