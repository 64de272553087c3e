# The vehicles that a junction has released since its last message, for its neighbours.
builtin_interfaces/Time stamp  # simulation time
int32 junction                 # index of the sender
int32[] exit                   # index, among the sender's exits, that each vehicle took
float64[] arrival              # s, simulation time at which it will reach the next stop line
