# Signals that count people, against signals that count vehicles.
format: 1
name: Delay per person against carpools
scenario: bus_grid
set:
  demand.cav_share: 0
grid:
  people.carpool_share: [0, 0.3]
  signals.objective: [vehicles, people]
seeds: 6-8
metrics: [mean_person_delay_s, mean_delay_s]
