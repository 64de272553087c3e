# A junction's command to its signal heads, and its broadcast to CAVs. Modelled on SPaT.
# All times are simulation times. A time that is not bounded is +inf.
builtin_interfaces/Time stamp  # simulation time of the observation that this answers
int32 junction                 # index of the junction

# The command: what to show now, then the rest of any clearance that has begun. A later plan
# may stretch that clearance, up to the first green's start_latest.
string[] states                # one letter per signal: G, g, s, y, r, or u for red with yellow
float64[] state_start          # s, when each state begins

# The greens, in order. The first is showing, or its clearance has begun.
# The promise: a phase is green from its start_latest to its end_earliest.
int32[] phase                  # index of the phase
float64[] start_earliest       # s
float64[] start_likely         # s
float64[] start_latest         # s
float64[] end_earliest         # s
float64[] end_likely           # s
float64[] end_latest           # s

# The vehicles on the zone lanes that hold a CAV, ordered as they were observed.
string[] vehicles              # ID of each track
int32[] lane                   # index of the zone lane
float64[] distance             # m, from the front bumper to the stop line
float64[] speed                # m/s
float64[] crossing             # s, a CAV's own plan, else the junction's estimate; -1 none
int32[] automated              # positions, in the arrays above, of the CAVs with a plan

# The rule that overruled the controller at this decision; empty for none. One of max_red,
# max_green, min_green, recall, preemption, phase_order, dilemma_zone, pedestrian and occupied.
string rule

# The zone lanes whose sensors the junction takes to have failed.
int32[] dead_lanes             # they report nothing
int32[] stuck_lanes            # a loop there is stuck on
int32[] blind_lanes            # they report, but miss the traffic

bool safety_net                # whether it is actuating the program's order, having done badly

# Grants: when each of these CAVs is to pass its stop line. Only a firm one lets it do so on red.
string[] grant_vehicles
int32[] grant_movement         # index of the junction's movement
float64[] grant_start          # s
float64[] grant_end            # s
int32[] firm_grants            # positions in the arrays above
