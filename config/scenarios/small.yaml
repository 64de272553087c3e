# Two signals and two minutes of demand, for a first try and for tests.
format: 1
name: small
network:
  file: ../networks/small.yaml
demand:
  origins: [west, east, north]
  destinations: [west, east, south]
  rate: 200
  duration: 120
