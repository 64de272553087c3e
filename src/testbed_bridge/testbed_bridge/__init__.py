"""Scaled robots in the loop."""
