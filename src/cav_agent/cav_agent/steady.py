"""When a CAV needs no new observation for a while: nothing near it calls for a decision.

The drive then keeps the acceleration. Its sensors still watch the leader and the light, and a
change in either ends the pause at once.
"""

from math import inf

from cav_agent import rules
from cav_agent.barriers import STANDING, Barriers
from cav_agent.right_of_way.lookout import Outlook
from cav_agent.rules import Bound
from cav_agent.trajectory import Trajectory
from hier_common.messages.fleet import CavObservation, near, sight
from hier_common.sequencer import TICK

SHORT = 1.0  # s, the pause that is taken where anything is near
STRAY = 0.3  # m/s from the trajectory, by the end of a pause
OPEN_ROAD = (rules.POWER, rules.SPEED_LIMIT, rules.LEADER)


class Steadiness:
    """`longest` is the most time between two observations."""

    def __init__(self, barriers: Barriers, easing: float, longest: float) -> None:
        self._barriers, self._easing, dt = barriers, easing, barriers.dt
        spans = {int(span / dt + TICK) * dt for span in (min(SHORT, longest), longest)}
        self._spans = sorted(span for span in spans if span > dt + TICK)

    def steady_for(
        self,
        now: float,
        seen: CavObservation,
        acceleration: float,
        outlook: Outlook,
        bounds: list[Bound],
        trajectory: Trajectory | None,
    ) -> float:
        """The time beyond this step for which an acceleration keeps the plan and every bound."""
        if not self._spans or seen.driverless or not _keeps_to_its_lane(seen, outlook):
            return 0.0
        dt, found = self._barriers.dt, 0.0
        for span in self._spans:
            end_speed = seen.speed + acceleration * span
            if trajectory and abs(trajectory.at(now + span)[1] - end_speed) > STRAY:
                break
            if seen.speed < STANDING:
                return span - dt if end_speed < STANDING and not outlook.busy else 0.0
            if not (
                (trajectory or self._needs_no_plan(seen, acceleration, span))
                and self._keeps_limits(seen, end_speed, span)
                and self._is_clear_of_holds(seen, end_speed, span, bounds)
                and self._is_clear_of_nodes(seen, span)
                and self._keeps_its_distance(seen, acceleration, span)
            ):
                break
            found = span - dt
        return found

    def _needs_no_plan(self, seen: CavObservation, acceleration: float, span: float) -> bool:
        """By sight, it only cruises or speeds up, and has no light to slow for yet."""
        far = seen.stop_distance - seen.speed * span > seen.speed**2 / (2 * self._easing) + 2
        return acceleration >= 0 and span <= SHORT and (far or seen.light not in ("r", "y"))

    def _keeps_limits(self, seen: CavObservation, end_speed: float, span: float) -> bool:
        left = seen.next_limit_distance - (seen.speed + end_speed) * span / 2
        eased = seen.next_limit**2 + 2 * self._easing * max(left, 0.0)
        return STANDING < end_speed <= seen.speed_limit + TICK and end_speed**2 <= eased + TICK

    def _is_clear_of_holds(
        self, seen: CavObservation, end_speed: float, span: float, bounds: list[Bound]
    ) -> bool:
        """A bound before a point falls no faster than the braking that it allows for."""
        needed = max(end_speed, seen.speed) + self._barriers.comfort * (span - self._barriers.dt)
        return all(bound.speed >= needed or bound.rule in OPEN_ROAD for bound in bounds)

    def _is_clear_of_nodes(self, seen: CavObservation, span: float) -> bool:
        """It can still stop with ease before any at which somebody is, or may turn out to be."""
        reach = near(seen.speed) + seen.speed * (span - 2 * SHORT)
        for passage in seen.way:
            if passage.distance > reach:
                return True
            busy = passage.others or passage.pedestrians or passage.room < inf
            if busy or span > SHORT or passage.rule not in ("M", "G"):
                return False
        return True

    def _keeps_its_distance(self, seen: CavObservation, acceleration: float, span: float) -> bool:
        """Whether the last step of the pause is within the bound of a steady leader."""
        if seen.leader_gap == inf:
            return True
        last = span - self._barriers.dt
        speed = seen.speed + acceleration * last
        gap = seen.leader_gap + (seen.leader_speed - (seen.speed + speed) / 2) * last
        bound = self._barriers.follow(seen, gap, seen.leader_speed, speed)
        return bound >= seen.speed + acceleration * span


def _keeps_to_its_lane(seen: CavObservation, outlook: Outlook) -> bool:
    if seen.lane_wish or seen.beside or outlook.offset or outlook.brisk:
        return False
    return min(seen.lane_end, seen.next_stop) > 2 * sight(seen.speed)
