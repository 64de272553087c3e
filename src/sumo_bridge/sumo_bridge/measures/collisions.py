"""Collisions as SUMO reports them, each counted once, and the CAVs' part in them."""

from collections import Counter

from sumo_bridge.measures.events import LAYOUT_CONTACT
from sumo_bridge.measures.layout_contacts import drawn_too_close
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic
from sumo_bridge.vehicles.fleet import Fleet
from sumo_bridge.world.road_users import Collision, Vehicle

AT_REST = 0.001  # m/s


class Collisions:
    """Call `check` after each step."""

    def __init__(self, sim: Simulation, traffic: Traffic, fleet: Fleet) -> None:
        self._sim, self._traffic, self._fleet = sim, traffic, fleet
        self.counts = Counter(
            collisions=0,
            cav_collisions=0,
            collisions_with_cav=0,
            layout_contacts=0,
            cav_layout_contacts=0,
            cav_moving_contacts=0,
            cav_standing_hits=0,
        )
        self.events: list[tuple[str, tuple[str, ...]]] = []  # of the last step: what, and who
        self.standing_hits: Counter[str] = Counter()  # by cause
        self._touching: set[frozenset[str]] = set()

    def check(self) -> None:
        """Count the pairs that have come into contact in the step just made."""
        touching, self.events = set(), []
        for collision in self._sim.world.collisions:
            pair = frozenset((collision.collider, collision.victim))
            if pair not in self._touching and pair not in touching:
                self._count(collision)
            touching.add(pair)
        self._touching = touching

    def _count(self, collision: Collision) -> None:
        pair, trips = (collision.collider, collision.victim), self._traffic.trips
        inside = collision.in_junction
        # Inside a junction SUMO's choice of collider is arbitrary: either party counts.
        commanded = any(map(self._fleet.answers_for, pair if inside else pair[:1]))
        by_layout = inside and drawn_too_close(self._sim, pair)
        self.counts.update(
            collisions=1,
            cav_collisions=commanded,
            collisions_with_cav=any(vehicle in trips and trips[vehicle].cav for vehicle in pair),
            layout_contacts=by_layout,
            cav_layout_contacts=by_layout and commanded,
        )
        self.events.append((LAYOUT_CONTACT if by_layout else "collision", pair))
        vehicles = self._sim.world.vehicles
        cavs = [
            vehicles.get(name) or Vehicle(name) for name in pair if name in self._fleet.commanded
        ]
        if any(map(self._was_moving, cavs)):
            self.counts["cav_moving_contacts"] += 1
        elif cavs:
            self.counts["cav_standing_hits"] += 1
            self.standing_hits[self._cause(collision, cavs[0])] += 1

    def _was_moving(self, vehicle: Vehicle) -> bool:
        """At any moment of the last step. One that SUMO has taken off the road counts too."""
        before = vehicle.speed - vehicle.acceleration * self._sim.settings.sim.step
        return not vehicle.lane or max(before, vehicle.speed) > AT_REST

    def _cause(self, collision: Collision, cav: Vehicle) -> str:
        """How a CAV that stood came to be hit."""
        name = collision.victim if collision.collider == cav.name else collision.collider
        if name not in self._sim.world.vehicles:
            return "by_a_pedestrian"
        if collision.in_junction:
            return "inside_a_node"
        return "from_behind" if name == collision.collider else "cut_in"
