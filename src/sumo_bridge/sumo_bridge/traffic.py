"""Who is on the road."""

from collections.abc import Iterable
from dataclasses import dataclass

from hier_common.population import is_cav
from sumo_bridge.simulation import Simulation


def shadow_of(robot: str) -> str:
    """The vehicle that holds a robot's old lane while it changes. It is seen, but makes no trip."""
    return f"{robot}.shadow"


@dataclass(slots=True)
class Trip:
    """What is known of a vehicle from its departure on."""

    origin: str
    destination: str
    cav: bool
    vehicle_class: str
    route: tuple[str, ...]  # as it departed; dropped once it has arrived


class Traffic:
    """Follows departures and arrivals. Only `update` changes it."""

    def __init__(self, sim: Simulation, robots: Iterable[str] = ()) -> None:
        self._sim = sim
        self.robots = frozenset(robots)  # CAVs whose motion comes from outside
        self.shadows = frozenset(map(shadow_of, self.robots))
        self.departed: tuple[str, ...] = ()  # in this step
        self.arrived: tuple[str, ...] = ()
        self.trips: dict[str, Trip] = {}  # of the running and the just arrived
        self.cavs: set[str] = set()  # running
        self.departures = self.arrivals = self.vehicle_steps = 0  # so far
        self._ended: dict[str, Trip] = {}
        self.departed = sim.world.departed
        self.from_state = frozenset(self.departed)  # those that a saved state has put on the road
        self._admit()

    @property
    def running(self) -> int:
        """The number of vehicles in the network."""
        return self.departures - self.arrivals

    def all_trips(self) -> dict[str, Trip]:
        """Every trip that has begun."""
        return self._ended | self.trips

    def update(self) -> None:
        """Take the departures and arrivals of the step just made."""
        for vehicle in self.arrived:
            self._ended[vehicle] = trip = self.trips.pop(vehicle)
            trip.route = ()
        self.departed, self.arrived = self._sim.world.departed, self._sim.world.arrived
        if self.shadows:
            self.departed = tuple(name for name in self.departed if name not in self.shadows)
            self.arrived = tuple(name for name in self.arrived if name not in self.shadows)
        self._admit()
        self.cavs.difference_update(self.arrived)
        self.arrivals += len(self.arrived)
        self.vehicle_steps += self.running

    def _admit(self) -> None:
        for vehicle in self.departed:
            self.trips[vehicle] = trip = self._trip_of(vehicle)
            if trip.cav:
                self.cavs.add(vehicle)
        self.departures += len(self.departed)

    def _trip_of(self, vehicle: str) -> Trip:
        sim, body = self._sim, self._sim.world.vehicles[vehicle]
        route, kind = body.route, body.kind
        # A vehicle with a parameter of its own has a type of its own, called type@vehicle.
        vehicle_type = body.type.removesuffix(f"@{vehicle}")
        first, last = sim.roadmap.edges.get(route[0]), sim.roadmap.edges.get(route[-1])
        return Trip(
            origin=first.source if first else route[0],
            destination=last.target if last else route[-1],
            cav=vehicle in self.robots or is_cav(sim.settings, vehicle, vehicle_type, kind),
            vehicle_class=kind,
            route=route,
        )
