"""The whole network as it really is, for bags and displays."""

from dataclasses import dataclass, field

# The parts of a vehicle's flags.
CAV = 1
COMMANDED = 2
ROBOT = 4
AT_STOP = 8
GRANTED = 16


@dataclass(slots=True)
class TrafficState:
    """Every vehicle and signal, about once a second."""

    stamp: float
    steps: int = 0
    track: list[int] = field(default_factory=list)
    x: list[float] = field(default_factory=list)
    y: list[float] = field(default_factory=list)
    heading: list[float] = field(default_factory=list)
    lane: list[int] = field(default_factory=list)
    lane_position: list[float] = field(default_factory=list)
    speed: list[float] = field(default_factory=list)
    flags: list[int] = field(default_factory=list)
    roster_track: list[int] = field(default_factory=list)
    roster_vehicle: list[str] = field(default_factory=list)
    roster_origin: list[str] = field(default_factory=list)
    roster_destination: list[str] = field(default_factory=list)
    roster_class: list[str] = field(default_factory=list)
    roster_cav: list[bool] = field(default_factory=list)
    roster_length: list[float] = field(default_factory=list)
    roster_depart: list[float] = field(default_factory=list)
    arrived_track: list[int] = field(default_factory=list)
    arrived_time: list[float] = field(default_factory=list)
    other_signals: list[str] = field(default_factory=list)
    states: list[str] = field(default_factory=list)
    change_signal: list[int] = field(default_factory=list)
    change_time: list[float] = field(default_factory=list)
    change_state: list[str] = field(default_factory=list)
    roster_speed_factor: list[float] = field(default_factory=list)
    roster_top_speed: list[float] = field(default_factory=list)
    pedestrian_x: list[float] = field(default_factory=list)
    pedestrian_y: list[float] = field(default_factory=list)
