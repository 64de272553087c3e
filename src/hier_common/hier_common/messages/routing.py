"""The two halves of the PlanRoutes service."""

from dataclasses import dataclass


@dataclass(slots=True)
class RouteRequest:
    """New measurements, and the vehicles that want a route."""

    stamp: float
    vehicles: list[str]


@dataclass(slots=True)
class RouteAdvice:
    """The routes that should change."""

    stamp: float
    vehicles: list[str]
