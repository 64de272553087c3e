"""Whether there is room for a robot's body on a lane: to move over into it, or to join the run."""

from collections.abc import Iterator
from typing import NamedTuple

from sumo_bridge.world.road_users import Vehicle
from sumo_bridge.world.streets import Lane

REACTION, BRAKING = 1.0, 3.0  # s and m/s², that are asked of whoever follows
CLEARANCE = 1.0  # m
LOOK = 80.0  # m


class Near(NamedTuple):
    """A vehicle on a lane, or on the way to or from it."""

    vehicle: Vehicle
    front: float  # m from the lane's start


def in_the_way(lane: Lane, front: float, length: float, speed: float) -> list[Vehicle]:
    """Those that a body there would touch, could not stop for, or would force to brake hard."""
    found = []
    for other, place in _near(lane):
        if place > front:
            fits = place - other.length - front >= _safe_gap(speed, other.speed)
        else:
            fits = front - length - place >= _safe_gap(other.speed, speed)
        if not fits:
            found.append(other)
    return found


def _safe_gap(speed: float, leader_speed: float) -> float:
    return CLEARANCE + speed * REACTION + max(speed**2 - leader_speed**2, 0.0) / (2 * BRAKING)


def _near(lane: Lane) -> Iterator[Near]:
    yield from (Near(vehicle, vehicle.place) for vehicle in lane.vehicles)
    links = [(link, lane.length) for link in lane.leaving]
    links += [(link, -link.length) for link in lane.entering]
    links += [(lane.link, -lane.past_line)] if lane.link else []
    for link, start in links:
        lines = dict(link.inside)
        if start <= 0 and link.rule != "r":
            lines |= {vehicle: coming.line for vehicle, coming in link.coming.items()}
        for vehicle, line in lines.items():
            if (
                vehicle.lane is not lane
                and abs(front := start + vehicle.odometer - line) < lane.length + LOOK
            ):
                yield Near(vehicle, front)
