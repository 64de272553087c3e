format: 1
nodes:
  west: {x: -150, y: 0}
  north: {x: 0, y: 150}
  centre: {x: 0, y: 0, signal: true}
  east: {x: 150, y: 0}
  south: {x: 0, y: -150}
roads:
  - {from: west, to: centre, lanes: 2, speed: 16}
  - {from: centre, to: east, lanes: 2, speed: 16}
  - {from: north, to: centre}
  - {from: centre, to: south}
