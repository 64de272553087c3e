# One step's input to the CAVs of a fleet host.
builtin_interfaces/Time stamp  # simulation time
string[] departed              # IDs of the CAVs that have entered the network
string[] arrived               # IDs of the CAVs that have left it
CavObservation[] vehicles      # the CAVs that must answer
SignalPlan[] plans             # the plans that the radio has delivered
