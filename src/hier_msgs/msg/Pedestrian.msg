# A person on a crossing, or at its kerb and about to cross.
string crossing                # ID of the crossing's lane in the road map
float64 x                      # m, in the network's frame
float64 y                      # m
float64 speed                  # m/s
bool forward                   # whether they walk in the direction in which the lane is drawn
bool may_cross                 # whether those at the kerb have a walk signal or the right of way
