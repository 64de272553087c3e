"""What a run is judged by. All of it reads the truth, never what a controller says."""
