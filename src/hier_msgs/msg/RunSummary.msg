# The run's results, sent once as it ends.
builtin_interfaces/Time stamp  # simulation time
string summary                 # JSON, as in summary.json
string trips                   # CSV, as in trips.csv
