"""The paper's tracking problem as a safety filter: a quadratic programme, solved with cvxpy.

    PYTHONPATH=examples hier run small --duration 60 --set cav.filter=qp_filter:TrackingQp

It drives as hier's own filter does, only more slowly. Change the cost or the barrier to study them.
"""

from math import exp, inf

import cvxpy as cp

from cav_agent.rules import Bound
from cav_agent.safety_filter import SafetyFilter
from hier_common.messages.fleet import CavObservation

GAIN = 0.5  # 1/s, the paper's κ, as the planner `glide` has it


class TrackingQp(SafetyFilter):
    """The least change to the wish that keeps the paper's barrier, and hier's other bounds."""

    def filter(self, seen: CavObservation, wish: float, bounds: list[Bound]) -> float:
        """Brakes fully where no acceleration meets the constraints."""
        dt, braking = self.settings.sim.step, self.settings.cav.max_braking
        u = cp.Variable()
        speed = seen.speed + u * dt
        constraints = [u >= -braking, speed >= 0, *(speed <= bound.speed for bound in bounds)]
        if seen.leader_gap < inf:
            h = seen.leader_gap - seen.min_gap - seen.headway * seen.speed
            gap = seen.leader_gap + (seen.leader_speed - (seen.speed + speed) / 2) * dt
            constraints.append(gap - seen.min_gap - seen.headway * speed >= exp(-GAIN * dt) * h)
        cp.Problem(cp.Minimize(cp.square(u - wish)), constraints).solve(solver=cp.CLARABEL)
        return -braking if u.value is None else float(u.value)
