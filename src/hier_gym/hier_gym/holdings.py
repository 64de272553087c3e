"""What an environment holds outside Python: its temporary folder, and its SUMO."""

import logging
import os

from hier_gym.plants import ONE_PER_PROCESS, ChildPlant, LocalPlant, sumo_is_taken
from hier_gym.stage import Stage

log = logging.getLogger(__name__)


class Holdings:
    """Apart from the environment, so that they can be released once that has been dropped."""

    def __init__(self, stage: Stage) -> None:
        self._stage, self._owner = stage, os.getpid()
        self.plant: LocalPlant | ChildPlant = LocalPlant()

    def free_plant(self) -> None:
        """End the last episode, and make `plant` one that can run the next."""
        self.plant.abandon()
        if isinstance(self.plant, ChildPlant) and self.plant.alive:
            return
        self.plant = LocalPlant()
        if sumo_is_taken():
            log.warning(
                "%s, and this process has one. So this environment runs its SUMO in a child "
                "process, which is slower. For speed, give each environment a process of its "
                "own, as gymnasium.vector.AsyncVectorEnv does, or close the other one first.",
                ONE_PER_PROCESS,
            )
            self.plant = ChildPlant()

    @property
    def are_ours(self) -> bool:
        """False in a forked process, whose parent still uses them."""
        return os.getpid() == self._owner

    def release(self) -> None:
        """End SUMO, and delete the folder."""
        if self.are_ours:
            self.plant.close()
            self._stage.remove()
