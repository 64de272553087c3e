"""What CAVs sense and command."""

from dataclasses import dataclass, field
from math import inf

from hier_common.messages.signals import NO_TIME, UNKNOWN, SignalPlan

# What a command may name as its constraint.
REAR_END = "rear_end"
RED_LIGHT = "red_light"
SPEED_LIMIT = "speed_limit"
ACTUATOR = "actuator"
INFEASIBLE = "infeasible"


@dataclass(slots=True)
class CavObservation:
    """One CAV's own state and what its sensors see. The defaults are a car on an empty road."""

    vehicle: str
    drivable: bool = True
    position: float = 0.0
    speed: float = 0.0
    acceleration: float = 0.0
    max_acceleration: float = 2.6
    min_gap: float = 2.5
    headway: float = 1.0
    junction: int = -1
    movement: int = UNKNOWN
    stop_distance: float = inf
    light: str = ""
    speed_limit: float = 13.89
    next_limit: float = 0.0
    next_limit_distance: float = inf
    leader_gap: float = inf
    leader_speed: float = 0.0
    heard: int = -1


@dataclass(slots=True)
class FleetObservation:
    """One step's input to the CAVs of a fleet host."""

    stamp: float
    departed: list[str]
    arrived: list[str]
    vehicles: list[CavObservation]
    plans: list[SignalPlan]


@dataclass(slots=True)
class CavCommand:
    """One CAV's answer to one observation."""

    stamp: float
    vehicle: str
    active: bool
    acceleration: float
    constraint: str = ""
    margin: float = inf
    junction: int = -1
    movement: int = UNKNOWN
    planned_crossing: float = NO_TIME
    replanned: bool = False
    plan_time: list[float] = field(default_factory=list)
    plan_distance: list[float] = field(default_factory=list)
    plan_speed: list[float] = field(default_factory=list)
