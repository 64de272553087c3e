"""SUMO's own rerouting device, on the vehicles that our planner would advise."""

from collections import deque
from collections.abc import Container

from sumo_bridge.routing.guided_routes import GuidedRoutes
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic

REROUTING_PERIOD = 60.0  # s
DEVICE_TIMES = 1  # SUMO's routing mode that uses the device's smoothed travel times
CLOSED_TIME = 1e6  # s


class ReroutingDevice:
    """Fits SUMO's rerouting device, and gives it the freedom and the news that our router has.

    The device keeps a route's first and last edges. Where trips join nodes, SUMO's router also
    chooses those, with the device's travel times and at its period.
    """

    def __init__(
        self, sim: Simulation, traffic: Traffic, guidance: GuidedRoutes, in_zone: Container[str]
    ) -> None:
        self._sim, self._traffic, self._in_zone = sim, traffic, in_zone
        self._guidance = guidance
        self._due: deque[tuple[float, str]] = deque()
        self._leaving: dict[str, list[str]] = {}
        self._entering: dict[str, list[str]] = {}
        for name, edge in sim.roadmap.edges.items():
            if edge.lanes:
                self._leaving.setdefault(edge.source, []).append(name)
                self._entering.setdefault(edge.target, []).append(name)
        self._fitted = ""  # a vehicle through which the devices' shared times can be set
        self._closed: list[str] = []
        # SUMO keeps the devices' times from their first use, and crashes if one is set before.
        first = next(iter(self._leaving.values()))[0]
        sim.sumo.simulation.findRoute(first, first, routingMode=DEVICE_TIMES)

    def step(self, setting_out: list[str], closed: list[str]) -> None:
        """Call in every step."""
        sim, advised = self._sim, self._guidance.advised
        vehicles = sim.sumo.vehicle
        for vehicle in (*setting_out, *self._traffic.departed):
            if vehicle in advised:
                vehicles.setParameter(vehicle, "has.rerouting.device", "true")
                self._fitted = vehicle
        if closed or self._closed:
            self._tell(closed)
        for vehicle in setting_out:
            first = sim.roadmap.edges[advised[vehicle].route[0]]
            self._choose_ends(vehicle, self._leaving[first.source])
        for vehicle in self._traffic.departed:
            if vehicle in advised:
                vehicles.setParameter(vehicle, "device.rerouting.period", str(REROUTING_PERIOD))
                if sim.roadmap.node_trips:
                    self._due.append((sim.time + REROUTING_PERIOD, vehicle))
                else:  # as the device does just before a departure
                    vehicles.rerouteTraveltime(vehicle)
        while self._due and self._due[0][0] <= sim.time:
            vehicle = self._due.popleft()[1]
            if vehicle in advised:
                self._due.append((sim.time + REROUTING_PERIOD, vehicle))
                edge = vehicles.getRoadID(vehicle)
                if edge in sim.roadmap.edges and vehicle not in self._in_zone:
                    self._choose_ends(vehicle, [edge])

    def _tell(self, closed: list[str]) -> None:
        """Hold a closed road's time high, and put it back afterwards: it would not recover."""
        sim, advised = self._sim, self._guidance.advised
        if self._fitted not in advised:
            self._fitted = next(
                (vehicle for vehicle in advised if vehicle in self._traffic.trips), ""
            )
        if self._fitted:
            edges = sim.roadmap.edges
            times = {name: edges[name].length / edges[name].speed for name in self._closed}
            for name, time in (times | dict.fromkeys(closed, CLOSED_TIME)).items():
                key = f"device.rerouting.edge:{name}"
                sim.sumo.vehicle.setParameter(self._fitted, key, str(time))
            self._closed = closed

    def _choose_ends(self, vehicle: str, starts: list[str]) -> None:
        sim, guided = self._sim, self._guidance.advised[vehicle]
        kind = sim.sumo.vehicle.getTypeID(vehicle)
        found = [
            sim.sumo.simulation.findRoute(first, last, kind, routingMode=DEVICE_TIMES)
            for first in starts
            for last in self._entering[sim.roadmap.edges[guided.original[-1]].target]
        ]
        best = min((way for way in found if way.edges), key=lambda x: x.travelTime, default=None)
        if best:
            sim.sumo.vehicle.setRoute(vehicle, best.edges)
            if (
                vehicle not in self._traffic.trips
            ):  # later changes are noticed with the device's own
                guided.route = tuple(best.edges)
