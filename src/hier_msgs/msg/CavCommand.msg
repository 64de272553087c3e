# One CAV's answer to one observation.
builtin_interfaces/Time stamp  # simulation time of the observation that this answers
string vehicle                 # ID
bool active                    # false leaves the vehicle to its driver
float64 acceleration           # m/s², held for one step; negative brakes
