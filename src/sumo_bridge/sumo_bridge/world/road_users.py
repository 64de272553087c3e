"""What the world knows of a vehicle, and of a person on foot."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import cos, inf, sin
from typing import NamedTuple

from hier_common.roadmap import Point
from sumo_bridge.world.streets import Lane, Link


class Turning(NamedTuple):
    """A link that lies ahead of a lane."""

    link: Link
    line: float  # m from the lane's start
    signals: tuple[Link, ...]  # on the way to it


@dataclass(eq=False, slots=True)
class Vehicle:
    """One object for the whole trip. The defaults are SUMO's car."""

    name: str
    kind: str = "passenger"  # SUMO's class
    type: str = ""
    length: float = 5.0
    width: float = 1.8
    min_gap: float = 2.5

    lane: Lane | None = None  # None while it is parked, teleporting or far from every node
    place: float = 0.0  # of its front
    offset: float = 0.0  # m from the lane's centre, away from the kerb
    odometer: float = 0.0
    speed: float = 0.0
    acceleration: float = 0.0
    route: tuple[str, ...] = ()
    route_index: int = 0  # inside a node, that of the edge before
    steering: int = 0  # the side to which it would change lane,
    urgent: bool = False  # and whether its route depends on that
    waited: float = 0.0  # s, as in RoadUser.msg
    turnings: tuple[Turning, ...] = ()  # that it is seen to head for
    inside: list[Link] = field(default_factory=list)  # the links that its body lies on
    clear_at: float = inf  # the odometer at which it has left the first of those

    # Known only while the reader follows it.
    next_lanes: tuple[str, ...] = ()  # one for each node that it can cross with no change of lane
    next_stop: float = inf  # on its odometer
    fuel: float = 0.0  # mg/s

    # Of a robot.
    short_of_end: float = 0.0  # m before the end of its last lane, by which it must halt
    shadow: "Vehicle | None" = None  # in the lane that it is leaving

    def edges_ahead(self, most: int) -> tuple[str, ...]:
        """Those of its route that lie beyond lines that it has yet to cross."""
        first = self.route_index + (2 if self.lane and self.lane.link else 1)
        return self.route[first : first + most]


class Drive(NamedTuple):
    """What a CAV knows of its own vehicle."""

    max_acceleration: float = 2.6
    headway: float = 1.0
    speed_factor: float = 1.0
    top_speed: float = inf


class Person(NamedTuple):
    """Somebody on a crossing, or on the pavement at one of its ends."""

    name: str
    x: float
    y: float
    bearing: float  # radians, clockwise from north
    speed: float
    place: float
    next_edge: str
    waits: bool

    def walks_along(self, shape: Sequence[Point]) -> bool:
        """Whether they face the way in which a crossing is drawn."""
        (x0, y0, *_), (x1, y1, *_) = shape[0], shape[-1]
        return (x1 - x0) * sin(self.bearing) + (y1 - y0) * cos(self.bearing) > 0


class Collision(NamedTuple):
    """As SUMO reports it."""

    collider: str
    victim: str
    in_junction: bool
