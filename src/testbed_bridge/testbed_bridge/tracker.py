"""Where a robot is on its course and how fast it goes, from noisy poses that come unevenly."""

from collections.abc import Sequence
from math import exp, inf

from hier_common.driving.line import Leg, Line, Match, advanced
from hier_common.driving.ways import Ways
from hier_common.roadmap import RoadMap
from hier_common.testbed import Binding, Lab, Pose

BANDWIDTH = 5.0  # 1/s, of the filter on the place
REACH = 5.0  # m around the expected place in which a pose is matched
BEHIND = 20.0  # m of the line that are kept behind the robot
SEARCH_EVERY = 0.2  # s between searches of the whole network for a robot that is not found


class Tracker:
    """At full scale. Its place and offset are those of the body's centre."""

    def __init__(self, robot: Binding, roadmap: RoadMap, lab: Lab) -> None:
        self._robot, self._roadmap, self._scale = robot, roadmap, lab.scale
        self._ways = ways = Ways(roadmap, robot.model, lab.scale, robot.frame)
        self._max_offset = lab.safety.max_offset * lab.scale
        roads = (roadmap.edges[road] for road in ways.roads(robot.lanes))
        own = [*robot.lanes, *(lane for road in roads for lane in road.lanes)]
        self._anywhere = [name for name, lane in roadmap.lanes.items() if not lane.use]
        self._may_start_on = list(dict.fromkeys(self._anywhere if robot.goal else own))
        self._lanes: dict[str, Line] = {}
        self._searched = -inf
        self._course: Sequence[Leg] = ()
        self.line: Line | None = None  # none until the robot has been found
        self.matched = -inf  # when the last pose on the lane was taken
        self.axle: Pose = (0.0, 0.0, 0.0)  # the rear one, as of `matched`
        self.place = self.offset = self.speed = 0.0

    def forget(self) -> None:
        """The robot has been taken off the road."""
        self.line, self.matched, self.speed, self._course = None, -inf, 0.0, ()

    def follow(self, course: Sequence[Leg], has_goal: bool) -> None:
        """Take a course. It joins the line so far at its first lane, so that no place moves."""
        if has_goal:
            self._may_start_on = self._anywhere
        if not self.line or course == self._course:
            return
        legs, starts, here = self.line.legs, self.line.leg_starts, self.line.piece(self.place).leg
        joints = [number for number, leg in enumerate(legs) if leg.lane == course[0].lane]
        if joints:  # else the plant has yet to hear that the robot was carried
            joint = min(joints, key=lambda number: abs(number - here))
            first = min(self.line.piece(self.place - BEHIND).leg, joint)
            while legs[first].change_length:
                first -= 1
            self.line = Line([*legs[first : joint + 1], *course[1:]], self._roadmap, starts[first])
            self._course = course

    def hear(self, time: float, axle: Pose, acceleration: float, anywhere: bool) -> None:
        """Take a pose of the rear axle. With `anywhere`, the robot may have been carried."""
        dt, centre = time - self.matched, advanced(axle, self._robot.model.centre * self._scale)
        match = Match(self.place, inf)
        if self.line:
            match = self.line.match(centre, self.place, REACH + self.speed * min(dt, 1.0))
        if (
            abs(match.offset) > self._max_offset
            and anywhere
            and (found := self._find(time, centre))
        ):
            match, dt = found, inf
        if abs(match.offset) > self._max_offset:
            self.offset = match.offset if abs(match.offset) < inf else self.offset
            return
        self.matched, self.axle, self.offset = time, axle, match.offset
        if dt > 1.0:
            self.place, self.speed = match.place, 0.0
            return
        # A critically damped alpha-beta filter, told the acceleration so that it does not lag.
        speed = max(self.speed + acceleration * dt, 0.0)
        expected = self.place + (self.speed + speed) * dt / 2
        error, memory = match.place - expected, exp(-BANDWIDTH * dt)
        self.place = expected + (1 - memory**2) * error
        self.speed = max(speed + (1 - memory) ** 2 * error / dt, 0.0)

    def _find(self, time: float, centre: Pose) -> Match | None:
        """Start a new line on the nearest lane, if one is near enough."""
        if time - self._searched < SEARCH_EVERY:
            return None
        for lane in set(self._may_start_on) - self._lanes.keys():
            self._lanes[lane] = Line([Leg(lane)], self._roadmap)
        lane = min(self._may_start_on, key=lambda n: abs(self._lanes[n].match(centre).offset))
        if abs((match := self._lanes[lane].match(centre)).offset) > self._max_offset:
            self._searched = time
            return None
        self.line, self._course = Line([Leg(n) for n in self._guess(lane)], self._roadmap), ()
        return match

    def _guess(self, lane: str) -> list[str]:
        """The way on until the plant sends a course: round its lap, up to a change of lane."""
        lap = self._robot.lanes
        if lane not in lap:
            return self._ways.onto_a_road(lane)
        way = [lane]
        for following in [*lap[lap.index(lane) + 1 :], *lap]:
            if self._ways.is_change(way[-1], following):
                break
            way.append(following)
        return way
