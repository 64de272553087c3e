"""The plant's side of routing: it measures, asks on behalf of vehicles, and checks the advice."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from hier_common.messages.routing import NEVER, NOTICE, SURVEY, RouteAdvice, RouteRequest, routes_in
from hier_common.run_folder import RunFolder
from sumo_bridge.routing.advice_radio import Advice, AdviceRadio
from sumo_bridge.routing.guided_routes import GuidedRoute, GuidedRoutes
from sumo_bridge.routing.link_travel_times import LinkTravelTimes
from sumo_bridge.routing.request_times import RequestTimes
from sumo_bridge.routing.rerouting_device import ReroutingDevice
from sumo_bridge.routing.restrictions import CARS, Restrictions
from sumo_bridge.routing.route_setter import set_route
from sumo_bridge.signals.detectors import ZonePlace
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic

SETTING_OUT = 2.0  # s after its departure in which a control zone does not yet bind a vehicle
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
        self._restrictions = Restrictions(sim, folder, self._index)
        self._next = RequestTimes()
        self._asked: dict[str, tuple[float, int]] = {}  # when, and from which step of its route
        self.columns = self._guidance.columns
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
            self._next.forget(vehicle)
            if self._radio:
                self._radio.channel.forget(vehicle)
        setting_out = guidance.update()
        if survey := sim.time >= self._surveyed + SURVEY:
            self._surveyed = sim.time
            if self._device or guidance.diversions:
                guidance.notice_changes()
        if self._device:
            self._device.step(setting_out, sorted(self._restrictions.closed_to(CARS)))
        if not self._planned:
            return None
        self._admit()
        advised = guidance.advised
        asking = setting_out + [
            v for v in self._traffic.departed if v in advised and not advised[v].asked
        ]
        return self._request(asking, survey) if asking or survey else None

    def empty_request(self) -> RouteRequest:
        """One with what the planner must know of the roads, for others to ask in."""
        return self._request([], survey=False)

    def actuate(self, advice: list[RouteAdvice]) -> None:
        """Give vehicles their new routes. Unasked or undrivable advice is refused."""
        by_radio: dict[str, Advice] = {}
        for message in advice:
            sizes = message.sizes
            if len(sizes) != len(message.vehicles) or sum(sizes) != len(message.edges):
                self.counts["refused_commands"] += 1
                continue
            self._note_times(message)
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
            on_map = route[0] in self._index and route[-1] in self._index
            if on_map and vehicle not in self._guidance.advised:
                self._unadvised.append((self._index[route[0]], self._index[route[-1]]))

    def _note_times(self, advice: RouteAdvice) -> None:
        for vehicle, wait in zip(advice.next_vehicles, advice.next_request, strict=False):
            if self._asked.get(vehicle, (None,))[0] != advice.stamp:
                continue
            if wait == NEVER:
                self._next.forget(vehicle)
            else:
                self._next.set(vehicle, advice.stamp + wait)

    def _request(self, asking: list[str], survey: bool) -> RouteRequest:
        now, request = self._sim.time, RouteRequest(self._sim.time)
        request.unadvised_first = [first for first, _ in self._unadvised]
        request.unadvised_last = [last for _, last in self._unadvised]
        self._unadvised = []
        if survey:
            self._travel_times.survey(request)
            for vehicle in self._next.due(now):
                if vehicle in self._traffic.trips:
                    asking.append(vehicle)
                elif self._sim.ask.exists(vehicle):  # it still waits to enter
                    self._next.set(vehicle, now + SURVEY)
        for vehicle in asking:
            self._ask(vehicle, request)
        if set(request.vehicle_class) <= {CARS}:
            request.vehicle_class = []
        self._restrictions.tell(request)
        return request

    def _ask(self, vehicle: str, request: RouteRequest) -> None:
        guidance, guided = self._guidance, self._guidance.advised[vehicle]
        step, fixed, to_go = self._progress(vehicle, guided)
        rest = guided.route[step:]
        if guided.asked and fixed >= len(rest):
            return
        self._next.set(vehicle, request.stamp + self._sim.settings.routing.period)
        if vehicle in self._traffic.robots or not guidance.drivable(guided.route):
            return
        original, now = guidance.length(guided.original), guidance.length(guided.route)
        request.vehicles.append(vehicle)
        request.sizes.append(len(rest))
        request.edges += [self._index[edge] for edge in rest]
        request.fixed.append(fixed)
        request.departing.append(not guided.asked)
        request.spare_length.append(original * (1 + self._sim.settings.routing.max_detour) - now)
        request.to_go.append(to_go)
        request.vehicle_class.append(guided.kind)
        guided.asked = True
        self._asked[vehicle] = request.stamp, step

    def _progress(self, vehicle: str, guided: GuidedRoute) -> tuple[int, int, float]:
        """Its step in its route, the edges from there that it is bound to, and m to a node."""
        ask, edges = self._sim.ask, self._sim.roadmap.edges
        if vehicle not in self._traffic.trips:
            return 0, int(not self._sim.roadmap.node_trips), edges[guided.route[0]].length
        route = guided.route = ask.route(vehicle)
        step = ask.route_index(vehicle)
        if any(edge not in edges for edge in route[step:]):
            return step, len(route) - step, 0.0
        road, place, speed = ask.progress(vehicle)
        ahead = edges[road].length - place if road == route[step] else 0.0  # inside a junction
        to_go, last, notice = ahead, step, max(NOTICE, speed**2 / 4)
        while last + 1 < len(route) and ahead < notice:
            last += 1
            ahead += edges[route[last]].length
        if (zone := self._in_zone.get(vehicle)) and self._sim.time > guided.departed + SETTING_OUT:
            stops = (
                n for n in range(step, len(route)) if route[n] in self._stop_edges[zone.junction]
            )
            last = max(last, min(next(stops, step) + 1, len(route) - 1))
        return step, last - step + 1, to_go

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
        step, fixed, _ = self._progress(vehicle, guided)
        old = guided.route
        new = old[:began] + tuple(self._names[number] for number in numbers)
        if not self._guidance.drivable(new) or edges[new[0]].source != edges[old[0]].source:
            return False
        same_node = sim.roadmap.node_trips and edges[new[-1]].target == edges[old[-1]].target
        if new[-1] != old[-1] and not same_node:
            return False
        if new[: step + fixed] != old[: step + fixed]:
            return False
        if self._restrictions.closed_to(guided.kind).intersection(new[step:]) - {*old[step:]}:
            return False
        if not self._guidance.accepts(vehicle, new):
            return True
        if not set_route(sim, vehicle, new[step:], old[step:]):
            return False
        guided.route = new
        if vehicle in self._traffic.trips:
            guided.changes += 1
            self._guidance.charge(vehicle, guided)
        return True
