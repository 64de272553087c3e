# What priority gives the buses, and what it costs the cars.
format: 1
name: Punctuality against bus priority
scenario: bus_grid
set:
  demand.cav_share: 0
grid:
  signals.bus_weight: [1, 5, 30]
seeds: 6-8
metrics: [bus_punctuality, bus_mean_lateness_s, by_class.passenger.mean_delay_s]
