"""Following a CAV closely, for as long as its beacons are heard."""

from math import inf

from hier_common.messages.fleet import CavObservation
from hier_common.sequencer import TICK
from hier_common.settings import Settings

FRESH = 1.0  # s, the oldest beacon that keeps a platoon together
FALL_BACK = 4.0  # s over which the gap is opened again
DISBAND = 40.0  # m past the stop line, so that the driver gets the gap that it is used to


class Platoon:
    """One CAV's. `closeness` is 0 at its own headway, and 1 at the platoon's."""

    def __init__(self, settings: Settings) -> None:
        self._everywhere, self._dt = settings.cav.everywhere, settings.sim.step
        self.closeness = 0.0

    def update(self, seen: CavObservation) -> float:
        """Call in each step. Behind a leader that it has never heard, it falls back at once."""
        leaving = seen.stop_distance < -DISBAND and not self._everywhere
        if seen.leader_heard == inf:
            self.closeness = 0.0
        elif seen.leader_heard <= FRESH + TICK and not leaving:
            self.closeness = 1.0
        else:
            self.closeness = max(self.closeness - self._dt / FALL_BACK, 0.0)
        return self.closeness
