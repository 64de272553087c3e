"""From a SUMO network to the road map that controllers know."""
