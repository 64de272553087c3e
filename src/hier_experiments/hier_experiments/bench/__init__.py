"""What `hier bench` times."""
