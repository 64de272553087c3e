"""The testbed file, read and checked against the network."""
