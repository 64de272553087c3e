# One CAV's own state and what its sensors see. Modelled on CAM and BSM.
string vehicle                 # ID
float64 position               # m, odometer
float64 speed                  # m/s
int32 junction                 # index of the junction whose zone it is in; -1 none
int32 movement                 # index of its movement there; -2 will not cross
float64 stop_distance          # m, from the front bumper to the stop line; negative past it
float64 leader_gap             # m, bumper to bumper; +inf with no leader
float64 leader_speed           # m/s
int32 heard                    # position in FleetObservation.plans of the plan just received; -1 none
