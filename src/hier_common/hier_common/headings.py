"""Which way a road for cars runs, in degrees anticlockwise from east. North is the y axis."""

from math import atan2, degrees

from hier_common.roadmap import RoadMap


def heading(roadmap: RoadMap, edge: str, at_end: bool) -> float:
    """At the edge's end, or at its start."""
    shape = roadmap.lanes[roadmap.edges[edge].lanes[0]].shape
    (x0, y0), (x1, y1) = shape[-2:] if at_end else shape[:2]
    return degrees(atan2(y1 - y0, x1 - x0))


def between(one: float, other: float) -> float:
    """From one heading to another: positive to the left, up to 180 either way."""
    return (other - one + 180) % 360 - 180


def turn_angle(roadmap: RoadMap, edge: str, onto: str) -> float:
    """The same from the end of one edge to the start of another."""
    return between(heading(roadmap, edge, at_end=True), heading(roadmap, onto, at_end=False))
