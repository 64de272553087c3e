"""The two halves of the PlanRoutes service."""

from collections.abc import Iterator
from dataclasses import dataclass, field

TRIP_ENDED = -1  # in place of a next edge
NEVER = -1.0  # in place of the time to a vehicle's next request
SURVEY = 5.0  # s between measurements; vehicles on their way ask only then
NOTICE = 60.0  # m; a driver keeps any turn that is nearer than this


@dataclass(slots=True)
class RouteRequest:
    """New measurements, and the vehicles that want a route."""

    stamp: float
    passed_edge: list[int] = field(default_factory=list)
    passed_next: list[int] = field(default_factory=list)
    passed_time: list[float] = field(default_factory=list)
    accumulation: list[int] = field(default_factory=list)
    longest_stay: list[float] = field(default_factory=list)
    restricted_edge: list[int] = field(default_factory=list)
    open_lanes: list[int] = field(default_factory=list)
    speed_limit: list[float] = field(default_factory=list)
    unadvised_first: list[int] = field(default_factory=list)
    unadvised_last: list[int] = field(default_factory=list)
    vehicles: list[str] = field(default_factory=list)
    sizes: list[int] = field(default_factory=list)
    edges: list[int] = field(default_factory=list)
    fixed: list[int] = field(default_factory=list)
    departing: list[bool] = field(default_factory=list)
    spare_length: list[float] = field(default_factory=list)
    to_go: list[float] = field(default_factory=list)
    vehicle_class: list[str] = field(default_factory=list)
    barred_class: list[str] = field(default_factory=list)
    barred_edge: list[int] = field(default_factory=list)


@dataclass(slots=True)
class RouteAdvice:
    """The routes that should change, and when vehicles should ask again."""

    stamp: float
    vehicles: list[str] = field(default_factory=list)
    sizes: list[int] = field(default_factory=list)
    edges: list[int] = field(default_factory=list)
    next_vehicles: list[str] = field(default_factory=list)
    next_request: list[float] = field(default_factory=list)


def routes_in(message: RouteRequest | RouteAdvice) -> Iterator[tuple[int, ...]]:
    """Each vehicle's route, cut from the flat array."""
    start = 0
    for size in message.sizes:
        yield tuple(message.edges[start : start + size])
        start += size
