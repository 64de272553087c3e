# What one junction's roadside sensors and radio have picked up. Indices refer to the road map.
builtin_interfaces/Time stamp  # simulation time
int32 junction                 # index of the junction
string state                   # what the signal heads show, one of SUMO's letters per signal

# The vehicles in the zone: lane by lane, nearest to the stop line first.
string[] vehicles              # ID of each track
int32[] lane                   # index of the zone lane
float64[] distance             # m, from the front bumper to the stop line
float64[] speed                # m/s
int32[] movement               # index that a CAV announced; -1 unknown, -2 will not cross
float64[] planned_crossing     # s, simulation time that a commanded CAV announced; -1 none
int32[] buses                  # positions, in the arrays above, of the buses

# The vehicles that have left the zone since the last observation.
int32[] left_lane              # index of the zone lane where each was last seen
int32[] left_movement          # index of the movement that it took; -2 did not cross

int32[] full_exits             # indices of the exits where a queue has reached the junction
int32[] called_crossings       # indices of the crossings where a pedestrian waits

float64[] length               # m, of each vehicle in the zone; empty if lengths are not measured
int32[] emergency              # positions, among the vehicles in the zone, of emergency vehicles

# The vehicles that have passed a stop line, and whose rear is not yet across the junction.
string[] inside_vehicles       # ID of each track
int32[] inside_movement        # index of its movement
float64[] inside_distance      # m, from its stop line to its rear bumper; negative astride the line
float64[] inside_speed         # m/s

int32[] occupied_crossings     # indices of the crossings that a pedestrian is on
float64[] crossing_left        # m, the longest way that anybody on each of them has left to walk

# Where the sensors are not exact. All of this is empty by default.
int32[] reporting_lanes        # zone lanes whose sensors sent a report, if only of an empty road
int32[] by_radio               # positions of the vehicles that only their announcement locates
float64[] radio_age            # s, how old each of those announcements is
int32[] loop_pulses            # index of a loop, once for each vehicle that has come off it
float64[] pulse_length         # s, for which each of them was on it
int32[] occupied_loops         # indices of the loops that a vehicle is on
int32[] heard_junction         # under v2x.junctions: the sender of each Outflow that got through
float64[] heard_stamp          # s, the stamp of that Outflow
# By zone lane, how many vehicles are likely to wait there unseen; 0 only where none can. The
# junction's estimator fills this in for its controller; the plant leaves it empty.
float64[] unseen

# Requests for priority: from buses and, under signals.objective people, from carpools.
int32[] priority_lane          # index of the zone lane
float64[] priority_distance    # m to the stop line
float64[] priority_occupants   # people on board
float64[] priority_stop        # m from its next bus stop to the stop line; -1 if not in this zone
float64[] priority_dwell       # s that it has yet to stand at that stop
float64[] priority_lateness    # s behind its timetable; negative if early, 0 with no timetable

# Requests for a grant, as last heard by radio.
string[] request_vehicles
float64[] request_time         # s, the earliest at which each could pass the stop line
