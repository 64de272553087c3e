# Every setting is spelled out, so `preset` is only a label: use --preset to change it.
format: 1
name: town
preset: paper-local
network:
  file: ./inputs/network/roads.yaml
  grid: ''
  block: 300.0
  lanes: 1
  speed: 13.89
  phasing: approach
  zone: 200.0
demand:
  file: ./inputs/demand/od.csv
  origins: []
  destinations: []
  rate: 250.0
  scale: 1.0
  profile:
  - - 0.0
    - 0.5
  - - 20.0
    - 1.5
  duration: 40.0
  cav_share: 0.5
  cav_types: []
  begin: 0.0
  drawn: false
zones:
  file: ''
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
  step: 0.5
  drain: 7200.0
  realtime: false
  begin: -1.0
  end: -1.0
  warmup: 0.0
  emissions: false
signals:
  controller: paper
  chosen: []
  chosen_controller: ''
  period: 1.0
  min_green: 6.0
  yellow: 3.0
  all_red: 1.0
  cycle: 90.0
  max_red: 120.0
  keep_order: false
  preemption: false
  saturation_headway: 2.1
  lost_time: 2.1
  max_served: 14
  stop_cost: 4.0
  coordinate: true
  bus_weight: 1.0
sensors:
  kind: tracks
  range: null
  advance: 100.0
  miss: 0.0
  noise: 0.0
  false_calls: 0.0
  latency: 0.0
  dead: []
  stuck: []
  fail_after: 0.0
cav:
  planner: paper
  solver: analytic
  barrier: true
  coast: 12.0
  max_braking: 6.0
  stop_short: 1.0
  margin: 0.0
  lag: 0.0
  sensor_noise: 0.0
  speed_noise: 0.0
  plan_timeout: 3.0
  grace: 0.3
routing:
  router: shortest
  compliance: 0.0
  max_detour: 0.3
  min_gain: 10.0
  period: 30.0
incidents:
- edge: centre-east
  begin: 10.0
  end: 40.0
  closed: false
  lanes: []
  speed: 5.0
v2x:
  loss: 0.0
  latency: 0.0
  jitter: 0.0
  range: 2000.0
  burst: 0.0
  half_range: null
  advice: false
  junctions: false
  origin: []
testbed:
  file: ''
  hold: false
ros:
  fleet_hosts: 0
  junction_hosts: 1
  alone: []
  remote: []
  discovery: localhost
  peers: []
  domain: -1
  startup: 120.0
  timeout: 30.0
  namespace: ''
  discovery_server: ''
