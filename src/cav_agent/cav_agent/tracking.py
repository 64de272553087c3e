"""What a CAV would like to do, safety apart: keep its plan fresh, and follow it."""

from math import inf

from cav_agent.approach import Approach
from cav_agent.barriers import Barriers
from cav_agent.base import Planner
from cav_agent.kinematics import speed_to_slow, speed_to_stop
from cav_agent.trajectory import Trajectory
from hier_common.messages.fleet import CavObservation
from hier_common.messages.signals import SignalPlan
from hier_common.sequencer import TICK
from hier_common.settings import Settings

SPEED_GAIN = 1.0  # 1/s, on the error from the reference speed
REPLAN_GAP = 1.0  # s, at least, between replans for tracking error
OPENING = 0.4  # m/s², the braking that opens the gap for the driver past the junction
DRIVER_GAP = 1.7  # the gap that a driver is content with at speed, in safe gaps


class Tracking:
    """Without a trajectory, the CAV drives by sight."""

    def __init__(self, planner: Planner, barriers: Barriers, settings: Settings) -> None:
        self._planner, self._barriers, self._dt = planner, barriers, settings.sim.step
        self._plan_life = settings.signals.period + settings.cav.plan_timeout
        self._error_kept = 1 - min(SPEED_GAIN * self._dt, 1.0)
        self.approach: Approach | None = None
        self.trajectory: Trajectory | None = None
        self._planned_at = -inf

    def begin(self, approach: Approach | None) -> None:
        """Head for another stop line, or for none."""
        self.approach, self.trajectory, self._planned_at = approach, None, -inf

    def replan(self, now: float, seen: CavObservation, plan: SignalPlan | None) -> bool:
        """Plan again if the signals have changed their mind or the vehicle has strayed.

        Returns whether there is a new trajectory.
        """
        planner, approach = self._planner, self.approach
        if not (approach and 0 <= seen.stop_distance < inf):
            self.trajectory = None
            return False
        if heard := plan is not None and plan.junction == seen.junction:
            approach.hear(plan)
        if approach.plan is None or now - approach.plan.stamp > self._plan_life:
            if approach.plan:
                approach.hear(None)
            self.begin(approach)
            return False
        old = self.trajectory
        if old and now >= old.end:
            old = self.trajectory = None
        due = planner.every_step or self._planned_at == -inf
        due = due or (heard and planner.outdated(now, seen, approach, old))
        if old and not due and now - self._planned_at > REPLAN_GAP - TICK:
            due = abs(old.at(now)[0] - seen.stop_distance) > planner.tolerance
        if due:
            self._planned_at, self.trajectory = now, planner.plan(now, seen, approach)
        return due and self.trajectory is not None

    def wish(self, now: float, seen: CavObservation, power: float) -> float:
        """The next speed."""
        dt, speed, easing = self._dt, seen.speed, self._planner.easing
        if trajectory := self.trajectory:
            wish = trajectory.at(now + dt)[1] - (trajectory.at(now)[1] - speed) * self._error_kept
        else:
            wish = self._by_sight(now, seen, power)
        if seen.next_limit_distance < inf:
            eased = speed_to_slow(seen.next_limit_distance, speed, seen.next_limit, easing, dt)
            if eased < wish:
                wish = min(wish, max(eased, speed - easing * dt))
        steady, change = speed + seen.acceleration * dt, self._planner.jerk * dt * dt
        low, high = (steady, speed) if steady < speed else (speed, steady)
        return max(min(wish, high + change), low - change, 0.0)

    def _by_sight(self, now: float, seen: CavObservation, power: float) -> float:
        dt, speed, easing, barriers = self._dt, seen.speed, self._planner.easing, self._barriers
        push = min(power, SPEED_GAIN * (seen.speed_limit - speed) + 0.2)
        wish = max(min(speed + push * dt, seen.speed_limit), speed - easing * dt)
        if seen.stop_distance < 0:
            return min(wish, self._open_gap(seen))
        if seen.light in ("r", "y") and not self._opens_in_time(now, seen):
            room = seen.stop_distance - barriers.stop_short - barriers.slack(speed)
            if seen.light == "r" or barriers.can_halt(room, speed, barriers.comfort):
                even = speed * speed / (2 * room) if room > 0 else easing
                return min(wish, max(speed_to_stop(room, speed, easing, dt), speed - even * dt))
        return wish

    def _opens_in_time(self, now: float, seen: CavObservation) -> bool:
        """Whether the promised green begins before the vehicle can get there."""
        start = self.approach.promise.start if self.approach else inf
        return now <= start + TICK and seen.speed * (start - now) < seen.stop_distance

    def _open_gap(self, seen: CavObservation) -> float:
        """Past the line, drop back to a gap at which the driver will not brake on taking over."""
        content = DRIVER_GAP * (seen.min_gap + seen.headway * seen.speed)
        if seen.leader_gap >= content or seen.driver_ready:
            return inf
        return max(seen.leader_speed - 1.0, seen.speed - OPENING * self._dt)
