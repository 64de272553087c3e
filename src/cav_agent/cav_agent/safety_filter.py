"""What a safety filter is: the last word on a CAV's acceleration."""

from abc import ABC, abstractmethod

from cav_agent.rules import Bound
from hier_common.messages.fleet import CavObservation
from hier_common.settings import Settings


class SafetyFilter(ABC):
    """One for each CAV. hier holds its answer to what the vehicle can do, and to nothing else."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    @abstractmethod
    def filter(self, seen: CavObservation, wish: float, bounds: list[Bound]) -> float:
        """The acceleration for this step, in m/s², as is `wish`.

        Each of hier's `bounds` has the greatest `speed` that it allows at the end of the step,
        and a `rule`, with its `name` and its kind of `constraint`.
        """


class LowestBound(SafetyFilter):
    """Ours: the acceleration nearest to the wish that keeps every bound."""

    def filter(self, seen: CavObservation, wish: float, bounds: list[Bound]) -> float:
        return min(wish, (min(bounds).speed - seen.speed) / self.settings.sim.step)
