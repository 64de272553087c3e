"""A testbed's robots: their vehicles in SUMO, and the check of their true poses."""
