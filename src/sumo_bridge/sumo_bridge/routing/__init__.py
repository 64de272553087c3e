"""Route guidance: measuring travel times, asking the planner, and following its advice."""
