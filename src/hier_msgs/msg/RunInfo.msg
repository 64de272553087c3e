# The scenario: all that a node on another computer, or a reader of a bag, needs. Latched.
builtin_interfaces/Time stamp  # simulation time
uint32 format                  # version of the topics and messages
string settings                # JSON, every setting as resolved
string roadmap                 # JSON, the road map
