"""What a trajectory planner is: one class with one method that must be written."""

from abc import ABC, abstractmethod

from cav_agent.approach import Approach
from cav_agent.trajectory import Trajectory
from hier_common.messages.fleet import CavObservation
from hier_common.settings import Settings


class Planner(ABC):
    """Plans one CAV's way to the stop line. The agent tracks the plan and keeps the CAV safe."""

    gain = 0.3  # 1/s, how fast the margin to the leader may shrink
    tolerance = 2.0  # m, the tracking error that triggers a replan
    easing = 2.0  # m/s², braking for a turn or for a light that has no plan
    jerk = 1e3  # m/s³, the fastest change of acceleration; the barriers may exceed it
    green_margin: float | None = None  # s; if given, cross this long before a known end of green
    every_step = False  # plan afresh in each step, as model-predictive control does

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def power(self, seen: CavObservation) -> float:
        """The greatest acceleration to use."""
        return seen.max_acceleration

    @abstractmethod
    def plan(self, now: float, seen: CavObservation, approach: Approach) -> Trajectory | None:
        """A trajectory to the line, or None to drive by sight. `approach.plan` is fresh."""

    def outdated(
        self, now: float, seen: CavObservation, approach: Approach, trajectory: Trajectory | None
    ) -> bool:
        """Whether a signal plan that has just come in calls for a new trajectory."""
        return trajectory is None or approach.green_from(trajectory.crossing) > trajectory.crossing
