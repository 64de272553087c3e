"""Demand between nodes: OD tables, and the vehicles that they make."""
