"""The planner, from request to advice, whichever router chooses the routes."""

from operator import index

from hier_common.errors import RunError
from hier_common.messages.routing import RouteAdvice, RouteRequest, routes_in
from hier_common.plugins import load_class
from hier_common.roadmap import RoadMap
from hier_common.settings import Settings
from route_planner.base import Query, Router
from route_planner.network import Network

ROUTERS = {
    "dynamic": "route_planner.dynamic:DynamicRouter",
    "paper": "route_planner.paper:PaperRouter",
    "shortest": "route_planner.base:KeepRoutes",
    "device": "route_planner.base:KeepRoutes",
}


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
        columns = request.fixed, request.departing, request.spare_length
        for query in map(Query, request.vehicles, routes_in(request), *columns):
            answer = self._router.route(query)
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
        return advice
