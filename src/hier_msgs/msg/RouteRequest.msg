builtin_interfaces/Time stamp  # simulation time
string[] vehicles              # IDs
