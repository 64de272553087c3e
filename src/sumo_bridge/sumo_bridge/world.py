"""What the parts of the plant share."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings


@dataclass(slots=True)
class Trip:
    """What is known of a vehicle from its departure on."""

    origin: str
    destination: str
    cav: bool
    vehicle_class: str
    route: tuple[str, ...]  # as it departed
    shortest_length: float = 0.0  # m, of the route it had before any advice; 0 if unchanged


@dataclass
class World:
    """The running simulation, and what has been read from it in this step."""

    sumo: Any  # the libsumo or the traci module
    settings: Settings
    roadmap: RoadMap
    folder: RunFolder
    time: float = 0.0
    steps: int = 0
    counts: Counter[str] = field(default_factory=Counter)  # each goes into the summary
    departed: tuple[str, ...] = ()  # in this step
    arrived: tuple[str, ...] = ()
    trips: dict[str, Trip] = field(default_factory=dict)  # of the running and the just arrived
    cavs: set[str] = field(default_factory=set)  # running
    robots: set[str] = field(default_factory=set)  # CAVs whose motion comes from outside
    commanded: set[str] = field(default_factory=set)  # CAVs that SUMO's driver does not drive
    states: list[str] = field(default_factory=list)  # what each junction's signals show
    # By vehicle: its junction and zone lane, as of the last signal period.
    in_zone: dict[str, tuple[int, int]] = field(default_factory=dict)
    # By CAV: the junction, movement and crossing time that the roadside last heard from it.
    intents: dict[str, tuple[int, int, float]] = field(default_factory=dict)
