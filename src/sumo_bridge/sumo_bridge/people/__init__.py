"""Results for people: occupants, buses at their stops, and what can be reached."""
