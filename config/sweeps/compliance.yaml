# What routing gains as more drivers listen, and what it loses when they refuse detours.
format: 1
name: Delay against compliance
scenario: sioux_falls
preset: fixed
set:
  routing.router: dynamic
  network.lanes: 1
  demand.rate: 150
  demand.duration: 900
grid:
  routing.compliance: [0, 0.5, 1]
  routing.driver: [share, detour-averse]
seeds: 6-8
metrics: [mean_delay_s, rerouted_vehicles, declined_advice]
