"""Guides one robot: follows its itinerary, and says when it may change lane."""

import logging
from collections import Counter
from math import inf

from hier_common.driving.ways import START_ROOM, Ways
from hier_common.errors import InputError
from hier_common.testbed import Binding, Lab
from sumo_bridge.robots.gaps import in_the_way
from sumo_bridge.robots.itinerary import Itinerary, Step
from sumo_bridge.world.road_users import Vehicle
from sumo_bridge.world.world import World

SHORT_OF_GOAL = 2.0  # m before the end of the last road
AT_GOAL = 2.0  # m from there
CHANGE_TIME = 2.5  # s that a change takes, where the road is long enough
PATIENCE = 8.0  # s that it stands for a gap, before it takes another way
STANDING = 0.3  # m/s

log = logging.getLogger(__name__)


class Navigator:
    """Call `hear` with each of the bridge's reports, and `guide` once in each step."""

    def __init__(self, robot: Binding, lab: Lab, world: World) -> None:
        self.name, self._world = robot.name, world
        self.length = robot.model.length * lab.scale
        ways = Ways(world.roadmap, robot.model, lab.scale, robot.frame)
        self.itinerary = Itinerary(robot, ways, world.roadmap)
        self.on_road = self.arrived = self._stranded = False
        self.speed = self.acceleration = 0.0
        self.counts = Counter(
            lane_changes=0, missed_lane_changes=0, goals_reached=0, refused_goals=0
        )
        self._waits_since = inf

    def hear(self, lane: str, position: float, speed: float, acceleration: float) -> None:
        """An empty lane says that the robot is not on the road."""
        self.on_road, self.speed, self.acceleration = bool(lane), max(speed, 0.0), acceleration
        if lane:
            self.itinerary.locate(lane, position)
        else:
            self.itinerary.steps = []
        if self.itinerary.stranded and not self._stranded:
            aim = self.itinerary.goal or "its route"
            log.warning("%s: no way that it can drive leads from %s to %s", self.name, lane, aim)
        self._stranded = self.itinerary.stranded

    def set_goal(self, goal: str) -> None:
        """One that cannot be reached is refused, and the robot goes on as before."""
        try:
            self.itinerary.set_goal(goal, self.speed)
        except InputError as error:
            self.counts["refused_goals"] += 1
            log.warning("%s: its new goal is refused: %s", self.name, error)
        else:
            self.arrived = False

    @property
    def lane_being_left(self) -> Step | None:
        """During a change, and until its rear is across."""
        plan = self.itinerary
        for number in range(plan.here, 0, -1):
            step = plan.steps[number]
            if step.leg.change_length:
                across = step.start + step.leg.change_start + step.leg.change_length
                return plan.steps[number - 1] if plan.place < across + self.length / 2 else None
        return None

    def guide(self, body: Vehicle) -> None:
        """Tell its vehicle's sensors which way it goes, and where it would have to halt."""
        plan, lanes = self.itinerary, self._world.lanes
        change, edge = plan.next_change, plan.ways.edge
        number = plan.index(body.lane.id) if body.lane else None
        ahead = plan.steps[(plan.here if number is None else number) + 1 : change]
        body.next_lanes = tuple(step.lane for step in ahead if edge(step.lane))
        if body.lane and body.lane.link:
            body.next_lanes = body.next_lanes[1:]
        body.short_of_end = self._room_for_changes() or SHORT_OF_GOAL
        body.steering = self._side() if body.lane is lanes[plan.step.lane] else 0
        body.urgent = bool(body.steering)
        there = plan.end - plan.place < SHORT_OF_GOAL + AT_GOAL and self.speed < STANDING
        if there and plan.goal and not (self.arrived or plan.stranded):
            self.arrived = True
            self.counts["goals_reached"] += 1
            log.warning("%s has reached %s", self.name, plan.goal)

    def change_lane(self, now: float, allowed: bool) -> bool:
        """Whether it begins a change now. `allowed` is its CAV's word."""
        plan, lanes = self.itinerary, self._world.lanes
        if not self._side():
            self._waits_since = inf
            return False
        target = lanes[plan.steps[plan.here + 1].lane]
        spare = target.length - plan.position - self._room_for_changes()
        shortest = plan.ways.change_length(target.id)
        ready = allowed and plan.position >= self.length and not self.lane_being_left
        if (
            ready
            and spare > -1.0
            and not in_the_way(target, plan.position, self.length, self.speed)
        ):
            plan.begin_change(shortest + min(max(CHANGE_TIME * self.speed - shortest, 0), spare))
            self.counts["lane_changes"] += 1
            return True
        waits = self.speed < STANDING and allowed
        self._waits_since = min(self._waits_since, now) if waits else inf
        if spare <= -1.0 or now - self._waits_since > PATIENCE:
            self._waits_since = inf
            self.counts["missed_lane_changes"] += plan.skip_change()
        return False

    def _side(self) -> int:
        """To which it must change on this road; 0 for neither."""
        plan, lanes = self.itinerary, self._world.lanes
        if plan.next_change != plan.here + 1 or plan.next_change == len(plan.steps):
            return 0
        return lanes[plan.steps[plan.here + 1].lane].index - lanes[plan.step.lane].index

    def _room_for_changes(self) -> float:
        """Before the end of the next road that has any."""
        plan, room = self.itinerary, 0.0
        for step in plan.steps[plan.next_change :]:
            if not step.pending:
                break
            room += plan.ways.change_length(step.lane) + START_ROOM * bool(room)
        return room
