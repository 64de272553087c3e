# One CAV's answer to one observation: a command to its drive, and an announcement by radio.
builtin_interfaces/Time stamp  # simulation time of the observation that this answers
string vehicle                 # ID
bool active                    # false leaves the vehicle to its driver
float64 acceleration           # m/s², held for one step; negative brakes

# What overruled the planner: rear_end, red_light, speed_limit, give_way, pedestrian, no_way_out,
# lane_change or actuator; empty for nothing. It is infeasible where even full braking cannot keep
# a barrier.
string constraint
float64 margin                 # m, gap to the leader beyond the safe gap; +inf with no leader

int32 junction                 # index of the junction that it announces itself to; -1 none
int32 movement                 # index of its movement there; -1 not known, -2 will not cross
float64 planned_crossing       # s, simulation time at which it means to cross the line; -1 none

# The new reference trajectory. The arrays are empty unless it has just replanned.
bool replanned
float64[] plan_time            # s, simulation time
float64[] plan_distance        # m, from the front bumper to the stop line
float64[] plan_speed           # m/s

bool gives_way                 # it has read the surroundings, so it is obeyed even where not `drivable`
bool keep_lane                 # forbids a change of lane in this step
float64 offset                 # m to the left of its usual line in the lane, at the end of this step
string reason                  # why it leaves the vehicle to its driver; empty while active
string rule                    # the named rule that decided the acceleration, such as wait_at_line; see docs/cavs.md

# s, beyond this step, for which the drive may keep the acceleration with no new observation. It is
# cut short by a new leader or one that changes speed, a change of its light, or a wish to change lane.
float64 steady_for

float64 request                # s, the earliest time at which it could pass the line, to ask for a grant; -1 for no request
