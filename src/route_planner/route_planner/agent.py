"""The planner, from request to advice, whichever router chooses the routes."""

from itertools import repeat
from operator import index

from hier_common.errors import RunError
from hier_common.messages.routing import NEVER, RouteAdvice, RouteRequest, routes_in
from hier_common.plugins import load_class
from hier_common.roadmap import RoadMap
from hier_common.settings import Settings
from route_planner.base import Query, Router
from route_planner.network import Network

ROUTERS = {
    "dynamic": "route_planner.dynamic:DynamicRouter",
    "forecast": "route_planner.dynamic:ForecastRouter",
    "steady": "route_planner.dynamic:SteadyRouter",
    "paper": "route_planner.paper:PaperRouter",
    "shortest": "route_planner.base:KeepRoutes",
    "device": "route_planner.base:KeepRoutes",
}
NOWHERE: frozenset[int] = frozenset()


def router_class(settings: Settings) -> type[Router]:
    """The class that `routing.router` names."""
    found: type[Router] = load_class("routing.router", settings.routing.router, ROUTERS, Router)
    return found


class RouteAgent:
    """Each request says all that matters of its vehicles, so this may start in mid-run."""

    def __init__(self, roadmap: RoadMap, settings: Settings) -> None:
        self._name = settings.routing.router
        self._router = router_class(settings)(Network(roadmap), settings)

    def step(self, request: RouteRequest) -> RouteAdvice:
        """Answer one request."""
        self._router.observe(request)
        advice = RouteAdvice(request.stamp)
        queries = _queries(request)
        for query, answer in zip(queries, self._router.route_all(queries), strict=True):
            try:
                route = query.route if answer is None else tuple(map(index, answer))
            except TypeError:
                raise RunError(
                    f"{self._name} gave {answer!r}, not a list of edge numbers"
                ) from None
            if route != query.route:
                advice.vehicles.append(query.vehicle)
                advice.sizes.append(len(route))
                advice.edges += route
            # The plant refuses a route that is off the map. Until then, the present one holds.
            on_map = route and 0 <= min(route) <= max(route) < len(self._router.network.names)
            wait = self._router.next_request(query, route if on_map else query.route)
            advice.next_vehicles.append(query.vehicle)
            advice.next_request.append(NEVER if wait is None else round(max(0.0, wait), 1))
        return advice


def _queries(request: RouteRequest) -> list[Query]:
    barred: dict[str, frozenset[int]] = {}
    for kind in set(request.barred_class):
        pairs = zip(request.barred_class, request.barred_edge, strict=True)
        barred[kind] = frozenset(edge for own, edge in pairs if own == kind)
    columns = request.fixed, request.departing, request.spare_length, request.to_go or repeat(0.0)
    sets = [barred.get(kind, NOWHERE) for kind in request.vehicle_class] or repeat(NOWHERE)
    return list(map(Query, request.vehicles, routes_in(request), *columns, sets))
