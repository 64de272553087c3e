"""The plant: SUMO, sensing, actuation, the radio and the conflict monitor."""
