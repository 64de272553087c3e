"""Learning environments for the signals."""
