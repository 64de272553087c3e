"""Our router: least marginal cost over turning movements, reconsidered on the way."""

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
CONGESTED = 1.0  # the strain above which the forecast takes over
RELIEVED = 0.5  # and below which it stops again


class DynamicRouter(Router):
    """Steady costs in light traffic, and a forecast of the queues in heavy traffic."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self._traffic = Traffic(network, settings)
        self._tracker = Tracker(network, Paths(network, network.free_time))
        self._updated: float | None = None
        self._restrictions: list[tuple[int, int, float]] = []
        self._now = 0.0
        self._conditions = self._measure(0.0)
        self._steady = SteadyCosts(network, settings, self._conditions)
        self._forecast: Forecast | None = None

    def observe(self, request: RouteRequest) -> None:
        """Update the costs when they are old, or an incident has begun or ended."""
        self._traffic.observe(request)
        self._tracker.observe(request)
        self._now = now = request.stamp
        told = request.restricted_edge, request.open_lanes, request.speed_limit
        restrictions = list(zip(*told, strict=True))
        elapsed = 0.0 if self._updated is None else max(0.0, now - self._updated)
        if self._updated is None or elapsed >= REFRESH or restrictions != self._restrictions:
            self._updated, self._restrictions = now, restrictions
            self._conditions = self._measure(elapsed)
            self._steady = SteadyCosts(self.network, self.settings, self._conditions)
            if not self._needs_forecast():
                self._forecast = None
            elif self._forecast is None:
                from route_planner.forecast.model import Forecast  # it loads the compiler

                self._forecast = Forecast(self.network, self.settings, self._traffic.model)
        if self._forecast:
            self._forecast.observe(request, self._tracker, self._conditions)

    def route(self, query: Query) -> Sequence[int] | None:
        """Choose for one vehicle."""
        return self.route_all([query])[0]

    def route_all(self, queries: list[Query]) -> list[Sequence[int] | None]:
        """Choose, and count each vehicle on the movements that it will now make."""
        vehicles = [self._tracker.locate(query) for query in queries]
        routes: list[Route]
        if self._forecast:
            routes = self._forecast.choose(queries, vehicles, self._now)
        else:
            routes = [self._steady.choose(query) for query in queries]
        for query, vehicle, route in zip(queries, vehicles, routes, strict=True):
            self._traffic.note(query, route)
            if route != query.route:
                self._tracker.reroute(vehicle, route)
        return list(routes)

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
