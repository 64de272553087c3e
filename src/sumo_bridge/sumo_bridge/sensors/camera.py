"""Tracks, as from a camera or a radar on each approach, and one over the junction itself."""

from collections.abc import Iterator
from itertools import count
from math import exp

from hier_common.messages.signals import ENDS_HERE, ZoneObservation
from hier_common.messages.zone_rows import CAR_LENGTH, Body, blank, bodies
from hier_common.roadmap import Junction
from hier_common.settings import Settings
from sumo_bridge.sensors.faults import Faults
from sumo_bridge.sensors.frame import Frame

GHOST_LIFE = 2.0  # s, on average, for which a shadow or a reflection passes for a standing car
LENGTH_ERROR = 0.12  # of a length: the standard deviation
PATHS_PART = 0.4  # of the way across, by when a vehicle's turn shows
PATHS_PART_BY = 8.0  # m, at the latest


class Camera:
    """One junction's."""

    def __init__(self, junction: Junction, settings: Settings, faults: Faults) -> None:
        self._junction, self._faults = junction, faults
        self._noise = settings.sensors.noise
        self._reach = settings.sensors.reach(settings.network.zone)
        self._in_zone: dict[str, Body] = {}  # truly, at the last look
        self._turning: dict[str, tuple[int, int, float]] = {}  # a lane, a movement and a length
        self._missed_last: set[int] = set()  # the exits whose last vehicle it has not seen
        ways = sorted(enumerate(junction.movements), key=lambda way: way[1].direction == "s")
        self._straightest = {movement.lane: number for number, movement in ways}
        self._tracks: dict[str, Body] = {}
        self._ghosts: dict[str, tuple[float, Body]] = {}  # each with its end
        self._numbers = count()

    def look(self, truth: ZoneObservation, missed_before: set[str]) -> Frame:
        """`missed_before` are those that the sensors missed at the last look."""
        faults, present, rest = self._faults, bodies(truth), blank(truth)
        tracks = {
            name: self._measured(name, body)
            for name, body in (present | self._false_tracks(truth.stamp)).items()
            if body.distance <= self._reach
            and body.lane not in faults.unseeing
            and name not in faults.missed
        }
        gone = (vehicle for vehicle in self._in_zone if vehicle not in present)
        left = dict(zip(gone, zip(truth.left_lane, truth.left_movement, strict=True), strict=True))
        lost = {v: (body.lane, ENDS_HERE) for v, body in self._tracks.items() if v not in tracks}
        for vehicle, (lane, movement) in left.items():
            if movement >= 0:
                road = self._junction.movements[movement].exit
                self._missed_last.add(road)
                if vehicle not in missed_before:
                    self._missed_last.remove(road)
                    self._turning[vehicle] = lane, movement, self._in_zone[vehicle].length
                    lost.pop(vehicle, None)
        for lane, movement in (*lost.values(), *self._turns_that_show(truth)):
            rest.left_lane.append(lane)
            rest.left_movement.append(movement)
        self._in_zone, self._tracks = present, tracks
        self._look_inside(truth, rest)
        return Frame(tracks, rest)

    def _turns_that_show(self, truth: ZoneObservation) -> Iterator[tuple[int, int]]:
        """A crossing is reported once the vehicle's path has parted from the others of its lane."""
        rears = dict(zip(truth.inside_vehicles, truth.inside_distance, strict=True))
        for vehicle, (lane, movement, length) in list(self._turning.items()):
            parts = min(PATHS_PART * self._junction.movements[movement].length, PATHS_PART_BY)
            if rears.get(vehicle, parts) + length >= parts:
                del self._turning[vehicle]
                yield lane, movement

    def _look_inside(self, truth: ZoneObservation, rest: ZoneObservation) -> None:
        for number, vehicle in enumerate(truth.inside_vehicles):
            if vehicle not in self._faults.missed:
                movement = truth.inside_movement[number]
                if vehicle in self._turning:
                    movement = self._straightest[self._junction.movements[movement].lane]
                rest.inside_vehicles.append(vehicle)
                rest.inside_movement.append(movement)
                rest.inside_distance.append(truth.inside_distance[number] + self._error())
                rest.inside_speed.append(max(truth.inside_speed[number] + self._error(), 0.0))
        rest.full_exits = [road for road in truth.full_exits if road not in self._missed_last]
        rest.occupied_crossings = truth.occupied_crossings
        rest.crossing_left = [max(left + self._error(), 0.0) for left in truth.crossing_left]

    def _false_tracks(self, now: float) -> dict[str, Body]:
        random = self._faults.random
        self._ghosts = {name: ghost for name, ghost in self._ghosts.items() if ghost[0] > now}
        for lane in self._faults.false_calls():
            distance = random.uniform(0, min(self._reach, self._junction.lanes[lane].length))
            end = now + random.expovariate(1 / GHOST_LIFE)
            self._ghosts[f"ghost {next(self._numbers)}"] = (
                end,
                Body(lane, distance, 0.0, CAR_LENGTH),
            )
        return {name: body for name, (_, body) in self._ghosts.items()}

    def _measured(self, name: str, body: Body) -> Body:
        if name in self._tracks:
            length = self._tracks[name].length
        else:
            length = round(body.length * exp(LENGTH_ERROR * self._faults.own_error(name)), 1)
        distance, speed = body.distance + self._error(), body.speed + self._error()
        return body._replace(distance=max(distance, 0.0), speed=max(speed, 0.0), length=length)

    def _error(self) -> float:
        return self._faults.random.gauss(0, self._noise) if self._noise else 0.0
