"""What a router is: one class with one method, and another if it wants measurements."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from hier_common.messages.routing import RouteRequest
from hier_common.settings import Settings
from route_planner.asking import before_next_choice
from route_planner.network import Network, Route


class Query(NamedTuple):
    """One vehicle's request. Edges are numbers: `network.names` has their IDs."""

    vehicle: str
    route: Route  # the rest of its route, from the edge that it is on
    fixed: int  # this many leading edges must stay; 0 lets it leave its origin node by any edge
    departing: bool  # whether this is its first request
    spare_length: float  # m that the route may still grow within `routing.max_detour`
    to_go: float = 0.0  # m to the end of its edge
    barred: frozenset[int] = frozenset()  # edges that are open to cars, but not to its class


class Router(ABC):
    """Chooses routes. The plant checks each one, and gives it to the vehicle."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self.network = network
        self.settings = settings

    def observe(self, request: RouteRequest) -> None:  # noqa: B027
        """Take in a request's measurements, before its vehicles are routed."""

    @abstractmethod
    def route(self, query: Query) -> Sequence[int] | None:
        """The edges to take in place of `query.route`, or None to keep it."""

    def route_all(self, queries: list[Query]) -> list[Sequence[int] | None]:
        """The same for all the vehicles of a request. By default they are routed in turn."""
        return [self.route(query) for query in queries]

    def next_request(self, query: Query, route: Route) -> float | None:
        """Seconds until a vehicle that now has `route` should ask again, or None for never."""
        changed = bool(query.fixed) and route != query.route
        return before_next_choice(self.network, self.settings, route, query.to_go, changed)


class KeepRoutes(Router):
    """Stands for the choices that need no planner: shortest paths, and SUMO's device."""

    def route(self, query: Query) -> None:
        """Change nothing."""
