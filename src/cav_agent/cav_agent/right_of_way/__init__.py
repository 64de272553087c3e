"""Whether, and where, a CAV must wait at a node: for vehicles, for pedestrians, or for room."""
