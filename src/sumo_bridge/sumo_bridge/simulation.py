"""The running SUMO simulation, and its clock."""

from typing import Any

from hier_common.roadmap import RoadMap
from hier_common.settings import Settings
from sumo_bridge.readings import Readings, without_wrappers


class Simulation:
    """Every part of the plant may read this. Only `step` changes it."""

    def __init__(self, sumo: Any, settings: Settings, roadmap: RoadMap) -> None:
        self.sumo = without_wrappers(sumo)  # as the libsumo or the traci module
        self.readings = Readings(self.sumo)
        self.settings = settings
        self.roadmap = roadmap
        self.time: float = round(sumo.simulation.getTime(), 3)
        self.steps = 0
        self.at_decision = True  # whether the junctions decide in this step
        self._decision_steps = settings.decision_steps

    def step(self) -> None:
        """Simulate one step."""
        self.sumo.simulationStep()
        self.readings.forget()
        self.steps += 1
        self.at_decision = self.steps % self._decision_steps == 0
        self.time = round(self.sumo.simulation.getTime(), 3)
