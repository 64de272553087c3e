"""What a CAV sees inside the junction: crossing traffic, pedestrians, and an exit with no room."""

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hier_common.roadmap import Junction, Movement
from sumo_bridge.world import World

GRAIN = 0.5  # m between the points at which two paths are compared
TOUCH = 2.4  # m: vehicles on paths that come this near can touch
SPARE = 0.3  # s between a foe's leaving a conflict area and the CAV's reaching it
SPACING = 7.5  # m, that a car takes in a queue
LONGEST = 20.0  # m, of any vehicle


class Conflict(NamedTuple):
    """Where two movements meet, in m from their own stop lines."""

    foe: Movement
    entry: float
    exit: float
    foe_exit: float


class Box:
    """One junction's inside."""

    def __init__(self, world: World, junction: Junction) -> None:
        self._world, self._junction = world, junction
        self._conflicts: dict[int, list[Conflict]] = {}
        self._walks: dict[int, list[str]] = {}

    def obstacle(self, number: int, place: float, speed: float, power: float, room: float) -> float:
        """Where a CAV on a movement must halt, in m past the line; inf if its way is clear.

        It is at `place`, needs `room` to stop, and can speed up by `power`.
        """
        movement, sumo = self._junction.movements[number], self._world.sumo
        if number not in self._conflicts:
            self._survey(number)
        if place + room <= 0 and (
            self._exit_full(movement)
            or any(map(sumo.edge.getLastStepPersonIDs, self._walks[number]))
        ):
            return 0.0
        for foe, entry, _, foe_exit in self._conflicts[number]:
            if entry <= place:
                continue
            for vehicle, front in self._on(foe, foe_exit, movement):
                left = foe_exit + sumo.vehicle.getLength(vehicle) - front
                if left > 0:
                    time = left / max(sumo.vehicle.getSpeed(vehicle), 0.01) + SPARE
                    if place + time * (speed + power * time / 2) > entry:
                        return entry
        return inf

    def _on(self, foe: Movement, foe_exit: float, own: Movement) -> list[tuple[str, float]]:
        """The vehicles on a foe movement, each with its front's distance from that stop line."""
        sumo, lanes = self._world.sumo, self._world.roadmap.lanes
        found, start = [], 0.0
        for lane in foe.via:
            for vehicle in sumo.lane.getLastStepVehicleIDs(lane):
                found.append((vehicle, start + sumo.vehicle.getLanePosition(vehicle)))
            start += lanes[lane].length
        return found

    def _exit_full(self, movement: Movement) -> bool:
        """Whether a queue beyond the junction would leave one more vehicle standing inside it."""
        lane = self._world.sumo.lane
        if not lane.getLastStepHaltingNumber(movement.to_lane):
            return False
        vehicle, ahead = (
            self._world.sumo.vehicle,
            sum(map(lane.getLastStepVehicleNumber, movement.via)),
        )
        for other in lane.getLastStepVehicleIDs(movement.to_lane):  # from the back
            if vehicle.getSpeed(other) < 0.1:
                free = vehicle.getLanePosition(other) - vehicle.getLength(other)
                return bool(free < (ahead + 1) * SPACING)
            ahead += 1
        return False

    def _survey(self, number: int) -> None:
        junction = self._junction
        movement = junction.movements[number]
        places, points = self._path(movement)
        conflicts = []
        for foe in (junction.movements[index] for index in movement.foes):
            foe_places, foe_points = self._path(foe)
            if foe.lane == movement.lane or not len(places) or not len(foe_places):
                continue
            near = np.linalg.norm(points[:, None] - foe_points[None], axis=2) < TOUCH
            if near.any():
                own, other = places[near.any(axis=1)], foe_places[near.any(axis=0)]
                conflicts.append(Conflict(foe, float(own[0]), float(own[-1]), float(other[-1])))
        self._conflicts[number] = sorted(conflicts, key=lambda conflict: conflict.entry)
        pairs = {frozenset(pair) for pair in junction.conflicts + junction.yields}
        self._walks[number] = [
            walk.edge
            for walk in junction.crossings
            if frozenset((walk.signal, movement.signal)) in pairs
        ]

    def _path(self, movement: Movement) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Points along a movement, and their distances from its stop line."""
        places, points, start = [np.empty(0)], [np.empty((0, 2))], 0.0
        for lane in map(self._world.roadmap.lanes.__getitem__, movement.via):
            shape = np.array(lane.shape)
            along = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(shape, axis=0), axis=1)))
            share = np.linspace(0, 1, int(lane.length / GRAIN) + 2)
            places.append(start + share * lane.length)
            points.append(
                np.stack([np.interp(share * along[-1], along, axis) for axis in shape.T], 1)
            )
            start += lane.length
        return np.concatenate(places), np.concatenate(points)
