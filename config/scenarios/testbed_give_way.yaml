# The testbed's robots, giving way: to oncoming traffic at the signal A, and at the unsignalised B.
format: 1
base: testbed
name: testbed_give_way
network:
  file: ../networks/testbed_give_way.yaml
  phasing: opposites
