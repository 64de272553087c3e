"""Replaying a bag: into the controllers, to check them, or onto live topics."""
