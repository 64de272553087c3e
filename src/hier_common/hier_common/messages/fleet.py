"""What CAVs sense and command."""

from dataclasses import dataclass, field
from math import inf

from hier_common.messages.signals import NO_TIME, UNKNOWN, SignalPlan

NEAR = 30.0  # m, within which a leader and a signal are always seen
SIGHT = 7.0  # s of travel that are added to that
NODE_NEAR = 15.0  # m
REACTION = 1.5  # s
EASY_BRAKING = 3.0  # m/s²
LONGEST_EXIT = 100.0  # m past the line, from where the driver takes over whatever the gap
SURPRISE = 0.5  # m/s, by which a steady CAV's leader may change speed unremarked
SAME_LINE = 0.01  # m

# What a command may name as its constraint.
REAR_END = "rear_end"
RED_LIGHT = "red_light"
SPEED_LIMIT = "speed_limit"
ACTUATOR = "actuator"
GIVE_WAY = "give_way"
PEDESTRIAN = "pedestrian"
NO_WAY_OUT = "no_way_out"
LANE_CHANGE = "lane_change"
INFEASIBLE = "infeasible"

# Why a driver took a CAV over a stop line, with the words for it.
NO_PLANNER = "no_planner"
NOT_SURVEYED = "not_surveyed"
UNSAFE_TAKE_OVER = "unsafe_take_over"
BLOCKED_LANE_CHANGE = "blocked_lane_change"
SCHEDULED_STOP = "scheduled_stop"
HANDED_BACK = "handed_back"
NO_COMMAND = "no_command"
DECLINED = "declined"
SUMO_SIGNAL = "sumo_signal"
REASONS = {
    NO_PLANNER: "no planner",
    NOT_SURVEYED: "seen too late",
    UNSAFE_TAKE_OVER: "no safe moment to take over",
    BLOCKED_LANE_CHANGE: "a blocked lane change",
    SCHEDULED_STOP: "a scheduled stop",
    HANDED_BACK: "handed back after the junction before",
    NO_COMMAND: "no command came",
    DECLINED: "the controller declined",
    SUMO_SIGNAL: "a signal that SUMO runs",
}


@dataclass(slots=True)
class RoadUser:
    """Another vehicle at a node."""

    vehicle: str
    path: str
    place: float
    speed: float
    acceleration: float = 0.0
    length: float = 5.0
    width: float = 1.8
    rule: str = "M"
    rank: int = 0
    offset: float = 0.0
    waited: float = 0.0


@dataclass(slots=True)
class Pedestrian:
    """A person on a crossing, or about to cross."""

    crossing: str
    x: float
    y: float
    speed: float
    forward: bool
    may_cross: bool


@dataclass(slots=True)
class Passage:
    """One node on a CAV's way."""

    path: str
    distance: float
    rule: str = "M"
    junction: int = -1
    movement: int = UNKNOWN
    gives_way_to: list[str] = field(default_factory=list)
    room: float = inf
    others: list[RoadUser] = field(default_factory=list)
    pedestrians: list[Pedestrian] = field(default_factory=list)


@dataclass(slots=True)
class Neighbour:
    """A vehicle ahead in the next lane."""

    gap: float
    speed: float
    merging: bool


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
    surveyed: bool = False
    length: float = 5.0
    width: float = 1.8
    way: list[Passage] = field(default_factory=list)
    beside: list[Neighbour] = field(default_factory=list)
    lane_wish: int = 0
    follower_gap: float = inf
    follower_speed: float = 0.0
    lane_end: float = inf
    next_stop: float = inf
    driverless: bool = False
    driver_ready: bool = False
    offset: float = 0.0
    waited: float = 0.0
    leader_heard: float = inf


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
    gives_way: bool = False
    keep_lane: bool = False
    offset: float = 0.0
    reason: str = ""
    rule: str = ""
    steady_for: float = 0.0
    request: float = NO_TIME


def sight(speed: float) -> float:
    """How far ahead a CAV sees a leader and a signal, m."""
    return NEAR + SIGHT * speed


def near(speed: float) -> float:
    """Within how far it sees the traffic at a node, m: it can react, and stop with ease."""
    return NODE_NEAR + speed * (REACTION + speed / (2 * EASY_BRAKING))


def needs_no_judgement(seen: CavObservation) -> bool:
    """`drivable`: whether a leader, a light and the speed limits are all that there is to heed."""
    end = seen.lane_end if seen.lane_end < seen.next_stop else seen.next_stop
    if end < inf and end < sight(seen.speed) + max(seen.stop_distance, 0):
        return False
    for passage in seen.way:
        own_light = passage.junction >= 0 and abs(passage.distance - seen.stop_distance) < SAME_LINE
        if (
            passage.rule not in ("Gyr" if own_light else "M")
            or passage.room < seen.length
            or passage.pedestrians
            or (passage.gives_way_to and passage.rule != "r")
            or (passage.others and any(other.place > 0 for other in passage.others))
        ):
            return False
    return seen.driverless or -LONGEST_EXIT < seen.stop_distance < inf
