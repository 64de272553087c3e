"""Tells the contacts that a network's drawing causes from those that a driver causes.

Lanes inside a junction can be drawn closer together than vehicles are wide. Most often the place
where a turner waits reaches into the oncoming lane. Two vehicles then touch although each keeps
to the middle of its lane, and the two centre lines never meet.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import ceil, dist

import numpy as np
from numpy.typing import NDArray

from sumo_bridge.simulation import Simulation
from sumo_bridge.vehicles.links import Links

GRAIN = 0.2  # m between the points at which two centre lines are compared
APART = 0.5  # m; centre lines that come nearer than this meet
OFF_CENTRE = 0.05  # m


def drawn_too_close(sim: Simulation, links: Links, vehicles: Sequence[str]) -> bool:
    """Whether that explains why two vehicles touch inside a junction."""
    get = sim.sumo.vehicle
    if not set(vehicles) <= set(get.getIDList()):  # a person, or a trip that has just ended
        return False
    if any(abs(get.getLateralLanePosition(vehicle)) > OFF_CENTRE for vehicle in vehicles):
        return False
    one, other = (_centre_line(sim, _lanes_taken(sim, links, vehicle)) for vehicle in vehicles)
    if not len(one) or not len(other):
        return False
    return bool(np.linalg.norm(one[:, None] - other[None], axis=2).min() > APART)


def _lanes_taken(sim: Simulation, links: Links, vehicle: str) -> tuple[str, ...]:
    """Its lanes across the node; for one that has not passed its waiting place, up to there."""
    get = sim.sumo.vehicle
    lane = get.getLaneID(vehicle)
    if link := links.through(lane):
        return link.via[: link.via.index(lane) + 1]
    route, index = get.getRoute(vehicle), get.getRouteIndex(vehicle)
    link = links.between(route[index - 1], lane) if index > 0 else None
    return link.via if link else ()


def _centre_line(sim: Simulation, lanes: Sequence[str]) -> NDArray[np.float64]:
    pieces = [
        np.linspace(start, end, ceil(dist(start, end) / GRAIN) + 1)
        for lane in lanes
        for start, end in pairwise(sim.roadmap.lanes[lane].shape)
    ]
    return np.concatenate(pieces) if pieces else np.empty((0, 2))
