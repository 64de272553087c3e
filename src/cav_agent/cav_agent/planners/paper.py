"""The paper's planner: the earliest lawful crossing time, and the least effort to meet it."""

from math import inf

from cav_agent.approach import Approach
from cav_agent.base import Planner
from cav_agent.kinematics import time_to_cover
from cav_agent.planners import energy
from cav_agent.planners.prediction import last_crossing
from cav_agent.trajectory import Trajectory
from hier_common.messages.fleet import CavObservation
from hier_common.settings import Settings

POWER = 5.0  # m/s², the paper's u_max
GREEN_MARGIN = 1.0  # s
MOVED = 0.5  # s; a green that moves by less than this triggers no replan


class PaperPlanner(Planner):
    """Crosses at the first green moment that the limits and the vehicle in front allow."""

    green_margin = GREEN_MARGIN
    easing = 3.0

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._solve = energy.optimal_arcs
        if settings.cav.solver == "cvxpy":
            from cav_agent.planners import reference

            self._solve = reference.optimal_arcs
        self._ready = -inf  # when it could cross, signals apart
        self._greens: list[tuple[float, float]] | None = None

    def power(self, seen: CavObservation) -> float:
        return POWER

    def plan(self, now: float, seen: CavObservation, approach: Approach) -> Trajectory | None:
        distance, speed, limit = seen.stop_distance, seen.speed, seen.speed_limit
        turn_loss = max(limit - approach.movement.speed, 0.0) ** 2 / (2 * self.easing * limit)
        self._ready = now + time_to_cover(distance, speed, POWER, limit)
        self._greens = approach.greens
        if approach.plan and (ahead := approach.ahead(seen)):
            drivers = self.settings.drivers
            before = last_crossing(ahead, approach.greens, approach.plan.stamp, limit, drivers)
            self._ready = max(self._ready, before + seen.headway)
        crossing = approach.green_from(self._ready, GREEN_MARGIN)
        if crossing == inf or crossing <= now:
            return None
        if crossing == self._ready and speed > approach.movement.speed:
            slowed = approach.green_from(crossing + turn_loss, GREEN_MARGIN)
            if slowed > crossing + turn_loss:  # slowing for the turn would miss this green
                self._ready, crossing = crossing + turn_loss, slowed
                if crossing == inf:
                    return None
        time, cav = crossing - now, self.settings.cav
        waits = 3 * distance < speed * time
        goal = max(distance - cav.stop_short, 0.0) if waits else distance
        arcs = self._solve(goal, speed, time, limit, cav.max_braking, POWER)
        return Trajectory(now, distance, speed, arcs, crossing)

    def outdated(
        self, now: float, seen: CavObservation, approach: Approach, trajectory: Trajectory | None
    ) -> bool:
        if trajectory is None:
            return approach.greens != self._greens
        return abs(approach.green_from(self._ready, GREEN_MARGIN) - trajectory.crossing) > MOVED
