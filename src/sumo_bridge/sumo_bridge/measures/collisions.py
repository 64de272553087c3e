"""Collisions as SUMO reports them, each counted once, and the CAVs' part in them."""

from collections import Counter

from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic
from sumo_bridge.vehicles.fleet import Fleet


class Collisions:
    """Call `check` after each step."""

    def __init__(self, sim: Simulation, traffic: Traffic, fleet: Fleet) -> None:
        self._sim, self._traffic, self._fleet = sim, traffic, fleet
        self.counts = Counter(collisions=0, cav_collisions=0, collisions_with_cav=0)
        self.events: list[tuple[str, tuple[str, ...]]] = []  # of the last step: what, and who
        self._touching: set[frozenset[str]] = set()

    def check(self) -> None:
        """Count the pairs that have come into contact in the step just made."""
        touching, trips, self.events = set(), self._traffic.trips, []
        for collision in self._sim.sumo.simulation.getCollisions():
            pair = frozenset((collision.collider, collision.victim))
            if pair not in self._touching and pair not in touching:
                # Inside a junction SUMO's choice of collider is arbitrary: either party counts.
                blamed = pair if collision.type == "junction" else {collision.collider}
                self.counts["collisions"] += 1
                self.counts["cav_collisions"] += any(map(self._fleet.answers_for, blamed))
                self.counts["collisions_with_cav"] += any(v in trips and trips[v].cav for v in pair)
                self.events.append(("collision", (collision.collider, collision.victim)))
            touching.add(pair)
        self._touching = touching
