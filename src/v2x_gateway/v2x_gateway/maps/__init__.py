"""Where things are: lanes, intersections, and their place on the earth."""
