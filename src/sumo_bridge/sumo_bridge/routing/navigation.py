"""The plant's side of routing: it measures, asks on behalf of vehicles, and checks the advice."""

from collections import Counter
from collections.abc import Mapping
from heapq import heappop, heappush
from typing import Any

from hier_common.messages.routing import RouteAdvice, RouteRequest, routes_in
from hier_common.run_folder import RunFolder
from sumo_bridge.routing.advice_radio import Advice, AdviceRadio
from sumo_bridge.routing.guided_routes import GuidedRoute, GuidedRoutes
from sumo_bridge.routing.link_travel_times import LinkTravelTimes
from sumo_bridge.routing.rerouting_device import ReroutingDevice
from sumo_bridge.routing.route_setter import set_route
from sumo_bridge.signals.detectors import ZonePlace
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic

SURVEY = 5.0  # s between measurements
NOTICE = 60.0  # m; a driver keeps any turn that is nearer than this
HOLD = 3  # periods for which a vehicle that has changed its route on the way does not ask
PATIENCE = 10.0  # s after which advice is out of date


class Navigation:
    """Without advice, every vehicle keeps its route."""

    def __init__(
        self, sim: Simulation, traffic: Traffic, folder: RunFolder, in_zone: Mapping[str, ZonePlace]
    ) -> None:
        self._sim, self._traffic, self._in_zone = sim, traffic, in_zone
        self.counts = Counter(refused_commands=0)
        settings, roadmap = sim.settings, sim.roadmap
        self._names = list(roadmap.edges)
        self._index = {name: number for number, name in enumerate(self._names)}
        self._guidance = GuidedRoutes(sim, traffic, folder)
        self.shortest_lengths: Mapping[str, float] = self._guidance.shortest_lengths
        on_device = settings.routing.router == "device" and self._guidance.active
        self._device = ReroutingDevice(sim, traffic, self._guidance, in_zone) if on_device else None
        self._planned = self._guidance.active and not on_device
        self._travel_times = LinkTravelTimes(sim, self._index)
        self._radio = AdviceRadio(sim) if settings.v2x.advice else None
        self._unadvised: list[tuple[int, int]] = []
        self._due: list[tuple[float, str]] = []  # a heap of the vehicles' next requests
        self._asked: dict[str, tuple[float, int]] = {}  # when, and from which step of its route
        self._held: dict[str, float] = {}
        self._surveyed = sim.time
        self._stop_edges = [
            {roadmap.lanes[lane.id].edge for lane in junction.lanes[: junction.stop_lanes]}
            for junction in roadmap.junctions
        ]

    def sense(self) -> RouteRequest | None:
        """A request, if there is a survey to report or a vehicle that sets out."""
        sim, guidance = self._sim, self._guidance
        if not (guidance.active or guidance.diversions):
            return None
        for vehicle in self._traffic.arrived:
            self._travel_times.remove(vehicle, guidance.end(vehicle)[-1])
            self._asked.pop(vehicle, None)
            self._held.pop(vehicle, None)
            if self._radio:
                self._radio.channel.forget(vehicle)
        setting_out = guidance.update()
        if survey := sim.time >= self._surveyed + SURVEY:
            self._surveyed = sim.time
            if self._device or guidance.diversions:
                guidance.notice_changes()
        if self._device:
            closed = [self._names[e] for e, (lanes, _) in self._restrictions().items() if not lanes]
            self._device.step(setting_out, closed)
        if not self._planned:
            return None
        self._admit()
        advised = guidance.advised
        asking = setting_out + [
            v for v in self._traffic.departed if v in advised and not advised[v].asked
        ]
        return self._request(asking, survey) if asking or survey else None

    def actuate(self, advice: list[RouteAdvice]) -> None:
        """Give vehicles their new routes. Unasked or undrivable advice is refused."""
        by_radio: dict[str, Advice] = {}
        for message in advice:
            sizes = message.sizes
            if len(sizes) != len(message.vehicles) or sum(sizes) != len(message.edges):
                self.counts["refused_commands"] += 1
                continue
            for vehicle, route in zip(message.vehicles, routes_in(message), strict=True):
                if self._radio:
                    by_radio[vehicle] = Advice(route, message.stamp)
                elif not self._follow(vehicle, route, message.stamp):
                    self.counts["refused_commands"] += 1
        if self._radio:
            for vehicle, (route, stamp) in self._radio.carry(by_radio).items():
                if self._follow(vehicle, route, stamp):
                    continue
                if vehicle in by_radio:
                    self.counts["refused_commands"] += 1
                else:
                    self._radio.too_late += 1

    def figures(self) -> dict[str, Any]:
        """For the summary."""
        return self._guidance.figures() | (self._radio.figures() if self._radio else {})

    def _admit(self) -> None:
        sim = self._sim
        for vehicle in self._traffic.departed:
            route = self._traffic.trips[vehicle].route
            if not sim.ask.has_stops(vehicle):  # time at a stop is not congestion
                self._travel_times.add(vehicle, route)
            if vehicle not in self._guidance.advised:
                if route[0] in self._index and route[-1] in self._index:
                    self._unadvised.append((self._index[route[0]], self._index[route[-1]]))
            elif sim.settings.routing.router != "paper":
                heappush(self._due, (sim.time + sim.settings.routing.period, vehicle))

    def _restrictions(self) -> dict[int, tuple[int, float]]:
        """The open lanes and the speed limit of each edge that has an incident now."""
        sim, found = self._sim, dict[int, tuple[int, float]]()
        for incident in sim.settings.incidents:
            if incident.begin <= sim.time < incident.end:
                edge, number = sim.roadmap.edges[incident.edge], self._index[incident.edge]
                lanes, speed = found.get(number, (len(edge.lanes), edge.speed))
                lanes = 0 if incident.closed else max(0, lanes - len(incident.lanes))
                found[number] = lanes, incident.speed or speed
        return found

    def _request(self, asking: list[str], survey: bool) -> RouteRequest:
        request = RouteRequest(self._sim.time)
        for edge, (lanes, speed) in self._restrictions().items():
            request.restricted_edge.append(edge)
            request.open_lanes.append(lanes)
            request.speed_limit.append(speed)
        request.unadvised_first = [first for first, _ in self._unadvised]
        request.unadvised_last = [last for _, last in self._unadvised]
        self._unadvised = []
        if survey:
            self._travel_times.survey(request)
            asking = asking + self._on_the_way()
        for vehicle in asking:
            self._ask(vehicle, request)
        return request

    def _on_the_way(self) -> list[str]:
        """The vehicles that are due to ask. On a long edge they wait until the choice is near."""
        sim, asking = self._sim, []
        while self._due and self._due[0][0] <= sim.time:
            vehicle = heappop(self._due)[1]
            if vehicle not in self._guidance.advised:
                continue
            wait = self._held.pop(vehicle, 0.0) - sim.time
            road, place, _ = sim.ask.progress(vehicle)
            if edge := sim.roadmap.edges.get(road):
                ahead = edge.length - place
                clear = ahead - max(sim.settings.network.zone, NOTICE)
                wait = max(wait, clear / edge.speed - 2 * SURVEY)
            if wait <= 0:
                asking.append(vehicle)
                wait = sim.settings.routing.period
            heappush(self._due, (sim.time + wait, vehicle))
        return asking

    def _ask(self, vehicle: str, request: RouteRequest) -> None:
        guidance, guided = self._guidance, self._guidance.advised[vehicle]
        step, fixed = self._progress(vehicle, guided)
        rest = guided.route[step:]
        if guided.asked and fixed >= len(rest):
            return
        if vehicle in self._traffic.robots or not guidance.drivable(guided.route):
            return
        original, now = guidance.length(guided.original), guidance.length(guided.route)
        request.vehicles.append(vehicle)
        request.sizes.append(len(rest))
        request.edges += [self._index[edge] for edge in rest]
        request.fixed.append(fixed)
        request.departing.append(not guided.asked)
        request.spare_length.append(original * (1 + self._sim.settings.routing.max_detour) - now)
        guided.asked = True
        self._asked[vehicle] = request.stamp, step

    def _progress(self, vehicle: str, guided: GuidedRoute) -> tuple[int, int]:
        """Which edge of its route a vehicle is on, and how many from there it is bound to."""
        ask, edges = self._sim.ask, self._sim.roadmap.edges
        if vehicle not in self._traffic.trips:
            return 0, 0
        route = guided.route = ask.route(vehicle)
        step = ask.route_index(vehicle)
        if any(edge not in edges for edge in route[step:]):
            return step, len(route) - step
        road, place, speed = ask.progress(vehicle)
        ahead = edges[road].length - place if road == route[step] else 0.0  # inside a junction
        last, notice = step, max(NOTICE, speed**2 / 4)
        while last + 1 < len(route) and ahead < notice:
            last += 1
            ahead += edges[route[last]].length
        if zone := self._in_zone.get(vehicle):
            stops = (
                n for n in range(step, len(route)) if route[n] in self._stop_edges[zone.junction]
            )
            last = max(last, min(next(stops, step) + 1, len(route) - 1))
        return step, last - step + 1

    def _follow(self, vehicle: str, numbers: tuple[int, ...], stamp: float) -> bool:
        """Whether the advice was valid, and came before the vehicle was bound to its turn."""
        sim, edges = self._sim, self._sim.roadmap.edges
        asked, began = self._asked.get(vehicle, (None, 0))
        if asked != stamp or sim.time > stamp + PATIENCE:
            return False
        del self._asked[vehicle]
        if not numbers or not all(0 <= number < len(self._names) for number in numbers):
            return False
        guided = self._guidance.advised[vehicle]
        step, fixed = self._progress(vehicle, guided)
        old = guided.route
        new = old[:began] + tuple(self._names[number] for number in numbers)
        if not self._guidance.drivable(new) or edges[new[0]].source != edges[old[0]].source:
            return False
        same_node = sim.roadmap.node_trips and edges[new[-1]].target == edges[old[-1]].target
        if new[-1] != old[-1] and not same_node:
            return False
        if new[: step + fixed] != old[: step + fixed]:
            return False
        if not set_route(sim, vehicle, new[step:], old[step:]):
            return False
        guided.route = new
        if vehicle in self._traffic.trips:
            guided.changes += 1
            self._held[vehicle] = sim.time + HOLD * sim.settings.routing.period
            self._guidance.charge(vehicle, guided)
        return True
