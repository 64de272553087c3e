"""What a CAV sees inside the junction: crossing traffic, pedestrians, and an exit with no room."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hier_common.roadmap import Movement
from sumo_bridge.simulation import Simulation

GRAIN = 0.5  # m between the points at which two paths are compared
TOUCH = 2.4  # m: vehicles on paths that come this near can touch
SWEEP = 4.2  # m: the same for a long vehicle, which is wider and cuts its corners
LONG = 7.0  # m
SPARE = 0.3  # s between a foe's leaving a conflict area and the CAV's reaching it
SPACING = 7.5  # m, that a car takes in a queue
STANDING = 0.1  # m/s


class Conflict(NamedTuple):
    """Where a foe's path touches the CAV's, in m from each one's own stop line."""

    entry: float
    foe_exit: float
    foe_waits: float  # where the foe gives way short of the conflict; 0 if nowhere
    parts: bool  # whether both come from one lane
    length: float  # it concerns foes that are longer than this


class Occupant(NamedTuple):
    """A vehicle that is at least partly inside the junction."""

    movement: int
    front: float  # m from its stop line
    rear: float
    speed: float


class View(NamedTuple):
    """Where a CAV must halt, and the rear of a vehicle that is turning off ahead of it."""

    halt: float = inf  # m past the line
    rear: float = inf
    speed: float = 0.0


