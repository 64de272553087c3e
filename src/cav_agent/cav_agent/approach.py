"""What a CAV knows about the stop line that it is heading for."""

from math import inf
from typing import NamedTuple

from hier_common.clearance import shortest_yellow
from hier_common.messages.fleet import CavObservation
from hier_common.messages.signals import NO_TIME, SignalPlan
from hier_common.roadmap import Junction


class Ahead(NamedTuple):
    """A vehicle between this one and the stop line, as of the plan's stamp."""

    distance: float
    speed: float
    planned_crossing: float  # a CAV's own; NO_TIME for a human driver


class Promise(NamedTuple):
    """The times between which a green is certain."""

    start: float
    end: float


class Grant(NamedTuple):
    """The times between which the CAV is to pass its line. Only a firm one opens a red light."""

    start: float
    end: float
    firm: bool


NO_PROMISE = Promise(inf, -inf)


class Approach:
    """One movement across one junction, and the newest plan heard from there."""

    def __init__(self, junction: Junction, movement: int, vehicle: str = "") -> None:
        self._asks_for = vehicle, movement
        self.grant: Grant | None = None
        self.junction = junction
        self.movement = junction.movements[movement]
        signal = self.movement.signal
        self.serves = [phase.state[signal] in "Gg" for phase in junction.phases]
        self.yellow = shortest_yellow(junction, signal) if any(self.serves) else 0.0
        self.plan: SignalPlan | None = None
        self.greens: list[tuple[float, float]] = []  # likely start and end, in order
        self.promise = NO_PROMISE  # of the plan's first green, if it is this movement's
        self.latest_end = inf  # of that green
        self._stops_first = False  # whether a green that shows ends before the promised one begins

    def hear(self, plan: SignalPlan | None) -> None:
        """Take a new plan, or with None forget a stale one."""
        self.plan, self.greens, self.grant = plan, [], None
        self.promise, self.latest_end = NO_PROMISE, inf
        self._stops_first = False
        if plan is None:
            return
        greens, running = self.greens, False
        for index, phase in enumerate(plan.phase):
            if not self.serves[phase]:
                running = False
                continue
            start = greens.pop()[0] if running else plan.start_likely[index]
            overrun = self.junction.phases[phase].walk_clearance  # in which vehicles still go
            greens.append((start, plan.end_likely[index] + overrun))
            running = True
            if len(greens) == 1 and self.serves[plan.phase[0]]:
                self.latest_end = plan.end_latest[index] + overrun
        # Only the first green's start is certain: the signal heads finish a clearance alone.
        if greens and self.junction.phases[plan.phase[0]].state[self.movement.signal] == "G":
            self.promise = Promise(plan.start_latest[0], plan.end_earliest[0])
        if len(plan.states) > 1:
            self._add_present_green(plan)
        if plan.grant_vehicles:
            self._add_grant(plan)

    def _add_grant(self, plan: SignalPlan) -> None:
        """To a planner, a grant is a short green with no queue before it."""
        for number, granted in enumerate(
            zip(plan.grant_vehicles, plan.grant_movement, strict=True)
        ):
            if granted == self._asks_for:
                start, end = plan.grant_start[number], plan.grant_end[number]
                self.grant = Grant(start, end, firm=number in plan.firm_grants)
                later = [green for green in self.greens if green[1] > end]
                self.greens = [(start, end), *later]

    def _add_present_green(self, plan: SignalPlan) -> None:
        """During a change of phase, this movement may still have green, or keep it throughout."""
        signal = self.movement.signal
        if plan.states[0][signal] not in "Gg":
            return
        if self.greens and self.greens[0][0] <= plan.stamp:  # fixed time lists its states ahead
            return
        timeline = zip(plan.state_start, plan.states, strict=True)
        ends = next((start for start, state in timeline if state[signal] not in "Gg"), None)
        if ends is not None:
            self.greens.insert(0, (plan.stamp, ends))
            self._stops_first = True
        elif self.greens and self.serves[plan.phase[0]]:
            self.greens[0] = plan.stamp, self.greens[0][1]

    def green_is_certain_until(self, now: float) -> float:
        """The end of the promise, if that is about the green which shows now."""
        return -inf if self._stops_first and now < self.promise.start else self.promise.end

    def green_from(self, time: float, margin: float = 0.0) -> float:
        """The first moment from `time` on that is likely green for `margin` more; inf if none."""
        for start, end in self.greens:
            if max(start, time) <= end - margin:
                return max(start, time)
        return inf

    def ahead(self, seen: CavObservation) -> list[Ahead]:
        """The vehicles that will cross before this one in its lane, nearest to the line first."""
        plan = self.plan
        if plan is None or self.grant or seen.vehicle not in plan.vehicles:
            return []
        own = plan.vehicles.index(seen.vehicle)
        own_lane, own_distance, line = plan.lane[own], plan.distance[own], self.movement.lane
        lanes, found = self.junction.lanes, []
        for index, lane in enumerate(plan.lane):
            if plan.distance[index] < own_distance and (
                lane == own_lane or lanes[lane].targets == (line,)
            ):
                crossing = plan.crossing[index] if index in plan.automated else NO_TIME
                found.append(Ahead(plan.distance[index], plan.speed[index], crossing))
        found.sort()
        return found
