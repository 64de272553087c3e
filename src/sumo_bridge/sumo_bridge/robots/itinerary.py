"""The lanes that one robot has just driven and is about to: round its lap, or to its goal."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import inf

from hier_common.driving.line import Leg
from hier_common.driving.ways import Ways
from hier_common.errors import InputError
from hier_common.roadmap import RoadMap
from hier_common.testbed import Binding

AHEAD = 200.0  # m of a lap that are always planned
SENT = 60.0  # m of them that the bridge is told
BEHIND = 4  # lanes that are remembered
NEAR = 12  # lanes ahead, among which a reported one is looked for
REACTION, BRAKING = 1.0, 2.0  # s and m/s²: the way is not changed within that stopping distance


@dataclass(slots=True)
class Step:
    """A lane of an itinerary."""

    leg: Leg
    start: float  # m from where the itinerary began; the lanes of a change share theirs
    lap_index: int = -1
    pending: bool = False  # reached by a change that has yet to begin

    @property
    def lane(self) -> str:
        """Its ID."""
        return self.leg.lane


class Itinerary:
    """The robot's front is at `position` on `steps[here]`."""

    def __init__(self, robot: Binding, ways: Ways, roadmap: RoadMap) -> None:
        self.ways, self._lap, self._lanes = ways, robot.lanes, roadmap.lanes
        self.goal, self._nodes = robot.goal, roadmap.nodes
        self.steps: list[Step] = []
        self.here = 0
        self.position = 0.0
        self.stranded = False  # no way that it can drive leads on

    @property
    def step(self) -> Step:
        """The one that it is on."""
        return self.steps[self.here]

    @property
    def place(self) -> float:
        """Of its front."""
        return self.step.start + self.position

    @property
    def end(self) -> float:
        """The place where the last lane ends."""
        return self.steps[-1].start + self._lanes[self.steps[-1].lane].length

    @property
    def next_change(self) -> int:
        """The index of the first pending step, or the number of steps."""
        later = range(self.here + 1, len(self.steps))
        return next((n for n in later if self.steps[n].pending), len(self.steps))

    def lanes(self, end: int | None = None) -> list[str]:
        """From the one that it is on."""
        return [step.lane for step in self.steps[self.here : end]]

    def roads(self) -> list[str]:
        """From the one that it is on or has just left."""
        lanes = self.lanes()
        inside = [] if self.ways.edge(lanes[0]) else [self.ways.road_before(lanes[0])]
        return inside + self.ways.roads(lanes)

    def course(self, behind: bool = False) -> list[Leg]:
        """What the robot may drive now, from the start of the road that it is on."""
        first = 0 if behind else self.here
        while self.steps[first].leg.change_length:
            first -= 1
        steps = self.steps[first : self.next_change]
        return [step.leg for step in steps if step.start < self.place + SENT]

    def index(self, lane: str) -> int | None:
        """The step nearby that has a lane. A change that has begun counts as made."""
        nearby = range(min(self.here + NEAR, self.next_change))
        found = [number for number in nearby if self.steps[number].lane == lane]
        if not found:
            return None
        number = min(found, key=lambda n: abs(n - self.here))
        while number + 1 < len(self.steps) and self.steps[number + 1].leg.change_length:
            number += 1
        return number

    def locate(self, lane: str, position: float) -> None:
        """Take the robot's position. Off the itinerary, it starts a new one."""
        self.position = position
        if (number := self.index(lane)) is None:
            self.steps, self.here = [], 0
            self._add(self.ways.onto_a_road(lane))
            self._plan_on(len(self.steps), position if len(self.steps) == 1 else 0.0)
            return
        dropped = max(number - BEHIND, 0)
        while self.steps[dropped].leg.change_length:
            dropped -= 1
        self.steps, self.here = self.steps[dropped:], number - dropped
        self._top_up()

    def set_goal(self, goal: str, speed: float) -> None:
        """An empty one is its lap. Raises InputError, and then changes nothing."""
        if goal:
            self.ways.place(goal)
        elif not self._lap:
            raise InputError("it has no route to go back to")
        before = self.goal, list(self.steps), self.stranded
        self.goal = goal
        if self.steps and not self._plan_on(*self.bound(speed)):
            self.goal, self.steps, self.stranded = before
            raise InputError(f"no way that it can drive leads to {goal or 'its route'}")

    def bound(self, speed: float) -> tuple[int, float]:
        """How many steps must stay, and from where on the last of them it is free."""
        horizon = self.place + speed * (REACTION + speed / (2 * BRAKING))
        horizon = max(horizon, self.step.start + sum(self.step.leg[1:]))  # type: ignore[arg-type]
        for number in range(self.here, self.next_change):
            step = self.steps[number]
            if self.ways.edge(step.lane) and step.start + self._lanes[step.lane].length > horizon:
                break
        return number + 1, max(horizon - step.start, 0.0)

    def take_advice(self, roads: list[str], speed: float) -> bool:
        """Whether the robot can still follow a route to its goal, and has the lanes for it.

        A route to a road or a lane ends at the node before that.
        """
        kept, position = self.bound(speed)
        fixed = self.ways.roads(self.lanes(kept))
        joints = (n + len(fixed) for n in range(len(roads)) if roads[n : n + len(fixed)] == fixed)
        if not self.goal or (joint := next(joints, None)) is None:
            return False
        places = [*map(self.ways.place, roads[joint:]), self.ways.place(self.goal, arriving=True)]
        way, last = self._way(kept, places, position), None if self.goal in self._nodes else -1
        if not way or self.ways.roads(way)[:last] != roads[joint - 1 :]:
            return False
        self._replace(kept, way)
        return True

    def skip_change(self) -> bool:
        """Go on in this lane, if some way from its end leads back to the lap or to the goal."""
        steps = list(self.steps)
        if self._plan_on(self.here + 1, inf):
            return True
        self.steps, self.stranded = steps, False
        return False

    def begin_change(self, length: float) -> None:
        """Into the next step, from where the robot is."""
        self.here += 1
        self.step.leg, self.step.pending = Leg(self.step.lane, self.position, length), False

    def _plan_on(self, kept: int, position: float) -> bool:
        """Replace all but the first steps. With no way on, the itinerary ends there."""
        last = self.steps[kept - 1]
        place = (
            self.ways.place(self.goal, arriving=True) if self.goal else self._rejoin(kept, position)
        )
        way = self._way(kept, [place], position)
        self._replace(kept, way or [last.lane])
        self.stranded = not way
        if way and not self.goal:
            self.steps[-1].lap_index = place[way[-1]]  # type: ignore[call-overload]
            self._top_up()
        return bool(way)

    def _rejoin(self, kept: int, position: float) -> dict[str, int]:
        """The lanes at which to take up the lap, with their indices. No waypoint is skipped."""
        lap, edge, last = self._lap, self.ways.edge, self.steps[kept - 1]
        if last.lane in lap and position < inf:
            return {last.lane: last.lap_index if last.lap_index >= 0 else lap.index(last.lane)}
        known = [step.lap_index for step in self.steps[kept - 1 :] if step.lap_index >= 0]
        abreast = [number for number, lane in enumerate(lap) if edge(lane) == edge(last.lane)]
        for start in [*known, *abreast][:1]:
            for number in (n % len(lap) for n in range(start, start + len(lap))):
                if edge(lap[number]) not in ("", edge(last.lane)):
                    return {lap[number]: number}
        return {lane: number for number, lane in enumerate(lap) if edge(lane)}

    def _way(self, kept: int, places: Sequence[Collection[str]], position: float) -> list[str]:
        start = self.steps[kept - 1].lane
        _, way = self.ways.find(start, places, min(position, self._lanes[start].length))
        return way if way and not self.ways.unfit(way) else []

    def _replace(self, kept: int, way: Sequence[str]) -> None:
        self.steps = self.steps[:kept]
        self._add(way[1:])

    def _top_up(self) -> None:
        if self.goal or self.stranded or self.end - self.place > AHEAD:
            return
        while self.end - self.place < 2 * AHEAD or not self.ways.edge(self.steps[-1].lane):
            number = (self.steps[-1].lap_index + 1) % len(self._lap)
            self._add([self._lap[number]])
            self.steps[-1].lap_index = number

    def _add(self, lanes: Sequence[str]) -> None:
        for lane in lanes:
            pending = bool(self.steps) and self.ways.is_change(self.steps[-1].lane, lane)
            start = self.steps[-1].start if pending else self.end if self.steps else 0.0
            self.steps.append(Step(Leg(lane), start, pending=pending))
