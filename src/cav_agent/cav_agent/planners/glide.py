"""Our planner: lose time by coasting, and be at speed on the line as green begins."""

from math import inf

from cav_agent.approach import Approach
from cav_agent.base import Planner
from cav_agent.kinematics import time_to_cover
from cav_agent.planners import profiles
from cav_agent.trajectory import Trajectory
from hier_common.messages.fleet import CavObservation
from hier_common.settings import Settings

MOVED = 0.4  # s; a green that moves by less than this triggers no replan
LATE = 0.1  # s after the start of green, so that the red-light barrier stays slack
WAVE = 1.0  # s between the starts of two vehicles in a queue
FLYING = 1.5  # s that a queue gains when a CAV leads it with a run-up
YELLOW_USED = 1.0  # s


class GlidePlanner(Planner):
    """Slows no sooner and no more than it must, since the junction serves whoever can arrive."""

    gain = 0.5
    easing = profiles.EASING
    jerk = 3.0
    tolerance = 4.0

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._release = inf

    def outdated(
        self, now: float, seen: CavObservation, approach: Approach, trajectory: Trajectory | None
    ) -> bool:
        release = self._slot(now, seen, approach)[0]
        if trajectory is None:
            return release < inf
        return abs(max(release, now) - max(self._release, now)) > MOVED

    def plan(self, now: float, seen: CavObservation, approach: Approach) -> Trajectory | None:
        self._release, opening, place = self._slot(now, seen, approach)
        if opening == inf:
            return None
        distance, speed, limit = seen.stop_distance, seen.speed, seen.speed_limit
        turn, settings = min(limit, approach.movement.speed), self.settings
        free = profiles.unhindered(
            distance, speed, limit, turn, seen.max_acceleration, settings.cav.coast
        )
        soonest = now + sum(arc[0] for arc in free)
        crossing = max(soonest, opening + LATE + place * settings.signals.saturation_headway)
        arcs = None
        if self._release > now and (place or soonest < crossing):
            room = distance - settings.cav.stop_short - settings.cav.margin
            room -= 2 * settings.cav.sensor_noise
            room = max(room - place * (settings.drivers.length + seen.min_gap), 0.0)
            arcs = profiles.delayed(room, speed, self._release - now, limit, turn, place > 0)
        return Trajectory(now, distance, speed, arcs or free, crossing)

    def _slot(
        self, now: float, seen: CavObservation, approach: Approach
    ) -> tuple[float, float, int]:
        """When its place in the queue will move, when its green starts, and that place."""
        if not approach.greens or approach.plan is None:
            return inf, inf, 0
        limit, power = seen.speed_limit, seen.max_acceleration
        headway, stamp = self.settings.signals.saturation_headway, approach.plan.stamp
        free = now + time_to_cover(seen.stop_distance, seen.speed, power, limit)
        start, end = approach.greens[0]
        if start <= now and free <= end + YELLOW_USED:
            return -inf, start, 0
        ahead = approach.ahead(seen)
        arrivals = [stamp + time_to_cover(d, v, power, limit) for d, v, _ in ahead]
        arrivals.append(free)
        served = 0
        for start, end in approach.greens:
            time, place = start - headway, 0
            while (time := max(time + headway, arrivals[served])) <= end + YELLOW_USED:
                if served == len(ahead):
                    led = place and ahead[served - place].planned_crossing >= 0
                    return start + LATE + place * WAVE - (FLYING if led else 0.0), start, place
                served, place = served + 1, place + 1
        return inf, inf, 0
