"""What junctions sense, decide and tell their neighbours."""

from dataclasses import dataclass, field

UNKNOWN = -1  # as a movement: not announced
ENDS_HERE = -2  # as a movement: leaves the road, or the zone, before the stop line
NO_TIME = -1.0
NO_STOP = -1.0  # as the place of a bus stop

# What a plan may name as the rule that overruled its controller.
MAX_RED = "max_red"
MAX_GREEN = "max_green"
PREEMPTION = "preemption"
PHASE_ORDER = "phase_order"
DILEMMA_ZONE = "dilemma_zone"
LONG_YELLOW = "long_yellow"  # only in the recordings of 0.2.0
MIN_GREEN = "min_green"
RECALL = "recall"
PEDESTRIAN = "pedestrian"
OCCUPIED = "occupied"


@dataclass(slots=True)
class ZoneObservation:
    """What one junction's roadside sensors and radio have picked up."""

    stamp: float
    junction: int
    state: str
    vehicles: list[str]
    lane: list[int]
    distance: list[float]
    speed: list[float]
    movement: list[int]
    planned_crossing: list[float]
    buses: list[int]
    left_lane: list[int]
    left_movement: list[int]
    full_exits: list[int]
    called_crossings: list[int]
    length: list[float] = field(default_factory=list)
    emergency: list[int] = field(default_factory=list)
    inside_vehicles: list[str] = field(default_factory=list)
    inside_movement: list[int] = field(default_factory=list)
    inside_distance: list[float] = field(default_factory=list)
    inside_speed: list[float] = field(default_factory=list)
    occupied_crossings: list[int] = field(default_factory=list)
    crossing_left: list[float] = field(default_factory=list)
    reporting_lanes: list[int] = field(default_factory=list)
    by_radio: list[int] = field(default_factory=list)
    radio_age: list[float] = field(default_factory=list)
    loop_pulses: list[int] = field(default_factory=list)
    pulse_length: list[float] = field(default_factory=list)
    occupied_loops: list[int] = field(default_factory=list)
    heard_junction: list[int] = field(default_factory=list)
    heard_stamp: list[float] = field(default_factory=list)
    unseen: list[float] = field(default_factory=list)
    priority_lane: list[int] = field(default_factory=list)
    priority_distance: list[float] = field(default_factory=list)
    priority_occupants: list[float] = field(default_factory=list)
    priority_stop: list[float] = field(default_factory=list)
    priority_dwell: list[float] = field(default_factory=list)
    priority_lateness: list[float] = field(default_factory=list)
    request_vehicles: list[str] = field(default_factory=list)
    request_time: list[float] = field(default_factory=list)


@dataclass(slots=True)
class SignalPlan:
    """A junction's command to its signal heads, and its broadcast to CAVs."""

    stamp: float
    junction: int
    states: list[str] = field(default_factory=list)
    state_start: list[float] = field(default_factory=list)
    phase: list[int] = field(default_factory=list)
    start_earliest: list[float] = field(default_factory=list)
    start_likely: list[float] = field(default_factory=list)
    start_latest: list[float] = field(default_factory=list)
    end_earliest: list[float] = field(default_factory=list)
    end_likely: list[float] = field(default_factory=list)
    end_latest: list[float] = field(default_factory=list)
    vehicles: list[str] = field(default_factory=list)
    lane: list[int] = field(default_factory=list)
    distance: list[float] = field(default_factory=list)
    speed: list[float] = field(default_factory=list)
    crossing: list[float] = field(default_factory=list)
    automated: list[int] = field(default_factory=list)
    rule: str = ""
    dead_lanes: list[int] = field(default_factory=list)
    stuck_lanes: list[int] = field(default_factory=list)
    blind_lanes: list[int] = field(default_factory=list)
    safety_net: bool = False
    grant_vehicles: list[str] = field(default_factory=list)
    grant_movement: list[int] = field(default_factory=list)
    grant_start: list[float] = field(default_factory=list)
    grant_end: list[float] = field(default_factory=list)
    firm_grants: list[int] = field(default_factory=list)


@dataclass(slots=True)
class Outflow:
    """The vehicles that a junction has released towards its neighbours."""

    stamp: float
    junction: int
    exit: list[int]
    arrival: list[float]
    planned_exit: list[int] = field(default_factory=list)
    planned_arrival: list[float] = field(default_factory=list)
    planned_chance: list[float] = field(default_factory=list)
    queued_lane: list[int] = field(default_factory=list)
    queued: list[float] = field(default_factory=list)
