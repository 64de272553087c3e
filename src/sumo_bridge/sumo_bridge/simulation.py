"""The running SUMO simulation, its clock, and the picture of its last step."""

from typing import Any

from hier_common.roadmap import RoadMap
from hier_common.settings import Settings
from sumo_bridge.world.libsumo_direct import without_wrappers
from sumo_bridge.world.questions import Questions
from sumo_bridge.world.reader import WorldReader
from sumo_bridge.world.world import World


class Simulation:
    """Every part of the plant may read `world` and `ask`. `sumo` is for the actuators alone."""

    def __init__(self, sumo: Any, settings: Settings, roadmap: RoadMap) -> None:
        self.sumo = without_wrappers(sumo)  # as the libsumo or the traci module
        self.settings = settings
        self.roadmap = roadmap
        self.time: float = round(sumo.simulation.getTime(), 3)
        self.steps = 0
        self.at_decision = True  # whether the junctions decide in this step
        self._decision_steps = settings.decision_steps
        self.world = World(roadmap, settings.cav.indicators)
        self.reader = WorldReader(self.sumo, self.world, settings)
        self.ask = Questions(self.sumo)

    def step(self) -> None:
        """Simulate one step. Call `read` next."""
        self.sumo.simulationStep()
        self.steps += 1
        self.at_decision = self.steps % self._decision_steps == 0
        self.time = round(self.sumo.simulation.getTime(), 3)

    def read(self) -> None:
        """Bring the world up to date."""
        self.reader.read(self.steps)
