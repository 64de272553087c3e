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
from hier_common.messages.fleet import (
    REAR_END,
    SPEED_LIMIT,
    SURPRISE,
    CavCommand,
    CavObservation,
    near,
    sight,
)
from hier_common.sequencer import TICK

SHORT = 1.0  # s, the pause that is taken where anything is near
STRAY = 0.3  # m/s from the trajectory, by the end of a pause
EASY = 0.5  # m/s² of braking
HELD_BACK = (REAR_END, SPEED_LIMIT)
OPEN_ROAD = (rules.POWER, rules.SPEED_LIMIT, rules.LEADER)


class Steadiness:
    """`longest` is the most time between two observations."""

    def __init__(self, barriers: Barriers, easing: float, longest: float) -> None:
        self._barriers, self._easing, dt = barriers, easing, barriers.dt
        spans = {int(span / dt + TICK) * dt for span in (min(SHORT, longest), longest)}
        self._spans = sorted(span for span in spans if span > dt + TICK)

    def steady_for(
        self,
        seen: CavObservation,
        command: CavCommand,
        outlook: Outlook,
        bounds: list[Bound],
        trajectory: Trajectory | None,
    ) -> float:
        """The time beyond this step for which a command keeps the plan and every bound."""
        if not self._spans or seen.driverless or not _keeps_to_its_lane(seen, command, outlook):
            return 0.0
        dt, found, acceleration = self._barriers.dt, 0.0, command.acceleration
        for span in self._spans:
            end_speed = seen.speed + acceleration * span
            if trajectory:
                lacks = trajectory.at(command.stamp + span)[1] - end_speed
                if lacks < -STRAY or (lacks > STRAY and command.constraint not in HELD_BACK):
                    break
            if seen.speed < STANDING:
                queues = seen.leader_gap < seen.stop_distance
                steady = end_speed < STANDING and not outlook.busy and (queues or span <= SHORT)
            else:
                steady = (
                    (trajectory is not None or self._needs_no_plan(seen, acceleration, span))
                    and self._is_clear_of_nodes(seen, span)
                    and self._keeps_limits(seen, end_speed, span)
                    and self._is_clear_of_holds(seen, end_speed, span, bounds)
                )
            if not (steady and self._keeps_its_distance(seen, acceleration, span)):
                break
            found = span - dt
        return found

    def _needs_no_plan(self, seen: CavObservation, acceleration: float, span: float) -> bool:
        """By sight, it has no light to slow for yet."""
        far = seen.stop_distance - seen.speed * span > seen.speed**2 / (2 * self._easing) + 2
        closed = seen.stop_distance >= 0 and seen.light in ("r", "y")
        return acceleration > -EASY and span <= SHORT and (far or not closed)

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
        """Whether the last step of the pause is within the leader's bound.

        With little margin in hand, the leader is taken to slow by as much as goes unremarked.
        """
        if seen.leader_gap == inf or not (seen.speed or acceleration > 0):
            return True
        in_hand = self._barriers.margin(seen) > (seen.speed / 2 + 2 * SURPRISE) * span
        leader = seen.leader_speed if in_hand else max(seen.leader_speed - SURPRISE, 0.0)
        last = span - self._barriers.dt
        speed = max(seen.speed + acceleration * last, 0.0)
        gap = seen.leader_gap + (leader - (seen.speed + speed) / 2) * last
        bound = self._barriers.follow(seen, gap, leader, speed)
        return bound + STRAY * in_hand >= seen.speed + acceleration * span


def _keeps_to_its_lane(seen: CavObservation, command: CavCommand, outlook: Outlook) -> bool:
    changes = not command.keep_lane or (seen.lane_wish and seen.lane_end < inf)
    if changes or command.offset or outlook.offset or outlook.brisk:
        return False
    return seen.next_stop > 2 * sight(seen.speed)
