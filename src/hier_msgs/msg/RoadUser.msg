# Another vehicle at a node. Its lane and its indicator tell its path. See Passage for the terms.
string vehicle                 # ID of the track
string path
float64 place                  # m, of its front bumper past its own line; negative before it
float64 speed                  # m/s
float64 acceleration           # m/s², over the last step
float64 length                 # m
float64 width                  # m
string rule                    # at its own line
int32 rank                     # by the map, signals apart: 1 it has the right of way, -1 the CAV has, 0 neither
float64 offset                 # m to the left of its lane's centre; 0 unless lane changes take time
float64 waited                 # s since it came to a stand at the line of an all-way stop; 0 if it has not
