"""Feeding a bag to the controllers again, or publishing it."""
