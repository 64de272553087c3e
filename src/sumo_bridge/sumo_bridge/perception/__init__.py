"""What a CAV senses: functions of the world and the road map, with no SUMO in them."""
