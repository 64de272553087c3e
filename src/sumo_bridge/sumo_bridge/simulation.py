"""The running SUMO simulation, and its clock."""

from collections.abc import Callable
from typing import Any

from hier_common.roadmap import RoadMap
from hier_common.settings import Settings


class Simulation:
    """Every part of the plant may read this. Only `step` changes it."""

    def __init__(self, sumo: Any, settings: Settings, roadmap: RoadMap) -> None:
        self.sumo = sumo  # the libsumo or the traci module
        self.settings = settings
        self.roadmap = roadmap
        self.time: float = round(sumo.simulation.getTime(), 3)
        self.steps = 0
        self.at_decision = True  # whether the junctions decide in this step
        self._decision_steps = settings.decision_steps

    def getter(self, domain: str, name: str) -> Callable[[str], Any]:
        """`sumo.domain.name` for a hot loop: under libsumo, the function that it only wraps."""
        compiled = getattr(getattr(self.sumo, "_libsumo", None), f"{domain}_{name}", None)
        found: Callable[[str], Any] = compiled or getattr(getattr(self.sumo, domain), name)
        return found

    def step(self) -> None:
        """Simulate one step."""
        self.sumo.simulationStep()
        self.steps += 1
        self.at_decision = self.steps % self._decision_steps == 0
        self.time = round(self.sumo.simulation.getTime(), 3)
