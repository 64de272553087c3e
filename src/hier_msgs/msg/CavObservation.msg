# One CAV's own state and what its sensors see. Modelled on CAM and BSM.
# Distances run along its route, from its front bumper.
string vehicle                 # ID
bool drivable                  # false while it must steer or yield: the fields down to `heard` then do not suffice
float64 position               # m, odometer
float64 speed                  # m/s
float64 acceleration           # m/s², over the last step
float64 max_acceleration       # m/s², of its vehicle type
float64 min_gap                # m, the gap that its vehicle type keeps at standstill
float64 headway                # s, the time gap that its vehicle type keeps

int32 junction                 # index of the junction that it approaches or has just entered; -1 none
int32 movement                 # index of its movement there; -1 not known, -2 will not cross
float64 stop_distance          # m, to that stop line; negative past it; +inf with none
string light                   # its signal as the camera sees it: G, g, s, y or r; empty with none

float64 speed_limit            # m/s, here
float64 next_limit             # m/s, the lower limit ahead that binds first; 0 where it must halt
float64 next_limit_distance    # m, to where that limit begins; +inf with none
float64 leader_gap             # m, bumper to bumper; +inf with no leader
float64 leader_speed           # m/s
int32 heard                    # position in FleetObservation.plans of the plan just received; -1 none

# The surroundings. A controller that reads them may drive wherever `surveyed` is true.
bool surveyed                  # false where only the fields above are filled in
float64 length                 # m
float64 width                  # m
Passage[] way                  # the node that its front is in and those within sight, nearest first
Neighbour[] beside
int32 lane_wish                # the lane that its steering would like: 1 left, -1 right, 0 this one
float64 follower_gap           # m, from its rear to the next vehicle behind in that lane, or merging into it; +inf with none
float64 follower_speed         # m/s
float64 lane_end               # m, to where it must have changed lane; +inf if it need not
float64 next_stop              # m, to a stop on its schedule; +inf with none in sight
bool driverless                # nobody can take over, as in a robot
bool driver_ready              # past the line: the driver could take over without braking hard
float64 offset                 # m, as in RoadUser
float64 waited                 # s, as in RoadUser
float64 leader_heard           # s, the age of the last beacon from its leader, a CAV under command; +inf with none
