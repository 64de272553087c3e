"""Our router: least marginal cost over turning movements, reconsidered on the way."""

from collections import deque
from collections.abc import Sequence
from typing import TYPE_CHECKING

from hier_common.messages.routing import RouteRequest
from hier_common.roadmap import Edge, RoadMap
from hier_common.settings import Settings
from route_planner.base import Query, Router
from route_planner.network import Network, Paths, Route
from route_planner.steady import SteadyCosts
from route_planner.tracking import Tracker
from route_planner.traffic import Conditions, Traffic

if TYPE_CHECKING:
    from route_planner.forecast.model import Forecast

REFRESH = 15.0  # s between updates of the costs
LONGEST_TRIP = 1800.0  # s of requests that are kept in light traffic
CONGESTED = 1.0  # the strain above which the forecast takes over
RELIEVED = 0.5  # and below which it stops again


class DynamicRouter(Router):
    """Steady costs in light traffic, and a forecast of the queues in heavy traffic."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self._traffic = Traffic(network, settings)
        self._shortest = Paths(network, network.free_time)
        self._tracker = Tracker(network, self._shortest)
        # Only the forecast needs the tracker, which catches up on these when that begins.
        self._untracked: deque[tuple[RouteRequest, list[Query], list[Route]]] = deque()
        self._updated: float | None = None
        self._restrictions: list[tuple[int, int, float]] = []
        self._now = 0.0
        self._conditions = self._measure(0.0)
        self._steady = SteadyCosts(network, settings, self._conditions, self._shortest)
        self._forecast: Forecast | None = None

    def observe(self, request: RouteRequest) -> None:
        """Update the costs when they are old, or an incident has begun or ended."""
        self._traffic.observe(request)
        self._now = now = request.stamp
        told = request.restricted_edge, request.open_lanes, request.speed_limit
        restrictions = list(zip(*told, strict=True))
        elapsed = 0.0 if self._updated is None else max(0.0, now - self._updated)
        if self._updated is None or elapsed >= REFRESH or restrictions != self._restrictions:
            self._updated, self._restrictions = now, restrictions
            self._conditions = self._measure(elapsed)
            self._steady = SteadyCosts(
                self.network, self.settings, self._conditions, self._shortest
            )
            if not self._needs_forecast():
                self._forecast = None
            elif self._forecast is None:
                from route_planner.forecast.model import Forecast  # it loads the compiler

                self._forecast = Forecast(self.network, self.settings, self._traffic.model)
        self._untracked.append((request, [], []))
        while self._untracked[0][0].stamp < now - LONGEST_TRIP:
            self._untracked.popleft()
        if self._forecast:
            self._catch_up()
            self._forecast.observe(request, self._tracker, self._conditions)

    def route(self, query: Query) -> Sequence[int] | None:
        """Choose for one vehicle."""
        return self.route_all([query])[0]

    def route_all(self, queries: list[Query]) -> list[Sequence[int] | None]:
        """Choose, and count each vehicle on the movements that it will now make."""
        if self._forecast:
            vehicles = [self._tracker.locate(query) for query in queries]
            routes = self._forecast.choose(queries, vehicles, self._now)
            for vehicle, route in zip(vehicles, routes, strict=True):
                self._tracker.reroute(vehicle, route)
        else:
            routes = [self._steady.choose(query) for query in queries]
            if self._untracked:
                self._untracked[-1][1].extend(queries)
                self._untracked[-1][2].extend(routes)
        for query, route in zip(queries, routes, strict=True):
            self._traffic.note(query, route)
        return list(routes)

    def _catch_up(self) -> None:
        while self._untracked:
            request, queries, routes = self._untracked.popleft()
            self._tracker.observe(request)
            for query, route in zip(queries, routes, strict=True):
                self._tracker.reroute(self._tracker.locate(query), route)

    def _needs_forecast(self) -> bool:
        return self._conditions.strain > (RELIEVED if self._forecast else CONGESTED)

    def _measure(self, elapsed: float) -> Conditions:
        network = self.network
        edge_time, open_lanes = network.edge_time.copy(), network.lanes.copy()
        for edge, lanes, speed in self._restrictions:
            edge_time[edge], open_lanes[edge] = network.edge_length[edge] / speed, lanes
        return self._traffic.update(elapsed, edge_time, open_lanes)


class ForecastRouter(DynamicRouter):
    """The forecast in any traffic."""

    def _needs_forecast(self) -> bool:
        return True


class SteadyRouter(DynamicRouter):
    """Steady costs in any traffic."""

    def _needs_forecast(self) -> bool:
        return False


def compile_forecast() -> None:
    """Route one vehicle on one road, so that the compiled code is ready for the first run."""
    road = Edge("a", "b", 100.0, 10.0, ("road_0",), {})
    router = ForecastRouter(Network(RoadMap(1, {}, {"road": road}, {}, (), True)), Settings())
    router.observe(RouteRequest(0.0))
    router.route(Query("car", (0,), 0, True, 0.0))
