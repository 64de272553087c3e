# The run's results, sent once as it ends.
builtin_interfaces/Time stamp  # simulation time
string summary                 # JSON, as in summary.json
string trips                   # CSV, as in trips.csv
string pedestrians             # CSV, as in pedestrians.csv; empty where nobody walked
