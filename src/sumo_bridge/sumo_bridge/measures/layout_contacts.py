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
from sumo_bridge.world.road_users import Vehicle

GRAIN = 0.2  # m between the points at which two centre lines are compared
APART = 0.5  # m; centre lines that come nearer than this meet
OFF_CENTRE = 0.05  # m


def drawn_too_close(sim: Simulation, names: Sequence[str]) -> bool:
    """Whether that explains why two vehicles touch inside a junction."""
    vehicles = sim.world.vehicles
    if not all(name in vehicles for name in names):  # a person, or a trip that has just ended
        return False
    if any(abs(sim.ask.offset(name)) > OFF_CENTRE for name in names):
        return False
    one, other = (_centre_line(sim, _lanes_taken(vehicles[name])) for name in names)
    if not len(one) or not len(other):
        return False
    return bool(np.linalg.norm(one[:, None] - other[None], axis=2).min() > APART)


def _lanes_taken(vehicle: Vehicle) -> list[str]:
    """Its lanes across the node; for one that has not passed its waiting place, up to there."""
    if vehicle.lane and (link := vehicle.lane.link):
        return [lane.id for lane in link.via[: link.via.index(vehicle.lane) + 1]]
    return [lane.id for link in vehicle.inside if link.target is vehicle.lane for lane in link.via]


def _centre_line(sim: Simulation, lanes: Sequence[str]) -> NDArray[np.float64]:
    pieces = [
        np.linspace(start, end, ceil(dist(start, end) / GRAIN) + 1)
        for lane in lanes
        for start, end in pairwise(sim.roadmap.lanes[lane].shape)
    ]
    return np.concatenate(pieces) if pieces else np.empty((0, 2))
