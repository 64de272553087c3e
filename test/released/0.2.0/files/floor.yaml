# Two stand-in robots among simulated traffic, in real time, on 6 m by 6 m at 1:25.
format: 1
name: floor
network:
  file: floor-roads.yaml
  lanes: 1
  speed: 8.33
  zone: 100
demand:
  origins: [west, east]  # roads that no robot uses
  destinations: [west, east, n3, s2]
  rate: 300
  duration: 6
sim:
  step: 0.1
  realtime: true
signals:
  cycle: 60
cav:
  margin: 0.5  # 2 cm on the floor
  lag: 0.2
testbed:
  file: robots.yaml