class ConflictAreas:
    """One junction's inside. SUMO's own search for a leader misses most of what is here."""

    def __init__(self, sim: Simulation, index: int, states: Sequence[str]) -> None:
        self._sim, self._index, self._states = sim, index, states
        self._junction = junction = sim.roadmap.junctions[index]
        self._comfort = sim.settings.drivers.deceleration
        self._conflicts: dict[int, dict[int, list[Conflict]]] = {}
        self._obstructed: set[int] = set()
        self._walks: dict[int, list[str]] = {}
        self._paths: dict[int, tuple[NDArray[np.float64], NDArray[np.float64]]] = {}
        self._lanes: list[tuple[str, int, float]] = []  # with their movement and their start
        for number, movement in enumerate(junction.movements):
            start = 0.0
            for lane in movement.via:
                self._lanes.append((lane, number, start))
                start += sim.roadmap.lanes[lane].length
        self._looked = -2
        self._inside: list[Occupant] = []
        self._entered: dict[str, int] = {}  # the movement of each occupant

    def view(self, number: int, place: float, speed: float, power: float, limit: float) -> View:
        """What a CAV on a movement sees from `place`, if it may speed up by `power` to `limit`."""
        sim, movements = self._sim, self._junction.movements
        if number not in self._conflicts:
            self._survey(number)
        if self._looked != sim.steps:
            self._look()
        halt, rear, rear_speed = inf, inf, 0.0
        if place + speed * speed / (2 * self._comfort) <= 0 and (
            self._exit_full(movements[number])
            or any(map(sim.sumo.edge.getLastStepPersonIDs, self._walks[number]))
        ):
            halt = 0.0
        for foe in self._inside:
            for conflict in self._conflicts[number].get(foe.movement, ()):
                if foe.rear >= conflict.foe_exit or foe.front - foe.rear <= conflict.length:
                    continue
                if conflict.parts:
                    if place < foe.front and foe.rear < rear:
                        rear, rear_speed = foe.rear, foe.speed
                elif place < conflict.entry < halt and not self._gives_way(foe, conflict):
                    time = (conflict.foe_exit - foe.rear) / max(foe.speed, 0.01) + SPARE
                    if place + time * min(speed + power * time / 2, limit) > conflict.entry:
                        halt = conflict.entry
        return View(halt, rear, rear_speed)

    def obstructed(self, number: int) -> bool:
        """Whether turning vehicles wait in a movement's path during its green.

        Networks are often drawn so, and only SUMO's driver squeezes past them.
        """
        if number not in self._conflicts:
            self._survey(number)
        return number in self._obstructed

    def _gives_way(self, foe: Occupant, conflict: Conflict) -> bool:
        """Whether a foe has a permissive green, and can still stop where it must give way."""
        signal = self._junction.movements[foe.movement].signal
        return (
            foe.front + foe.speed * foe.speed / (2 * self._comfort) <= conflict.foe_waits
            and self._states[self._index][signal] == "g"
        )

    def _look(self) -> None:
        sumo, movements = self._sim.sumo, self._junction.movements
        on_lane, get = sumo.lane.getLastStepVehicleIDs, sumo.vehicle
        fronts = {
            vehicle: (number, start + get.getLanePosition(vehicle))
            for lane, number, start in self._lanes
            for vehicle in on_lane(lane)
        }
        if self._looked == self._sim.steps - 1:  # add those whose tails are still inside
            for vehicle, number in self._entered.items():
                if vehicle not in fronts and vehicle in on_lane(movements[number].to_lane):
                    fronts[vehicle] = (
                        number,
                        movements[number].length + get.getLanePosition(vehicle),
                    )
        self._looked, self._inside, self._entered = self._sim.steps, [], {}
        for vehicle, (number, front) in fronts.items():
            rear = front - get.getLength(vehicle)
            if rear < movements[number].length:
                self._inside.append(Occupant(number, front, rear, get.getSpeed(vehicle)))
                self._entered[vehicle] = number

    def _exit_full(self, movement: Movement) -> bool:
        """Whether a queue beyond the junction would leave one more vehicle standing inside it."""
        lane, get = self._sim.sumo.lane, self._sim.sumo.vehicle
        if not lane.getLastStepHaltingNumber(movement.to_lane):
            return False
        ahead = sum(map(lane.getLastStepVehicleNumber, movement.via))
        for other in lane.getLastStepVehicleIDs(movement.to_lane):  # from the back
            if get.getSpeed(other) < STANDING:
                return bool(
                    get.getLanePosition(other) - get.getLength(other) < (ahead + 1) * SPACING
                )
            ahead += 1
        return False

    def _survey(self, number: int) -> None:
        """Find the conflicts of one movement from the shapes of the lanes."""
        junction, lanes = self._junction, self._sim.roadmap.lanes
        movement = junction.movements[number]
        places, points = self._path(number)
        self._conflicts[number] = {}
        for index, foe in enumerate(junction.movements):
            parts = foe.lane == movement.lane
            if index == number or not (parts or index in movement.foes):
                continue
            foe_places, foe_points = self._path(index)
            apart = np.linalg.norm(points[:, None] - foe_points[None], axis=2)
            waits = lanes[foe.via[0]].length if len(foe.via) > 1 else 0.0
            found = self._conflicts[number][index] = []
            for reach, length in ((TOUCH, 0.0), (SWEEP, LONG)):
                near = apart < reach
                if not near.any():
                    continue
                own, other = places[near.any(axis=1)], foe_places[near.any(axis=0)]
                if waits and not length and other[0] - GRAIN <= waits <= other[-1] + SPACING:
                    states = (phase.state for phase in junction.phases)
                    if any(s[movement.signal] == "G" and s[foe.signal] == "g" for s in states):
                        self._obstructed.add(number)
                    waits = 0.0
                found.append(Conflict(float(own[0]), float(other[-1]), waits, parts, length))
        pairs = {frozenset(pair) for pair in junction.conflicts + junction.yields}
        self._walks[number] = [
            walk.edge
            for walk in junction.crossings
            if frozenset((walk.signal, movement.signal)) in pairs
        ]

    def _path(self, number: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The distances from its stop line of points along a movement, and the points."""
        if number not in self._paths:
            places, points, start = [np.empty(0)], [np.empty((0, 2))], 0.0
            for name in self._junction.movements[number].via:
                lane = self._sim.roadmap.lanes[name]
                shape = np.array(lane.shape)
                along = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(shape, axis=0), axis=1)))
                share = np.linspace(0, 1, int(lane.length / GRAIN) + 2)
                places.append(start + share * lane.length)
                points.append(
                    np.stack([np.interp(share * along[-1], along, xy) for xy in shape.T], 1)
                )
                start += lane.length
            self._paths[number] = np.concatenate(places), np.concatenate(points)
        return self._paths[number]
