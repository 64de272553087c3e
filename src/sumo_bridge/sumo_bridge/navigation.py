"""The plant's side of routing: it measures, asks on behalf of vehicles, and checks the advice."""

from heapq import heappop, heappush
from typing import Any

from hier_common.messages.routing import RouteAdvice, RouteRequest, routes_in
from sumo_bridge.devices import Rerouting
from sumo_bridge.journeys import Journey, Journeys
from sumo_bridge.link_meter import LinkMeter
from sumo_bridge.world import World

SURVEY = 5.0  # s between measurements
NOTICE = 60.0  # m; a driver keeps any turn that is nearer than this
HOLD = 3  # periods for which a vehicle that has changed its route on the way does not ask
PATIENCE = 10.0  # s after which advice is out of date


class Navigation:
    """Without advice, every vehicle keeps its route."""

    def __init__(self, world: World) -> None:
        self._world = world
        settings, roadmap = world.settings, world.roadmap
        self._names = list(roadmap.edges)
        self._index = {name: number for number, name in enumerate(self._names)}
        self._journeys = Journeys(world)
        on_device = settings.routing.router == "device" and self._journeys.guided
        self._device = Rerouting(world, self._journeys) if on_device else None
        self._planned = self._journeys.guided and not on_device
        self._meter = LinkMeter(world, self._index)
        self._unadvised: list[tuple[int, int]] = []
        self._due: list[tuple[float, str]] = []  # a heap of the vehicles' next requests
        self._asked: dict[str, tuple[float, int]] = {}  # when, and from which step of its route
        self._held: dict[str, float] = {}
        self._surveyed = world.time
        self._stop_edges = [
            {roadmap.lanes[lane.id].edge for lane in junction.lanes[: junction.stop_lanes]}
            for junction in roadmap.junctions
        ]

    def sense(self) -> RouteRequest | None:
        """A request, if there is a survey to report or a vehicle that sets out."""
        world, journeys = self._world, self._journeys
        if not (journeys.guided or journeys.diversions):
            return None
        for vehicle in world.arrived:
            self._meter.remove(vehicle, journeys.end(vehicle)[-1])
            self._asked.pop(vehicle, None)
            self._held.pop(vehicle, None)
        setting_out = journeys.update()
        if survey := world.time >= self._surveyed + SURVEY:
            self._surveyed = world.time
            if self._device or journeys.diversions:
                journeys.notice_changes()
        if self._device:
            closed = [self._names[e] for e, (lanes, _) in self._restrictions().items() if not lanes]
            self._device.step(setting_out, closed)
        if not self._planned:
            return None
        self._admit()
        advised = journeys.advised
        asking = setting_out + [v for v in world.departed if v in advised and not advised[v].asked]
        return self._request(asking, survey) if asking or survey else None

    def actuate(self, advice: list[RouteAdvice]) -> None:
        """Give vehicles their new routes. Unasked or undrivable advice is refused."""
        for message in advice:
            sizes = message.sizes
            if len(sizes) != len(message.vehicles) or sum(sizes) != len(message.edges):
                self._world.counts["refused_commands"] += 1
                continue
            for vehicle, route in zip(message.vehicles, routes_in(message), strict=True):
                if not self._follow(vehicle, route, message.stamp):
                    self._world.counts["refused_commands"] += 1

    def figures(self) -> dict[str, Any]:
        """For the summary."""
        return self._journeys.figures()

    def _admit(self) -> None:
        world = self._world
        for vehicle in world.departed:
            route = world.trips[vehicle].route
            if not world.sumo.vehicle.getStops(vehicle):  # time at a stop is not congestion
                self._meter.add(vehicle)
            if vehicle not in self._journeys.advised:
                if route[0] in self._index and route[-1] in self._index:
                    self._unadvised.append((self._index[route[0]], self._index[route[-1]]))
            elif world.settings.routing.router != "paper":
                heappush(self._due, (world.time + world.settings.routing.period, vehicle))

    def _restrictions(self) -> dict[int, tuple[int, float]]:
        """The open lanes and the speed limit of each edge that has an incident now."""
        world, found = self._world, dict[int, tuple[int, float]]()
        for incident in world.settings.incidents:
            if incident.begin <= world.time < incident.end:
                edge, number = world.roadmap.edges[incident.edge], self._index[incident.edge]
                lanes, speed = found.get(number, (len(edge.lanes), edge.speed))
                lanes = 0 if incident.closed else max(0, lanes - len(incident.lanes))
                found[number] = lanes, incident.speed or speed
        return found

    def _request(self, asking: list[str], survey: bool) -> RouteRequest:
        request = RouteRequest(self._world.time)
        for edge, (lanes, speed) in self._restrictions().items():
            request.restricted_edge.append(edge)
            request.open_lanes.append(lanes)
            request.speed_limit.append(speed)
        request.unadvised_first = [first for first, _ in self._unadvised]
        request.unadvised_last = [last for _, last in self._unadvised]
        self._unadvised = []
        if survey:
            self._meter.survey(request)
            asking = asking + self._on_the_way()
        for vehicle in asking:
            self._ask(vehicle, request)
        return request

    def _on_the_way(self) -> list[str]:
        """The vehicles that are due to ask. On a long edge they wait until the choice is near."""
        world, vehicles, asking = self._world, self._world.sumo.vehicle, []
        while self._due and self._due[0][0] <= world.time:
            vehicle = heappop(self._due)[1]
            if vehicle not in self._journeys.advised:
                continue
            wait = self._held.pop(vehicle, 0.0) - world.time
            if edge := world.roadmap.edges.get(vehicles.getRoadID(vehicle)):
                ahead = edge.length - vehicles.getLanePosition(vehicle)
                clear = ahead - max(world.settings.network.zone, NOTICE)
                wait = max(wait, clear / edge.speed - 2 * SURVEY)
            if wait <= 0:
                asking.append(vehicle)
                wait = world.settings.routing.period
            heappush(self._due, (world.time + wait, vehicle))
        return asking

    def _ask(self, vehicle: str, request: RouteRequest) -> None:
        journeys, journey = self._journeys, self._journeys.advised[vehicle]
        step, fixed = self._progress(vehicle, journey)
        rest = journey.route[step:]
        if journey.asked and fixed >= len(rest):
            return
        if vehicle in self._world.robots or not journeys.drivable(journey.route):
            return
        original, now = journeys.length(journey.original), journeys.length(journey.route)
        request.vehicles.append(vehicle)
        request.sizes.append(len(rest))
        request.edges += [self._index[edge] for edge in rest]
        request.fixed.append(fixed)
        request.departing.append(not journey.asked)
        request.spare_length.append(original * (1 + self._world.settings.routing.max_detour) - now)
        journey.asked = True
        self._asked[vehicle] = request.stamp, step

    def _progress(self, vehicle: str, journey: Journey) -> tuple[int, int]:
        """Which edge of its route a vehicle is on, and how many from there it is bound to."""
        world, vehicles, edges = self._world, self._world.sumo.vehicle, self._world.roadmap.edges
        if vehicle not in world.trips:
            return 0, 0
        route = journey.route = vehicles.getRoute(vehicle)
        step = vehicles.getRouteIndex(vehicle)
        if any(edge not in edges for edge in route[step:]):
            return step, len(route) - step
        ahead = 0.0  # inside a junction
        if vehicles.getRoadID(vehicle) == route[step]:
            ahead = edges[route[step]].length - vehicles.getLanePosition(vehicle)
        last, notice = step, max(NOTICE, vehicles.getSpeed(vehicle) ** 2 / 4)
        while last + 1 < len(route) and ahead < notice:
            last += 1
            ahead += edges[route[last]].length
        if zone := world.in_zone.get(vehicle):
            stops = (n for n in range(step, len(route)) if route[n] in self._stop_edges[zone[0]])
            last = max(last, min(next(stops, step) + 1, len(route) - 1))
        return step, last - step + 1

    def _follow(self, vehicle: str, numbers: tuple[int, ...], stamp: float) -> bool:
        """Whether the advice was valid, and came before the vehicle was bound to its turn."""
        world, edges = self._world, self._world.roadmap.edges
        asked, began = self._asked.get(vehicle, (None, 0))
        if asked != stamp or world.time > stamp + PATIENCE:
            return False
        del self._asked[vehicle]
        if not numbers or not all(0 <= number < len(self._names) for number in numbers):
            return False
        journey = self._journeys.advised[vehicle]
        step, fixed = self._progress(vehicle, journey)
        old = journey.route
        new = old[:began] + tuple(self._names[number] for number in numbers)
        if not self._journeys.drivable(new) or edges[new[0]].source != edges[old[0]].source:
            return False
        same_node = world.roadmap.node_trips and edges[new[-1]].target == edges[old[-1]].target
        if new[-1] != old[-1] and not same_node:
            return False
        if new[: step + fixed] != old[: step + fixed]:
            return False
        if not self._set_route(vehicle, new[step:], old[step:]):
            return False
        journey.route = new
        if vehicle in world.trips:
            journey.changes += 1
            self._held[vehicle] = world.time + HOLD * world.settings.routing.period
            self._journeys.charge(vehicle, journey)
        return True

    def _set_route(self, vehicle: str, new: tuple[str, ...], old: tuple[str, ...]) -> bool:
        """The road map is that of cars; SUMO knows where other classes may not go."""
        sumo = self._world.sumo
        try:
            sumo.vehicle.setRoute(vehicle, new)
        except sumo.TraCIException:
            return False
        if not sumo.vehicle.isRouteValid(vehicle):
            sumo.vehicle.setRoute(vehicle, old)
            return False
        return True
