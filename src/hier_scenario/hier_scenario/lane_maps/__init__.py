"""From a map of lanes (CommonRoad, Lanelet2, OpenDRIVE) to a scenario with robots on it."""
