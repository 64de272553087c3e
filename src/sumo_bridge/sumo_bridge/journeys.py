"""The vehicles that take advice: who they are, and the lengths of their detours."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from itertools import pairwise

from hier_common.population import follows_advice, is_cav
from sumo_bridge.demand_files import demand_elements
from sumo_bridge.world import World

LEAD = 1.0  # s before its departure that a vehicle asks, so that advice is in time
BATCH = 2.0  # s; those that depart this much later ask along with it


@dataclass(slots=True)
class Journey:
    """One vehicle's route as it was first, and as it is."""

    original: tuple[str, ...]
    route: tuple[str, ...]
    start: float = -1.0  # m along the first edge at departure; -1 until then
    asked: bool = False
    changes: int = 0


class Journeys:
    """Call `update` in every step."""

    def __init__(self, world: World) -> None:
        self._world = world
        self._waiting: list[tuple[float, str]] = []  # a heap, by departure time
        self._first = True
        self.advised: dict[str, Journey] = {}

    def update(self) -> list[str]:
        """Follow departures. Returns the vehicles that may now choose their first edge."""
        world, vehicles = self._world, self._world.sumo.vehicle
        for vehicle in world.departed:
            journey = self.advised.get(vehicle) or self._enrol(vehicle)
            if journey:
                journey.start = vehicles.getLanePosition(vehicle)
                self.charge(vehicle, journey)
        if not world.roadmap.node_trips:
            return []
        loaded = (vehicles if self._first else world.sumo.simulation).getLoadedIDList()
        self._first = False
        for vehicle in loaded:
            if vehicle not in world.trips and self._exists(vehicle) and self._enrol(vehicle):
                heappush(self._waiting, (world.time - vehicles.getDepartDelay(vehicle), vehicle))
        due = []
        if self._waiting and self._waiting[0][0] <= world.time + LEAD:
            while self._waiting and self._waiting[0][0] <= world.time + LEAD + BATCH:
                due.append(heappop(self._waiting)[1])
        return [v for v in due if v in self.advised and v not in world.trips and self._exists(v)]

    def length(self, route: Sequence[str]) -> float:
        """From the start of the first edge to the end of the last, m."""
        edges = self._world.roadmap.edges
        turns = sum(edges[edge].turns[following].length for edge, following in pairwise(route))
        return turns + sum(edges[edge].length for edge in route)

    def drivable(self, route: Sequence[str]) -> bool:
        """Whether a car can drive these edges in turn."""
        edges = self._world.roadmap.edges
        return all(edge in edges and edges[edge].lanes for edge in route) and all(
            following in edges[edge].turns for edge, following in pairwise(route)
        )

    def charge(self, vehicle: str, journey: Journey) -> None:
        """Record the length that SUMO would have reported, had the route not changed."""
        trip = self._world.trips.get(vehicle)
        if trip and journey.route == journey.original:
            trip.shortest_length = 0.0
        elif trip:
            last = self._world.roadmap.edges[journey.original[-1]].length
            ends = self._arrival_positions
            end = ends.get(vehicle) or ends.get(vehicle.rpartition(".")[0], "max")
            undriven = last - _position(end, last) + journey.start
            trip.shortest_length = max(0.0, self.length(journey.original) - undriven)

    @cached_property
    def _arrival_positions(self) -> dict[str, str]:
        if self._world.roadmap.node_trips:
            return {}
        found = (attributes for _, attributes in demand_elements(self._world.folder))
        return {each["id"]: each["arrivalPos"] for each in found if "arrivalPos" in each}

    def _exists(self, vehicle: str) -> bool:
        """SUMO discards some vehicles that it has loaded, such as those due before the start."""
        try:
            self._world.sumo.vehicle.getTypeID(vehicle)
        except self._world.sumo.TraCIException:
            return False
        return True

    def _enrol(self, vehicle: str) -> Journey | None:
        world, vehicles = self._world, self._world.sumo.vehicle
        kind = vehicles.getVehicleClass(vehicle)
        vehicle_type = vehicles.getTypeID(vehicle).removesuffix(f"@{vehicle}")
        listens = is_cav(world.settings, vehicle, vehicle_type, kind) or (
            kind == "passenger" and follows_advice(world.settings, vehicle)
        )
        if not listens or kind == "bus" or vehicle in world.robots:
            return None
        route = vehicles.getRoute(vehicle)
        if vehicles.getStops(vehicle) or vehicles.getVia(vehicle) or vehicles.getLine(vehicle):
            return None
        if len(set(route)) < len(route) or not self.drivable(route):  # a tour is no way from A to B
            return None
        journey = self.advised[vehicle] = Journey(route, route)
        return journey


def _position(text: str, length: float) -> float:
    """SUMO's arrivalPos, in m from the start of the edge; a random one counts as its mean."""
    try:
        position = float(text)
    except ValueError:
        return length if text == "max" else length / 2
    return max(0.0, length + position) if position < 0 else min(position, length)
