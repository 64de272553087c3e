# The paper's scenario: 16 OD pairs on the Sioux Falls network, for 35 minutes.
format: 1
name: sioux_falls
network:
  file: ../../sioux_falls/roads.yaml
demand:
  origins: ["1", "2", "13", "20"]
  destinations: ["10", "11", "15", "16"]
  rate: 250
  duration: 2100
