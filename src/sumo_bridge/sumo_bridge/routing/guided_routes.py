"""The vehicles whose routes may change: who they are, and the lengths of their detours."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache
from heapq import heappop, heappush
from itertools import pairwise
from typing import Any

from hier_common.population import is_cav
from hier_common.run_folder import RunFolder
from sumo_bridge.routing.compliance import Driver, Offer, driver_class
from sumo_bridge.simulation import Simulation
from sumo_bridge.sumo_inputs import demand_elements
from sumo_bridge.traffic import Traffic

LEAD = 1.0  # s before its departure that a vehicle asks, so that advice is in time
KEPT = 8192  # routes whose length is remembered
BATCH = 2.0  # s; those that depart this much later ask along with it


@dataclass(slots=True)
class GuidedRoute:
    """One vehicle's route as it was first, and as it is."""

    original: tuple[str, ...]
    route: tuple[str, ...]
    start: float = -1.0  # m along the first edge at departure; -1 until then
    departed: float = 0.0  # when
    asked: bool = False
    changes: int = 0
    kind: str = "passenger"  # SUMO's class
    human: bool = False


class GuidedRoutes:
    """Call `update` in every step."""

    def __init__(self, sim: Simulation, traffic: Traffic, folder: RunFolder) -> None:
        self._sim, self._traffic, self._folder = sim, traffic, folder
        settings = sim.settings
        listeners = settings.demand.cav_share or settings.demand.cav_types
        self._driver: Driver = driver_class(settings)(settings)
        own_drivers = ":" in settings.routing.driver  # they may listen at any compliance
        self.active = settings.routing.router != "shortest" and bool(
            listeners or settings.routing.compliance or own_drivers
        )
        self.diversions = {incident.edge for incident in settings.incidents if incident.closed}
        self.advised: dict[str, GuidedRoute] = {}
        self.shortest_lengths: dict[str, float] = {}  # m, of the first route of each that left it
        self._others: dict[str, GuidedRoute] = {}  # unadvised, but a closed road may divert them
        self._waiting: list[tuple[float, str]] = []  # a heap, by departure time
        self._ever_advised: set[str] = set()  # of those that have departed
        self._declined: Counter[str] = Counter()
        self._rerouted = self._changes = 0
        self._longest_detour = 0.0
        self.length = lru_cache(maxsize=KEPT)(self._length)
        self.drivable = lru_cache(maxsize=KEPT)(self._drivable)

    def update(self) -> list[str]:
        """Follow departures. Returns the vehicles that are about to depart, and may ask already."""
        sim, ask = self._sim, self._sim.ask
        for vehicle in self._traffic.departed:
            if guided := self._find(vehicle) or self._enrol(vehicle):
                guided.start, guided.departed = ask.progress(vehicle)[1], sim.time
                guided.route = self._traffic.trips[vehicle].route
                # SUMO routes a <trip> again as it departs; that is no detour, but a diversion is.
                settled = sim.roadmap.node_trips or guided.asked
                if not (settled or self.diversions.intersection(guided.original)):
                    guided.original = guided.route
                self.charge(vehicle, guided)
                if vehicle in self.advised:
                    self._ever_advised.add(vehicle)
        for vehicle in ask.loaded(first_step=not sim.steps):
            if vehicle not in self._traffic.trips and ask.exists(vehicle):
                self._enrol(vehicle)
                if vehicle in self.advised and self._keeps_early_advice(vehicle):
                    heappush(self._waiting, (sim.time - ask.depart_delay(vehicle), vehicle))
        due = []
        if self._waiting and self._waiting[0][0] <= sim.time + LEAD:
            while self._waiting and self._waiting[0][0] <= sim.time + LEAD + BATCH:
                due.append(heappop(self._waiting)[1])
        return [
            v for v in due if v in self.advised and v not in self._traffic.trips and ask.exists(v)
        ]

    def end(self, vehicle: str) -> tuple[str, ...]:
        """Forget a vehicle that has arrived. Returns the route that it drove."""
        guided = self.advised.pop(vehicle, None) or self._others.pop(vehicle, None)
        if guided is None:
            return self._traffic.trips[vehicle].route
        self._rerouted += guided.route != guided.original
        self._changes += guided.changes
        self._longest_detour = max(self._longest_detour, self._detour(guided))
        return guided.route

    def accepts(self, vehicle: str, route: tuple[str, ...]) -> bool:
        """Whether the driver agrees to a drivable route."""
        guided = self.advised[vehicle]
        if not guided.human:
            return True
        times = map(self._free_time, (guided.original, guided.route, route))
        if self._driver.accepts(Offer(vehicle, guided.route, route, *times)):
            return True
        self._declined[vehicle] += 1
        return False

    def columns(self, vehicle: str) -> dict[str, Any]:
        """For trips.csv."""
        advised = vehicle in self._ever_advised
        return {
            "advised": advised,
            "followed": advised and vehicle not in self._declined,
            "rerouted": vehicle in self.shortest_lengths,
        }

    def notice_changes(self) -> None:
        """Catch up with the routes that SUMO itself has changed."""
        for vehicle, guided in self._running():
            route = self._sim.ask.route(vehicle)
            if route != guided.route:
                guided.changes += 1
                guided.route = route
            self.charge(vehicle, guided)

    def figures(self) -> dict[str, Any]:
        """For the summary."""
        running = [guided for _, guided in self._running()]
        return {
            "rerouted_vehicles": self._rerouted + sum(j.route != j.original for j in running),
            "route_changes": self._changes + sum(j.changes for j in running),
            "longest_detour": round(max([self._longest_detour, *map(self._detour, running)]), 4),
            "advised_vehicles": len(self._ever_advised),
            "declined_advice": self._declined.total(),
        }

    def _free_time(self, route: tuple[str, ...]) -> float:
        edges = self._sim.roadmap.edges
        turns = (edges[edge].turns[following] for edge, following in pairwise(route))
        along = sum(edges[edge].length / edges[edge].speed for edge in route)
        return along + sum(turn.length / turn.speed for turn in turns)

    def _length(self, route: tuple[str, ...]) -> float:
        """From the start of the first edge to the end of the last, m."""
        edges = self._sim.roadmap.edges
        turns = sum(edges[edge].turns[following].length for edge, following in pairwise(route))
        return turns + sum(edges[edge].length for edge in route)

    def _drivable(self, route: tuple[str, ...]) -> bool:
        """Whether a car can drive these edges in turn."""
        edges = self._sim.roadmap.edges
        return all(edge in edges and edges[edge].lanes for edge in route) and all(
            following in edges[edge].turns for edge, following in pairwise(route)
        )

    def charge(self, vehicle: str, guided: GuidedRoute) -> None:
        """Record the length that SUMO would have reported, had the route not changed."""
        if vehicle not in self._traffic.trips:
            return
        if guided.route == guided.original:
            self.shortest_lengths.pop(vehicle, None)
        else:
            last = self._sim.roadmap.edges[guided.original[-1]].length
            ends = self._arrival_positions
            end = ends.get(vehicle) or ends.get(vehicle.rpartition(".")[0], "max")
            undriven = last - _position(end, last) + guided.start
            self.shortest_lengths[vehicle] = max(0.0, self.length(guided.original) - undriven)

    @cached_property
    def _arrival_positions(self) -> dict[str, str]:
        if self._sim.roadmap.node_trips:
            return {}
        found = (attributes for _, attributes in demand_elements(self._folder))
        return {each["id"]: each["arrivalPos"] for each in found if "arrivalPos" in each}

    def _keeps_early_advice(self, vehicle: str) -> bool:
        """Asking before it departs lets a vehicle enter in the lane for its first turn."""
        sim = self._sim
        if sim.roadmap.node_trips:
            return True
        return sim.settings.routing.router != "device" and not sim.ask.reroutes_itself(vehicle)

    def _find(self, vehicle: str) -> GuidedRoute | None:
        return self.advised.get(vehicle) or self._others.get(vehicle)

    def _running(self) -> list[tuple[str, GuidedRoute]]:
        known = *self.advised.items(), *self._others.items()
        return [(vehicle, guided) for vehicle, guided in known if guided.start >= 0]

    def _detour(self, guided: GuidedRoute) -> float:
        if guided.route == guided.original or not self.drivable(guided.route):
            return 0.0
        return self.length(guided.route) / self.length(guided.original) - 1

    def _enrol(self, vehicle: str) -> GuidedRoute | None:
        if vehicle in self._traffic.from_state:  # SUMO may not know how far it has come
            return None
        kind, vehicle_type = self._sim.ask.class_and_type(vehicle)
        cav = is_cav(self._sim.settings, vehicle, vehicle_type.removesuffix(f"@{vehicle}"), kind)
        advised = self.active and self._takes_advice(vehicle, kind, cav)
        if not (advised or self.diversions):
            return None
        route = self._sim.ask.route(vehicle)
        if not self.drivable(route):  # off the car network, or a trip that has no route yet
            return None
        tour = len(set(route)) < len(route)
        guided = GuidedRoute(route, route, kind=kind, human=not cav)
        (self.advised if advised and not tour else self._others)[vehicle] = guided
        return guided

    def _takes_advice(self, vehicle: str, kind: str, cav: bool) -> bool:
        listens = cav or (kind == "passenger" and self._driver.listens(vehicle))
        if not listens or kind == "bus" or vehicle in self._traffic.robots:
            return False
        return not self._sim.ask.has_duties(vehicle)


def _position(text: str, length: float) -> float:
    """SUMO's arrivalPos, in m from the start of the edge; a random one counts as its mean."""
    try:
        position = float(text)
    except ValueError:
        return length if text == "max" else length / 2
    return max(0.0, length + position) if position < 0 else min(position, length)
