"""One step's traffic between the plant and the controllers, whatever the transport."""

from dataclasses import dataclass, field

from hier_common.messages.fleet import CavCommand, FleetObservation
from hier_common.messages.routing import RouteAdvice, RouteRequest
from hier_common.messages.signals import Outflow, SignalPlan, ZoneObservation


@dataclass(slots=True)
class Sensed:
    """From the plant. Each zone, each observed CAV and the request is owed one answer."""

    stamp: float
    zones: list[ZoneObservation]
    fleet: FleetObservation | None
    routing: RouteRequest | None


@dataclass(slots=True)
class Answers:
    """From the controllers, in any order. In real time some may be missing or late."""

    plans: list[SignalPlan] = field(default_factory=list)
    outflows: list[Outflow] = field(default_factory=list)
    commands: list[CavCommand] = field(default_factory=list)
    advice: list[RouteAdvice] = field(default_factory=list)
