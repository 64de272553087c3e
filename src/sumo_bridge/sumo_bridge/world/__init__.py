"""One typed picture of each step, and the readers that fill it from SUMO."""
