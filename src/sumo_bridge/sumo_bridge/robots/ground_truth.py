"""Judges robots by the geometry of their true poses, with nothing that the bridge has matched."""

import logging
from cmath import rect
from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise
from math import isfinite, radians, sqrt
from typing import Any, NamedTuple

import numpy as np

from hier_common.driving.line import Leg, Line
from hier_common.roadmap import RoadMap
from hier_common.testbed import Binding, Lab, Pose
from sumo_bridge.robots.navigator import Navigator
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import shadow_of

MOVED = 0.2  # m between samples of the lateral error, so that standing still cannot dilute it

log = logging.getLogger(__name__)


class Body(NamedTuple):
    """A rectangle on the network. Points and directions are complex numbers."""

    centre: complex
    heading: complex
    length: float
    width: float

    def reach(self, direction: complex) -> float:
        """Half its extent along a direction."""
        turned = direction / self.heading
        return (abs(turned.real) * self.length + abs(turned.imag) * self.width) / 2

    def touches(self, other: "Body") -> bool:
        """Two rectangles are apart only if they are apart along one of their sides."""
        between = other.centre - self.centre
        return abs(between) < self.length + other.length and all(
            abs((between / axis).real) < self.reach(axis) + other.reach(axis)
            for heading in (self.heading, other.heading)
            for axis in (heading, heading * 1j)
        )


class StopLine(NamedTuple):
    """The end of a lane at a signal."""

    point: complex
    heading: complex
    width: float
    junction: int
    signal: int


class Record:
    """One robot's course as drawn, and what has been seen of it."""

    def __init__(self, robot: Binding, roadmap: RoadMap) -> None:
        self.robot, self._roadmap = robot, roadmap
        self._course: list[Leg] = []
        self.lines: list[StopLine] = []
        self.body: Body | None = None
        self.fresh = False
        self.behind: set[StopLine] = set()  # the lines that it is coming up to
        self.sampled: complex | None = None
        self.steps = self.judged = 0  # for which it was on the road, and had a new pose
        self.distance = self.squares = self.worst = 0.0

    def follow(self, course: list[Leg]) -> None:
        """Take the lanes around the robot, with their stop lines."""
        if course == self._course:
            return
        self._course, roadmap = course, self._roadmap
        pieces = Line(course, roadmap).pieces
        self._starts = np.array([complex(piece.x, piece.y) for piece in pieces])
        self._spans = np.array([rect(piece.length, piece.heading) for piece in pieces])
        turns = set(pairwise(leg.lane for leg in course if not leg.lane.startswith(":")))
        self.lines = []
        for index, junction in enumerate(roadmap.junctions):
            for movement in junction.movements:
                if ((name := junction.lanes[movement.lane].id), movement.to_lane) in turns:
                    lane = roadmap.lanes[name]
                    before, end = (complex(*point) for point in lane.shape[-2:])
                    heading = (end - before) / abs(end - before)
                    self.lines.append(StopLine(end, heading, lane.width, index, movement.signal))

    def sample(self, centre: complex) -> None:
        """Add to the lateral error, weighted by the distance driven."""
        if self.sampled is None:
            self.sampled = centre
        if (moved := abs(centre - self.sampled)) >= MOVED:
            share = np.clip(((centre - self._starts) / self._spans).real, 0, 1)
            error = float(np.abs(self._starts + share * self._spans - centre).min())
            self.sampled, self.worst = centre, max(self.worst, error)
            self.distance += moved
            self.squares += error * error * moved


class GroundTruth:
    """Call `see` with each true pose, and `check` after each step."""

    def __init__(
        self, sim: Simulation, lab: Lab, states: Sequence[str], robots: Mapping[str, Navigator]
    ) -> None:
        self._robots, self._ours = robots, {*robots, *map(shadow_of, robots)}
        self._sim, self._scale, self._states = sim, lab.scale, states
        self._records = {robot.name: Record(robot, sim.roadmap) for robot in lab.robots}
        self._touching: set[tuple[str, str]] = set()
        self._collisions = self._violations = 0

    def see(self, name: str, pose: Pose) -> None:
        """Take a pose in the lab's frame."""
        if not all(map(isfinite, pose)):
            return
        record, scale = self._records[name], self._scale
        model, (x, y, yaw) = record.robot.model, record.robot.frame.to_network(pose, scale)
        centre = complex(x, y) + rect((model.centre - model.pose_offset) * scale, yaw)
        record.body = Body(centre, rect(1, yaw), model.length * scale, model.width * scale)
        record.fresh = True

    def check(self) -> None:
        """Judge the step just made."""
        sim, bodies = self._sim, {}
        for name, record in self._records.items():
            if name not in sim.world.vehicles or not self._robots[name].on_road:
                record.sampled, record.behind = None, set()
                continue
            record.steps += 1
            if record.body:
                bodies[name] = record.body
                record.follow(self._robots[name].itinerary.course(behind=True))
                record.judged += record.fresh
                record.fresh = False
                record.sample(record.body.centre)
                self._watch_lines(record, record.body)
        touching = {(a, b) for a, b in combinations(bodies, 2) if bodies[a].touches(bodies[b])}
        for vehicle in sim.ask.on_the_road():
            if vehicle not in self._ours:
                other = self._simulated(vehicle)
                touching |= {(name, vehicle) for name in bodies if bodies[name].touches(other)}
        for pair in sorted(touching - self._touching):
            self._collisions += 1
            log.warning("%s and %s touched at %g s", *pair, sim.time)
        self._touching = touching

    def figures(self) -> dict[str, Any]:
        """For the summary, with lengths as they are in the lab."""
        records = list(self._records.values())
        return {
            "judged_from": "true poses" if all(r.robot.truth for r in records) else "own poses",
            "collisions": self._collisions,
            "red_light_violations": self._violations,
            **self._measures(records),
            "robots": {name: self._measures([record]) for name, record in self._records.items()},
        }

    def _measures(self, records: list[Record]) -> dict[str, float | None]:
        distance, scale = sum(record.distance for record in records), self._scale
        squares, worst = sum(r.squares for r in records), max(r.worst for r in records)
        return {
            "judged_share": round(
                min((r.judged / r.steps for r in records if r.steps), default=0.0), 4
            ),
            "distance_m": round(distance / scale, 2),
            "lateral_rms_m": round(sqrt(squares / distance) / scale, 5) if distance else None,
            "lateral_max_m": round(worst / scale, 5) if distance else None,
        }

    def _watch_lines(self, record: Record, body: Body) -> None:
        front, behind = body.centre + body.heading * body.length / 2, set()
        for line in record.lines:
            past = (front - line.point) / line.heading
            if abs(past.imag) > line.width or (body.heading / line.heading).real <= 0:
                continue
            if past.real <= 0:
                behind.add(line)
            elif line in record.behind and self._states[line.junction][line.signal] in "ru":
                self._violations += 1
                log.warning("%s ran a red light at %g s", record.robot.name, self._sim.time)
        record.behind = behind

    def _simulated(self, vehicle: str) -> Body:
        body, pose = self._sim.world.vehicles[vehicle], self._sim.ask.pose(vehicle)
        heading = rect(1, radians(90 - pose.bearing))
        return Body(pose.point - heading * body.length / 2, heading, body.length, body.width)
