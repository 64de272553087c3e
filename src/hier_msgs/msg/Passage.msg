# One node on a CAV's way, as its map and its sensors show it.
# A path is the IDs of lanes in the road map, with spaces between: the lane that leads to the node,
# those across it, and the lane that leaves it. Its line is the end of the first lane.
string path                    # the CAV's own
float64 distance               # m, from the front bumper to the line; negative past it

# The rule at the line. A signal: G, g (green, but give way), s (go after stopping), y or r.
# With no signal: M priority road, m give way, s stop sign, = take turns, w stop and take turns.
string rule
int32 junction                 # index of the junction whose signal this is; -1 none on the road map
int32 movement                 # index of the movement there; -1 none
string[] gives_way_to          # the paths that outrank this one and have no red light

# m of road beyond the node that is left once the vehicles ahead have closed up to a standing queue.
# It is +inf with no queue, and where waiting inside the node blocks nobody.
float64 room
RoadUser[] others              # the vehicles that are on, or heading for, a path that meets this one
Pedestrian[] pedestrians       # those on, or about to step on, a crossing that this path runs over
