# Every setting is spelled out, so `preset` is only a label: use --preset to change it.
format: 1
name: floor
preset: lookahead
network:
  file: /tmp/lab/study/files/floor-roads.yaml
  grid: ''
  block: 300.0
  lanes: 1
  speed: 8.33
  phasing: approach
  zone: 100.0
demand:
  file: ''
  origins:
  - west
  - east
  destinations:
  - west
  - east
  - n3
  - s2
  rate: 300.0
  scale: 1.0
  profile: []
  duration: 6.0
  cav_share: 0.5
  cav_types: []
drivers:
  acceleration: 2.6
  deceleration: 4.5
  headway: 1.0
  min_gap: 2.5
  length: 5.0
  speed_spread: 0.0
  headway_spread: 0.0
  imperfection: 0.0
sim:
  seed: 1
  step: 0.1
  drain: 7200.0
  realtime: true
signals:
  controller: lookahead
  period: 1.0
  min_green: 5.0
  yellow: 3.0
  all_red: 1.0
  cycle: 60.0
  max_red: 120.0
  saturation_headway: 2.1
  lost_time: 2.1
  max_served: 14
  stop_cost: 4.0
  coordinate: true
  bus_weight: 1.0
cav:
  planner: glide
  solver: analytic
  barrier: true
  coast: 12.0
  max_braking: 6.0
  stop_short: 1.0
  margin: 0.5
  lag: 0.2
  plan_timeout: 3.0
  grace: 0.3
routing:
  router: dynamic
  compliance: 0.0
  max_detour: 0.3
  min_gain: 10.0
  period: 30.0
incidents: []
v2x:
  loss: 0.0
  latency: 0.0
  jitter: 0.0
  range: 2000.0
testbed:
  file: /tmp/lab/study/files/robots.yaml
  hold: false
ros:
  fleet_hosts: 1
  junction_hosts: 1
  alone: []
  remote: []
  discovery: localhost
  peers: []
  domain: -1
  startup: 120.0
  timeout: 30.0
