"""What a junction infers from its sensors and its neighbours: queues, turns and arrivals."""
