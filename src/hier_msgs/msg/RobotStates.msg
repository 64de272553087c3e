# The robots as the testbed bridge has matched them to their lanes. One entry per robot.
# Everything is at full scale, in the network's frame.
builtin_interfaces/Time stamp  # simulation time, as last heard by the bridge
string[] vehicle               # ID
string[] status                # driving, or why it is stopped: see the testbed's guide
string[] lane                  # of the front bumper; empty until the robot is found on its route
float64[] lane_position        # m, of the front bumper from the start of that lane
float64[] lateral              # m, of the body's centre to the left of the lane's centre line
float64[] speed                # m/s, estimated from the poses
float64[] acceleration         # m/s², that is being asked of the drive
float64[] sent_speed           # m/s, in the last command to the robot
float64[] sent_curvature       # 1/m, likewise; positive turns left
uint32 refused_commands        # so far: not finite, out of range, late or repeated
