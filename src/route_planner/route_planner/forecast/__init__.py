"""The planner's own quick model of the network, run ahead in time."""
