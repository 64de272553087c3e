# The whole network as it really is, about once a second. For bags and displays; no controller
# reads it. A vehicle is known by its track, a number that the roster explains.
builtin_interfaces/Time stamp  # simulation time
uint32 steps                   # steps since the run began

# One entry per vehicle on the road.
uint32[] track
float32[] x                    # m, of the front bumper, in the network's frame
float32[] y                    # m
float32[] heading              # rad, anticlockwise from the x axis, -pi to pi
int32[] lane                   # position among the road map's lanes; -1 for none
float32[] lane_position        # m, from the start of the lane
float32[] speed                # m/s
uint8[] flags                  # the sum of 1 for a CAV, 2 while it is commanded, 4 for a robot,
                               # 8 while it is at a stop of its own, as a bus is, 16 while it crosses by grant

# The roster: those that have departed since the last message. Once a minute, all that are running.
uint32[] roster_track
string[] roster_vehicle        # ID
string[] roster_origin         # node
string[] roster_destination    # node
string[] roster_class          # SUMO's vehicle class
bool[] roster_cav
float32[] roster_length        # m
float64[] roster_depart        # s, simulation time at which it wanted to depart

# Those that have arrived since the last message.
uint32[] arrived_track
float64[] arrived_time         # s, simulation time

# The signals: the road map's junctions, and then those that are left to SUMO.
string[] other_signals         # IDs of the latter
string[] states                # what each shows, one letter per signal head

# Every change of state since the last message, in order.
int32[] change_signal          # position in `states`
float64[] change_time          # s, simulation time from which it showed
string[] change_state

# More of the roster. A driver wants the lower of these two: the speed limit times the factor, and
# the top speed. Time lost is counted against that.
float32[] roster_speed_factor
float32[] roster_top_speed     # m/s

# One entry per person on foot.
float32[] pedestrian_x         # m
float32[] pedestrian_y         # m
