"""The part of a CAV that drives: it tracks its plan, within the bounds that the rules set."""

from math import inf, isnan

from cav_agent import hand_over, rules
from cav_agent.approach import Approach
from cav_agent.barriers import Barriers
from cav_agent.base import Planner
from cav_agent.grants import Applicant
from cav_agent.guard import Guard
from cav_agent.lane_change import LaneChange
from cav_agent.platoon import Platoon
from cav_agent.right_of_way.lookout import Lookout, Outlook
from cav_agent.right_of_way.paths import Paths
from cav_agent.rules import Bound
from cav_agent.safety_filter import LowestBound, SafetyFilter
from cav_agent.signals_ahead import SignalsAhead
from cav_agent.steady import Steadiness
from cav_agent.tracking import Tracking
from hier_common.errors import RunError
from hier_common.messages import fleet
from hier_common.messages.fleet import INFEASIBLE, CavCommand, CavObservation
from hier_common.messages.signals import NO_TIME, SignalPlan
from hier_common.roadmap import RoadMap
from hier_common.sequencer import TICK
from hier_common.settings import Settings

AGREED = 0.001  # m/s


class Pilot:
    """One for each CAV that has a planner."""

    def __init__(
        self,
        vehicle: str,
        roadmap: RoadMap,
        settings: Settings,
        planner: Planner,
        safety: SafetyFilter,
    ) -> None:
        self._roadmap, self._planner, self._dt = roadmap, planner, settings.sim.step
        self._barriers = barriers = Barriers(settings, planner.gain)
        self._tracking = Tracking(planner, barriers, settings)
        self._signals = SignalsAhead(roadmap, barriers, planner.green_margin)
        self._lookout = Lookout(vehicle, roadmap, barriers)
        self._lane_change = LaneChange(barriers)
        self._guard = Guard(Paths.of(roadmap), barriers) if settings.cav.guard else None
        self._own_filter = None if type(safety) is LowestBound else safety
        self._everywhere = settings.cav.everywhere
        # A user's planner or filter may count on hearing of every step.
        built_in = type(planner).__module__.startswith("cav_agent.") and not self._own_filter
        longest = settings.cav.longest_pause if built_in else 0.0
        self._steadiness = Steadiness(barriers, planner.easing, longest)
        self._platoon = Platoon(settings) if settings.cav.platoon_headway else None
        self._applicant = Applicant(settings) if settings.cav.grants else None
        self._heading = (-1, -1)
        self._drives_until = -inf

    def drive(self, seen: CavObservation, plan: SignalPlan | None, command: CavCommand) -> None:
        """Fill in a command, or its reason for leaving the vehicle to its driver."""
        now, tracking, barriers = command.stamp, self._tracking, self._barriers
        if not (seen.drivable or seen.surveyed):
            self._heading, command.reason = (-1, -1), fleet.NOT_SURVEYED
            return
        driving = now < self._drives_until + TICK
        if self._heading != (seen.junction, seen.movement):
            self._turn_to(seen)
        if tracking.replan(now, seen, plan) and (new := tracking.trajectory):
            command.replanned = True
            command.plan_time, command.plan_distance, command.plan_speed = new.sample()
        if self._platoon:
            barriers.closeness = self._platoon.update(seen)
        if self._applicant:
            seen = self._applicant.yielding(seen, tracking.approach)
        outlook = self._lookout.look(now, seen, self._lane_change.offset)
        command.reason = self._leaves_to_driver(now, seen, outlook, driving)
        if not driving:
            self._lane_change.offset = 0.0
        if command.reason:
            return

        barriers.note_speed(seen, driving)
        power = self._planner.power(seen)
        wish = tracking.wish(now, seen, power)
        if outlook.brisk:
            wish = max(wish, seen.speed + min(power, seen.max_acceleration) * self._dt)
        bounds = self._bounds(now, seen, outlook, wish, power)
        lowest = barriers.lowest(wish, bounds)
        if self._own_filter:
            lowest = self._filtered(self._own_filter, seen, wish, bounds, lowest)
        acceleration, constraint = barriers.actuate(seen.speed, lowest)
        keeps_barriers = constraint != INFEASIBLE and not lowest.speed < 0 < seen.speed
        if not (driving or seen.driverless or keeps_barriers):
            command.reason = fleet.UNSAFE_TAKE_OVER
            return
        command.active, command.acceleration = True, acceleration
        command.constraint, command.rule = constraint, lowest.rule.name
        command.margin, command.gives_way = barriers.margin(seen), seen.surveyed
        if tracking.trajectory:
            command.planned_crossing = tracking.trajectory.crossing
        if outlook.offset or self._lane_change.offset:
            command.offset = self._lane_change.move_over(outlook.offset, seen.speed)
        command.keep_lane = not self._lane_change.allowed(seen, outlook.busy)
        if self._applicant:
            command.request = self._applicant.request(now, seen, tracking.approach)
            command.keep_lane |= self._applicant.must_keep_lane(now, tracking.approach)
        awaits_grant = command.request != NO_TIME and seen.light in ("r", "y")
        if not (awaits_grant or barriers.closeness):
            command.steady_for = self._steadiness.steady_for(
                seen, command, outlook, bounds, tracking.trajectory
            )
        self._drives_until = now + self._dt + command.steady_for

    def _bounds(
        self, now: float, seen: CavObservation, outlook: Outlook, wish: float, power: float
    ) -> list[Bound]:
        """From every rule that has a say in this step."""
        barriers, holds = self._barriers, outlook.holds + self._lane_change.holds(seen)
        if self._guard and outlook.busy:
            holds += self._guard.holds(seen, self._lane_change.offset, outlook.offset)
        bounds = barriers.open_road(seen, power)
        if (gentle := self._lane_change.speed(now, seen)) < inf:
            bounds.append(Bound(gentle, rules.OPEN_A_GAP))
        for hold in holds if barriers.on else ():
            bounds.append(barriers.hold(seen, hold, self._planner.easing))
        return bounds + self._signals.bounds(now, seen, min(wish, min(bounds).speed))

    def _filtered(
        self,
        safety: SafetyFilter,
        seen: CavObservation,
        wish: float,
        bounds: list[Bound],
        ours: Bound,
    ) -> Bound:
        """A user's filter's answer, under our name for it where the two agree."""
        answer = float(safety.filter(seen, (wish - seen.speed) / self._dt, list(bounds)))
        if isnan(answer):
            raise RunError(f"cav.filter: {type(safety).__name__} answered nan for {seen.vehicle}")
        most = next(bound.speed for bound in bounds if bound.rule is rules.POWER)
        speed = min(seen.speed + answer * self._dt, most)
        return Bound(speed, ours.rule if abs(speed - ours.speed) < AGREED else rules.OWN_FILTER)

    def _leaves_to_driver(
        self, now: float, seen: CavObservation, outlook: Outlook, driving: bool
    ) -> str:
        """Why the driver is to drive in this step, if so."""
        barriers, lane = self._barriers, self._lane_change
        if not seen.surveyed or seen.driverless:
            return ""
        if hand_over.stop_is_near(seen, barriers):
            return fleet.SCHEDULED_STOP
        if lane.blocked(now, seen, driving):
            return fleet.BLOCKED_LANE_CHANGE
        held = bool(self._everywhere or outlook.holds or lane.offset)
        if hand_over.may_hand_back(seen, barriers, held):
            return fleet.HANDED_BACK
        if not driving and hand_over.better_moment_may_come(seen, barriers):
            return fleet.UNSAFE_TAKE_OVER
        return ""

    def _turn_to(self, seen: CavObservation) -> None:
        """Begin an approach. A change of lane keeps the plan that was heard."""
        old = self._tracking.approach if self._heading[0] == seen.junction else None
        self._heading, approach = (seen.junction, seen.movement), None
        if seen.junction >= 0 and seen.movement >= 0:
            junction = self._roadmap.junctions[seen.junction]
            approach = Approach(junction, seen.movement, seen.vehicle)
            approach.hear(old.plan if old else None)
        self._tracking.begin(approach)
        self._signals.begin(seen, approach, same_junction=old is not None)
