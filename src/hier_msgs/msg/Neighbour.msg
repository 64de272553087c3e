# A vehicle in the next lane, whose front is ahead of the CAV's.
float64 gap                    # m, from the CAV's front bumper to its rear; negative alongside
float64 speed                  # m/s
bool merging                   # true: it indicates towards the CAV's lane; false: it leads in the lane that the CAV wishes for
