"""Collisions as SUMO reports them, each counted once, and the CAVs' part in them."""

from collections import Counter
from collections.abc import Set

from sumo_bridge.simulation import Simulation


class Collisions:
    """Call `check` after each step."""

    def __init__(self, sim: Simulation, commanded: Set[str]) -> None:
        self._sim, self._commanded = sim, commanded
        self.counts = Counter(collisions=0, cav_collisions=0)
        self.events: list[tuple[str, tuple[str, ...]]] = []  # of the last step: what, and who
        self._touching: set[frozenset[str]] = set()

    def check(self) -> None:
        """Count the pairs that have come into contact in the step just made."""
        touching, self.events = set(), []
        for collision in self._sim.sumo.simulation.getCollisions():
            pair = frozenset((collision.collider, collision.victim))
            if pair not in self._touching and pair not in touching:
                self.counts["collisions"] += 1
                self.events.append(("collision", (collision.collider, collision.victim)))
                # Inside a junction SUMO's choice of collider is arbitrary: either party counts.
                blamed = pair if collision.type == "junction" else {collision.collider}
                self.counts["cav_collisions"] += not self._commanded.isdisjoint(blamed)
            touching.add(pair)
        self._touching = touching
