# The routes that should change. A vehicle that is not named keeps its route.
builtin_interfaces/Time stamp  # simulation time of the request
string[] vehicles              # IDs
int32[] sizes                  # edges in each vehicle's new route, from where the request's began
int32[] edges                  # those routes, one after another; positions among the road map's edges

# When vehicles that asked should ask again. One that is not named does so after routing.period.
string[] next_vehicles         # IDs
float64[] next_request         # s after the stamp; -1 for never
