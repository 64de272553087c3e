"""Turns users' networks and demand into SUMO files and a road map."""
