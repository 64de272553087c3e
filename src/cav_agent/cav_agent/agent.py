"""One CAV: replans on events, tracks its plan, and stays inside the barriers."""

from math import inf

from cav_agent import hand_over
from cav_agent.approach import Approach
from cav_agent.barriers import STANDING, Barriers
from cav_agent.base import Planner
from cav_agent.kinematics import speed_to_slow, speed_to_stop
from cav_agent.lane_change import LaneChange
from cav_agent.right_of_way.lookout import Lookout, Outlook
from cav_agent.stop_line import Signal, StopLine
from cav_agent.trajectory import Trajectory
from hier_common.messages import fleet
from hier_common.messages.fleet import INFEASIBLE, CavCommand, CavObservation, Passage
from hier_common.messages.signals import NO_TIME, SignalPlan
from hier_common.plugins import load_class
from hier_common.roadmap import RoadMap
from hier_common.sequencer import TICK
from hier_common.settings import Settings

PLANNERS = {
    "glide": "cav_agent.planners.glide:GlidePlanner",
    "paper": "cav_agent.planners.paper:PaperPlanner",
}
ANNOUNCE_ONLY = ("none", "glosa")

SPEED_GAIN = 1.0  # 1/s, on the error from the reference speed
REPLAN_GAP = 1.0  # s, at least, between replans for tracking error
SAME_LINE = 0.01  # m
OPENING = 0.4  # m/s², the braking that opens the gap for the driver past the junction
DRIVER_GAP = 1.7  # the gap that a driver is content with at speed, in safe gaps


def planner_class(settings: Settings) -> type[Planner] | None:
    """The planner that the settings name; None where CAVs only announce themselves."""
    if settings.cav.planner in ANNOUNCE_ONLY:
        return None
    names = PLANNERS | dict.fromkeys(ANNOUNCE_ONLY, "")
    found: type[Planner] = load_class("cav.planner", settings.cav.planner, names, Planner)
    return found


