"""Who is where, as far as the planner can tell from requests and from anonymous passages."""

from collections import deque
from dataclasses import dataclass

from hier_common.messages.routing import SURVEY, TRIP_ENDED, RouteRequest
from route_planner.base import Query
from route_planner.network import Network, Paths, Route

RECENT = 300.0  # s of departures that stand for those to come


@dataclass(slots=True, eq=False)
class Tracked:
    """One vehicle. The route of one that takes no advice is a guess."""

    name: str  # empty if it takes no advice
    route: Route  # all of it
    departed: float
    entered: float  # the edge that it is on
    step: int = 0  # that edge, in `route`

    @property
    def following(self) -> int:
        """The edge that it should take next."""
        return self.route[self.step + 1] if self.step + 1 < len(self.route) else TRIP_ENDED


class Tracker:
    """A passage from one edge to the next moves the first vehicle that was to make it."""

    def __init__(self, network: Network, shortest: Paths) -> None:
        self._network, self._shortest = network, shortest
        self.on_edge: dict[int, list[Tracked]] = {}  # in their order of entry
        self.advised: dict[str, Tracked] = {}
        self.recent: deque[Tracked] = deque()  # by departure
        self._habits: dict[tuple[int, int], Route] = {}  # by first and last edge
        self._now = 0.0

    def observe(self, request: RouteRequest) -> None:
        """Follow the departures of the unadvised, and everybody's passages."""
        self._now = now = request.stamp
        for trip in zip(request.unadvised_first, request.unadvised_last, strict=True):
            route = self._habits.get(trip) or self._guess(*trip)
            self._depart(Tracked("", route, now, now))
        passages = request.passed_edge, request.passed_next, request.passed_time
        for edge, following, time in zip(*passages, strict=True):
            self._pass(edge, following, time)
        if request.accumulation:
            self._drop_the_gone(request.accumulation)
        while self.recent and self.recent[0].departed < now - RECENT:
            self.recent.popleft()

    def locate(self, query: Query) -> Tracked:
        """A vehicle that asks tells where it is, which corrects any wrong match."""
        vehicle, route, now = self.advised.get(query.vehicle), query.route, self._now
        if vehicle is None:
            vehicle = self.advised[query.vehicle] = Tracked(query.vehicle, route, now, now)
            if query.departing:
                self._habits[route[0], route[-1]] = route
                self._depart(vehicle)
            else:
                self._enter(vehicle)
        elif vehicle.route[vehicle.step :] != route:
            known = route[0] in vehicle.route
            step = vehicle.route.index(route[0]) if known else vehicle.step
            self._place(vehicle, vehicle.route[:step] * known + route, step * known)
        return vehicle

    def reroute(self, vehicle: Tracked, rest: Route) -> None:
        """Note the advice that a vehicle has been given."""
        self._place(vehicle, vehicle.route[: vehicle.step] + rest, vehicle.step)

    def _guess(self, first: int, last: int) -> Route:
        """The shortest way, or a trip of one edge if the road map has none."""
        route = self._shortest.best((first, last), fixed=1)
        return route if len(route) != 2 or route in self._network.movement else (first,)

    def _place(self, vehicle: Tracked, route: Route, step: int) -> None:
        edge = vehicle.route[vehicle.step]
        vehicle.route, vehicle.step = route, step
        if route[step] != edge:
            self.on_edge[edge].remove(vehicle)
            vehicle.entered = self._now
            self._enter(vehicle)

    def _depart(self, vehicle: Tracked) -> None:
        self.recent.append(vehicle)
        self._enter(vehicle)

    def _enter(self, vehicle: Tracked) -> None:
        self.on_edge.setdefault(vehicle.route[vehicle.step], []).append(vehicle)

    def _pass(self, edge: int, following: int, time: float) -> None:
        here = self.on_edge.get(edge, [])
        vehicle = next((each for each in here if each.following == following), None)
        vehicle = vehicle or next((each for each in here if not each.name), None)
        if vehicle is None:
            return
        here.remove(vehicle)
        if following == TRIP_ENDED or (edge, following) not in self._network.movement:
            self.advised.pop(vehicle.name, None)
            return
        if vehicle.following != following:
            rest = self._guess(following, vehicle.route[-1])
            vehicle.route = vehicle.route[: vehicle.step + 1] + rest
        vehicle.step += 1
        vehicle.entered = min(max(vehicle.entered + time, self._now - SURVEY), self._now)
        self._enter(vehicle)

    def _drop_the_gone(self, accumulation: list[int]) -> None:
        """Where fewer are counted than tracked, some have arrived, parked or been removed."""
        for edge, here in self.on_edge.items():
            if len(here) > accumulation[edge]:
                settled = [each for each in here if each.entered < self._now - SURVEY]
                settled.sort(key=lambda each: (each.following != TRIP_ENDED, bool(each.name)))
                for vehicle in settled[: max(0, len(settled) - accumulation[edge])]:
                    here.remove(vehicle)
                    self.advised.pop(vehicle.name, None)
