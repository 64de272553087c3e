"""Users' SUMO files: read, checked, and gathered in the run's folder."""
