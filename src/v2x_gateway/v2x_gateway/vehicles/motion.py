"""A vehicle's pose between two that the run reported."""

from math import cos, dist, sin
from typing import NamedTuple

from hier_common.roadmap import Point
from v2x_gateway.maps.centre_lines import turn_between

SIDESTEP = 8.0  # m that a vehicle may cover beyond its speed: SUMO changes lanes in one step


class Pose(NamedTuple):
    """In the network's frame."""

    time: float
    point: Point
    heading: float  # rad, anticlockwise from the x axis
    speed: float


def was_driven(start: Pose, end: Pose) -> bool:
    """False where SUMO has moved a vehicle by teleport."""
    fastest = max(abs(start.speed), abs(end.speed))
    return dist(start.point, end.point) <= fastest * (end.time - start.time) + SIDESTEP


def pose_between(start: Pose, end: Pose, time: float) -> Pose:
    """At an even acceleration, along the cubic curve that has both places and both headings."""
    elapsed = (time - start.time) / (end.time - start.time)
    speed = start.speed + elapsed * (end.speed - start.speed)
    both = start.speed + end.speed
    forwards = min(start.speed, end.speed) >= 0 and both > 0
    way = elapsed * (start.speed + speed) / both if forwards else elapsed
    chord = dist(start.point, end.point) * (-1 if both < 0 else 1)
    onward, leaving, arriving = way**2 * (3 - 2 * way), way * (1 - way) ** 2, way**2 * (way - 1)
    x, y = (
        a + onward * (b - a) + chord * (leaving * of(start.heading) + arriving * of(end.heading))
        for a, b, of in zip(start.point, end.point, (cos, sin), strict=True)
    )
    heading = start.heading + way * turn_between(start.heading, end.heading)
    return Pose(time, (x, y), heading, speed)
