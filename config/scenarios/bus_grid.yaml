# Nine signals, two bus lines that cross at the middle one, and some carpools.
format: 1
name: bus_grid
network: {grid: 3x3, lanes: 2}
demand: {rate: 120, duration: 600}
people: {carpool_share: 0.1, reach: 420, late: 30}
bus_lines:
  - name: east
    stops: [west2-c1r2@60, c1r2-c2r2@-30, c2r2-c3r2, c3r2-east2@-30]
    headway: 100
    load: 40
  - name: north
    stops: [south2-c2r1@60, c2r1-c2r2@-30, c2r2-c2r3, c2r3-north2@-30]
    headway: 100
    load: 40
