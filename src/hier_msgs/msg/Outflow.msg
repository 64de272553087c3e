# The vehicles that a junction has released since its last message, for its neighbours.
builtin_interfaces/Time stamp  # simulation time
int32 junction                 # index of the sender
int32[] exit                   # index, among the sender's exits, that each vehicle took
float64[] arrival              # s, simulation time at which it will reach the next stop line

# The vehicles that it means to release next. Each message replaces the last one's.
int32[] planned_exit           # index among the sender's exits
float64[] planned_arrival      # s, simulation time at which it would reach the next stop line
float64[] planned_chance       # 0 to 1, that it takes this exit

# Its approaches on short roads that hold a queue, so that those upstream send no more than fits.
int32[] queued_lane            # index among the sender's stop-line lanes
float64[] queued               # vehicles that are in it, or bound for it
