# The lanes that each robot is to follow from where it is. One entry per robot that is on the road.
builtin_interfaces/Time stamp  # simulation time
string[] vehicle               # ID
string[] goal                  # the node, road or lane that it is bound for; empty on a lap
bool[] arrived                 # whether it stands at that goal
int32[] sizes                  # its number of lanes

# Those lanes, one robot's after another's. Lanes inside nodes are among them.
string[] lane
float64[] change_start         # m along the lane, where the robot begins to move over into it
float64[] change_length        # m that this takes; 0 for a lane that is entered at its start
