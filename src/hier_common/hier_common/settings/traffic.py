"""Settings of the world that is simulated: roads, demand, drivers, incidents and the clock."""

from typing import Literal

from pydantic import Field

from hier_common.settings.section import Section


class Network(Section):
    """The roads. `lanes`, `speed` and `phasing` apply to networks that hier builds."""

    file: str = Field("", description="A road table (.yaml), a SUMO network or a .sumocfg")
    grid: str = Field("", description="Instead of a file: a grid of COLUMNSxROWS signals, as 4x3")
    block: float = Field(300.0, ge=50, le=5000, description="Distance between a grid's signals, m")
    lanes: int = Field(2, ge=1, le=8, description="Lanes in each direction")
    speed: float = Field(13.89, gt=0, le=60, description="Speed limit, m/s")
    phasing: Literal["approach", "opposites"] = Field(
        "approach", description="One phase per approach, or opposing approaches together"
    )
    zone: float = Field(200.0, ge=10, le=2000, description="Reach of a control zone, m")


class Demand(Section):
    """Who travels, and when."""

    file: str = Field("", description="An OD table, or a SUMO route file")
    origins: list[str] = Field([], description="Without a file: the nodes where trips start")
    destinations: list[str] = Field([], description="Without a file: the nodes where trips end")
    rate: float = Field(250.0, ge=0, le=20000, description="Without a file: veh/h per OD pair")
    scale: float = Field(1.0, ge=0, le=1000, description="Factor on every rate")
    profile: list[tuple[float, float]] = Field(
        [], description="[time in s, factor on the rates] points, joined by straight lines"
    )
    duration: float = Field(2100.0, gt=0, le=604800, description="How long vehicles depart, s")
    cav_share: float = Field(0.5, ge=0, le=1, description="Share of cars that are CAVs")
    cav_types: list[str] = Field(
        [], description="SUMO vehicle types that are CAVs; replaces the share"
    )
    begin: float = Field(
        0.0, ge=0, le=1e9, description="When trips between nodes start to depart, s"
    )
    drawn: bool = Field(
        False, description="`file` holds trips between nodes, as an earlier run drew them"
    )
    counts: str = Field("", description="Turning or road counts to match, in place of `file`")


class Zones(Section):
    """Traffic zones, for an OD table that is not between nodes."""

    file: str = Field("", description="SUMO's TAZ file: the edges on which trips start and end")


class Drivers(Section):
    """Human drivers (IDM) in generated demand, and what the controllers assume of any driver."""

    acceleration: float = Field(2.6, gt=0, le=10, description="Greatest acceleration, m/s²")
    deceleration: float = Field(4.5, gt=0, le=9, description="Comfortable braking, m/s²")
    headway: float = Field(1.0, ge=0.5, le=5, description="Time gap to the leader, s")
    min_gap: float = Field(2.5, ge=0.5, le=20, description="Gap at standstill, m")
    length: float = Field(5.0, gt=0, le=30, description="Vehicle length, m")
    speed_spread: float = Field(
        0.0, ge=0, le=0.5, description="Relative deviation of desired speeds"
    )
    headway_spread: float = Field(0.0, ge=0, le=0.5, description="Relative deviation of time gaps")
    imperfection: float = Field(0.0, ge=0, le=1, description="Errors of perception; 0 is none")


class Incident(Section):
    """A timed change to one edge."""

    edge: str = Field(description="The edge's ID")
    begin: float = Field(ge=0, le=1e9, description="Start, in simulation time, s")
    end: float = Field(gt=0, le=1e9, description="End, in simulation time, s")
    closed: bool = Field(False, description="Close the road to through traffic")
    lanes: list[int] = Field([], description="Lanes to block; 0 is the rightmost for cars")
    speed: float = Field(0.0, ge=0, le=60, description="Lowered speed limit, m/s; 0 for none")


class Corridor(Section):
    """A street across several signals, which gets figures of its own."""

    name: str = Field(pattern=r"^[^.,]+$", description="Shown in results; no point or comma")
    signals: list[str] = Field(min_length=2, description="The IDs of its signals, in order")
    weight: float = Field(
        1.0, ge=1, le=100, description="Weight on the delay and stops along it (lookahead)"
    )


class Sim(Section):
    """The clock."""

    seed: int = Field(1, ge=0, le=2**31 - 1, description="Seed of everything random")
    step: float = Field(0.5, ge=0.01, le=1, description="Step length, s")
    drain: float = Field(
        7200.0,
        ge=0,
        le=604800,
        description="Cap on the time to empty the network after the last departure, s",
    )
    realtime: bool = Field(False, description="Keep to the wall clock and wait for nobody")
    begin: float = Field(
        -1.0, ge=-1, le=1e9, description="Start at this simulation time, s; -1 for the scenario's"
    )
    end: float = Field(
        -1.0, ge=-1, le=1e9, description="Stop at this simulation time, s; -1 for the scenario's"
    )
    warmup: float = Field(
        0.0,
        ge=0,
        le=604800,
        description="Leave out of the results the trips that start this soon after the begin, s",
    )
    emissions: bool = Field(
        False, description="Work out fuel and CO₂ for every vehicle; slows a run"
    )