class CavAgent:
    """A deterministic function of one vehicle's observations and the plans that it hears."""

    def __init__(self, vehicle: str, roadmap: RoadMap, settings: Settings) -> None:
        self.vehicle = vehicle
        self._roadmap, self._dt = roadmap, settings.sim.step
        self._plan_life = settings.signals.period + settings.cav.plan_timeout
        self._short = settings.cav.stop_short
        kind = planner_class(settings)
        self._planner = kind(settings) if kind else None
        self._barriers = Barriers(settings, kind.gain if kind else 1.0)
        self._heading = (-1, -1)
        self._approach: Approach | None = None
        self._trajectory: Trajectory | None = None
        self._planned_at = -inf
        self._driven_at = -inf
        self._stop_line: StopLine | None = None
        self._later_lines: dict[str, StopLine] = {}  # by path
        self._lookout = Lookout(vehicle, roadmap, self._barriers)
        self._lane_change = LaneChange(self._barriers)

    def step(self, stamp: float, seen: CavObservation, plan: SignalPlan | None) -> CavCommand:
        """Answer one observation. `plan` is the one just received, if any."""
        command = CavCommand(
            stamp,
            self.vehicle,
            active=False,
            acceleration=0.0,
            junction=seen.junction,
            movement=seen.movement,
        )
        planner, barriers = self._planner, self._barriers
        if planner is None or not (seen.drivable or seen.surveyed):
            self._heading = (-1, -1)
            command.reason = fleet.NOT_SURVEYED if planner else fleet.NO_PLANNER
            return command
        driving = stamp - self._driven_at < self._dt + TICK
        if self._heading != (seen.junction, seen.movement):
            self._turn_to(seen, planner)
        if 0 <= seen.stop_distance < inf and self._approach:
            self._replan(stamp, seen, planner, self._approach, plan, command)
        else:
            self._trajectory = None

        outlook = self._lookout.look(stamp, seen)
        command.reason = self._leaves_to_driver(stamp, seen, outlook, driving)
        if not driving:
            self._lane_change.offset = 0.0
        if command.reason:
            return command
        wish, constraint = self._next_speed(stamp, seen, planner, outlook)
        acceleration, constraint = barriers.actuate(seen.speed, wish, constraint)
        if (
            not driving
            and not seen.driverless
            and (constraint == INFEASIBLE or wish < 0 < seen.speed)
        ):
            command.reason = fleet.UNSAFE_TAKE_OVER  # only where the barriers can be kept
            return command
        self._driven_at = stamp
        command.active, command.acceleration, command.constraint = True, acceleration, constraint
        command.margin = barriers.margin(seen)
        command.planned_crossing = self._trajectory.crossing if self._trajectory else NO_TIME
        command.gives_way = seen.surveyed
        if outlook.offset or self._lane_change.offset:
            command.offset = self._lane_change.move_over(outlook.offset, seen.speed)
        command.keep_lane = not self._lane_change.allowed(seen, outlook.busy)
        return command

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
        if hand_over.may_hand_back(seen, barriers, held=bool(outlook.holds or lane.offset)):
            return fleet.HANDED_BACK
        if not driving and hand_over.better_moment_may_come(seen, barriers):
            return fleet.UNSAFE_TAKE_OVER
        return ""

    def _next_speed(
        self, now: float, seen: CavObservation, planner: Planner, outlook: Outlook
    ) -> tuple[float, str]:
        """The planner's wish, clipped by every barrier, and the one that bound it."""
        barriers, power = self._barriers, planner.power(seen)
        holds = outlook.holds + self._lane_change.holds(seen)
        gentle, cause = self._lane_change.speed(now, seen), fleet.LANE_CHANGE
        for hold in holds:
            if (bound := barriers.ease(seen, hold, planner.easing)) < gentle:
                gentle, cause = bound, hold.constraint
        wish = self._wish(now, seen, planner, power)
        if outlook.brisk:
            wish = max(wish, seen.speed + min(power, seen.max_acceleration) * self._dt)
        wish, constraint = barriers.admit(seen, wish, power)
        if gentle < wish:
            wish, constraint = gentle, cause
        for hold in holds:
            wish, constraint = barriers.hold(seen, wish, constraint, hold)
        for line, signal in self._signals(seen):
            if (wait := line.closed_for(now, signal, wish)) > TICK:
                wish, constraint = barriers.red_light(
                    signal.stop_distance, seen.speed, wish, constraint, wait
                )
        return wish, constraint

    def _signals(self, seen: CavObservation) -> list[tuple[StopLine, Signal]]:
        """The stop line that it plans for, and any other in sight, which it takes as it comes."""
        found, kept = [], {}
        # One who stands may seem to itself to be past a line that it has not crossed.
        nearest = -self._barriers.error if seen.speed < STANDING else 0.0
        if self._stop_line and nearest <= seen.stop_distance < inf:
            signal = Signal(seen.light, max(seen.stop_distance, 0.0), seen.speed, seen.speed_limit)
            found.append((self._stop_line, signal))
        for passage in seen.way:
            planned = abs(passage.distance - seen.stop_distance) < SAME_LINE
            if passage.rule in ("G", "g", "y", "r") and passage.distance >= nearest and not planned:
                line = self._later_lines.get(passage.path) or self._line_at(passage)
                kept[passage.path] = line
                distance = max(passage.distance, 0.0)
                found.append((line, Signal(passage.rule, distance, seen.speed, seen.speed_limit)))
        self._later_lines = kept
        return found

    def _line_at(self, passage: Passage) -> StopLine:
        if passage.junction < 0:
            return StopLine(None, self._barriers, None)
        approach = Approach(self._roadmap.junctions[passage.junction], passage.movement)
        return StopLine(approach, self._barriers, None)

    def _turn_to(self, seen: CavObservation, planner: Planner) -> None:
        """Begin an approach. A change of lane keeps the plan that was heard."""
        old = self._approach if self._heading[0] == seen.junction else None
        self._heading, self._approach = (seen.junction, seen.movement), None
        self._trajectory, self._planned_at = None, -inf
        if seen.junction >= 0 and seen.movement >= 0:
            self._approach = Approach(self._roadmap.junctions[seen.junction], seen.movement)
            self._approach.hear(old.plan if old else None)
        before = self._stop_line if old else None
        for passage in seen.way:
            if abs(passage.distance - seen.stop_distance) < SAME_LINE:
                before = self._later_lines.get(passage.path, before)
        self._stop_line = StopLine(self._approach, self._barriers, planner.green_margin)
        if before and seen.surveyed:
            self._stop_line.green_at = before.green_at

    def _replan(
        self,
        now: float,
        seen: CavObservation,
        planner: Planner,
        approach: Approach,
        plan: SignalPlan | None,
        command: CavCommand,
    ) -> None:
        """Plan again if the signals have changed their mind or the vehicle has strayed."""
        heard = plan is not None and plan.junction == seen.junction
        if heard:
            approach.hear(plan)
        if approach.plan is None or now - approach.plan.stamp > self._plan_life:
            if approach.plan:
                approach.hear(None)
            self._trajectory, self._planned_at = None, -inf
            return
        old = self._trajectory
        if old and now >= old.end:
            old = self._trajectory = None
        due = self._planned_at == -inf or (heard and planner.outdated(now, seen, approach, old))
        if old and not due and now - self._planned_at > REPLAN_GAP - TICK:
            due = abs(old.at(now)[0] - seen.stop_distance) > planner.tolerance
        if due:
            self._planned_at = now
            self._trajectory = new = planner.plan(now, seen, approach)
            if new:
                command.replanned = True
                command.plan_time, command.plan_distance, command.plan_speed = new.sample()

    def _wish(self, now: float, seen: CavObservation, planner: Planner, power: float) -> float:
        """The next speed that the vehicle would like, safety apart."""
        dt, speed, easing, trajectory = self._dt, seen.speed, planner.easing, self._trajectory
        if trajectory:
            error = trajectory.at(now)[1] - speed
            wish = trajectory.at(now + dt)[1] - error * (1 - min(SPEED_GAIN * dt, 1.0))
        else:
            wish = min(
                speed + min(power, SPEED_GAIN * (seen.speed_limit - speed) + 0.2) * dt,
                seen.speed_limit,
            )
            wish = max(wish, speed - easing * dt)
            if seen.stop_distance < 0:
                wish = min(wish, self._open_gap(seen))
            elif seen.light in ("r", "y") and not self._opens_in_time(now, seen):
                room = seen.stop_distance - self._short - self._barriers.slack(speed)
                if seen.light == "r" or self._barriers.can_halt(
                    room, speed, self._barriers.comfort
                ):
                    even = speed * speed / (2 * room) if room > 0 else easing
                    wish = min(wish, max(speed_to_stop(room, speed, easing, dt), speed - even * dt))
        if seen.next_limit_distance < inf:
            eased = speed_to_slow(seen.next_limit_distance, speed, seen.next_limit, easing, dt)
            wish = min(wish, max(eased, speed - easing * dt))
        steady, change = speed + seen.acceleration * dt, planner.jerk * dt * dt
        return max(min(wish, max(steady, speed) + change), min(steady, speed) - change, 0.0)

    def _opens_in_time(self, now: float, seen: CavObservation) -> bool:
        """Whether the promised green begins before the vehicle can get there."""
        start = self._approach.promise.start if self._approach else inf
        return now <= start + TICK and seen.speed * (start - now) < seen.stop_distance

    def _open_gap(self, seen: CavObservation) -> float:
        """Past the line, drop back to a gap at which the driver will not brake on taking over."""
        content = DRIVER_GAP * (seen.min_gap + seen.headway * seen.speed)
        if seen.leader_gap >= content or seen.driver_ready:
            return inf
        return max(seen.leader_speed - 1.0, seen.speed - OPENING * self._dt)
