# What has been measured on the roads, and the vehicles that want a route.
# An edge is named by its position among the road map's edges.
builtin_interfaces/Time stamp  # simulation time

# One entry per vehicle that has left an edge since the last request.
int32[] passed_edge            # the edge
int32[] passed_next            # the edge that it took next; -1 if its trip ended
float64[] passed_time          # s, from entering the one to entering the other

# One entry per edge; empty between surveys.
int32[] accumulation           # vehicles on the edge
float64[] longest_stay         # s, since the earliest of them entered

# One entry per edge with a closure or a lowered limit now. When it will end is not told.
int32[] restricted_edge        # the edge
int32[] open_lanes             # lanes left; 0 for a closed road
float64[] speed_limit          # m/s

# One entry per vehicle that takes no advice and has set out since the last request.
int32[] unadvised_first        # its first edge
int32[] unadvised_last         # its last edge

# One entry per vehicle that asks, except for `edges`.
string[] vehicles              # IDs
int32[] sizes                  # edges in the rest of its route, the one that it is on included
int32[] edges                  # those routes, one after another
int32[] fixed                  # leading edges that must stay; 0 if it has yet to leave its origin node
bool[] departing               # whether this is its first request
float64[] spare_length         # m that its route may still grow within the bound on detours
float64[] to_go                # m to the end of the edge that it is on; may be empty
string[] vehicle_class         # SUMO's class; empty if all are cars

# For the classes other than cars that ask now: one entry per edge that the class may not use.
string[] barred_class          # the class
int32[] barred_edge            # the edge
