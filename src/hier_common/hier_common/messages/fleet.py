"""What CAVs sense and command."""

from dataclasses import dataclass

from hier_common.messages.signals import SignalPlan


@dataclass(slots=True)
class CavObservation:
    """One CAV's own state and what its sensors see."""

    vehicle: str
    position: float
    speed: float
    junction: int
    movement: int
    stop_distance: float
    leader_gap: float
    leader_speed: float
    heard: int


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
