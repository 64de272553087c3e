"""Every setting, declared once. Validation, ROS parameters and the reference page come from here.

The defaults are the `lookahead` preset.
"""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

SCENARIO_FORMAT = 1


class Section(BaseModel):
    """A group of settings that refuses unknown names and values that are not finite."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True
    )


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

    file: str = Field("", description="An OD table (.csv) in veh/h, or a SUMO route file")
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


class Signals(Section):
    """Signal control."""

    controller: str = Field(
        "lookahead",
        description="lookahead, paper, fixed, max-pressure, SUMO's actuated or delay-based, "
        "or module:Class",
    )
    period: float = Field(1.0, ge=0.01, le=5, description="Time between decisions, s")
    min_green: float = Field(5.0, ge=1, le=120, description="Shortest green, s")
    yellow: float = Field(3.0, ge=2, le=10, description="Yellow in networks that hier builds, s")
    all_red: float = Field(1.0, ge=0, le=10, description="All-red in networks that hier builds, s")
    cycle: float = Field(
        90.0, ge=10, le=600, description="Fixed cycle in networks that hier builds, s"
    )
    max_red: float = Field(
        120.0, ge=30, le=3600, description="Longest wait at red (lookahead, max-pressure), s"
    )
    saturation_headway: float = Field(
        2.1, ge=0.5, le=6, description="Time between cars leaving a queue, s"
    )
    lost_time: float = Field(2.1, ge=0, le=10, description="Time for a standing car to start, s")
    max_served: int = Field(14, ge=1, le=60, description="Most cars a lane in one green (paper)")
    stop_cost: float = Field(4.0, ge=0, le=120, description="Price of a stop (lookahead), s")
    coordinate: bool = Field(True, description="Use what neighbouring junctions have released")
    bus_weight: float = Field(
        1.0, ge=1, le=100, description="Weight on the delay of a bus (lookahead)"
    )


class Cav(Section):
    """Trajectory control of CAVs."""

    planner: str = Field("glide", description="glide, paper, none, SUMO's glosa, or module:Class")
    solver: Literal["analytic", "cvxpy"] = Field(
        "analytic", description="cvxpy is the slow reference"
    )
    barrier: bool = Field(True, description="The safety barriers; switch off only to study them")
    coast: float = Field(
        12.0, ge=0, le=60, description="Coasting before a turn (glide): saves fuel, costs time, s"
    )
    max_braking: float = Field(6.0, ge=2, le=9, description="Full braking, m/s²")
    stop_short: float = Field(1.0, ge=0.1, le=20, description="Gap to the stop line at red, m")
    margin: float = Field(0.0, ge=0, le=20, description="Allowance for errors of position, m")
    lag: float = Field(0.0, ge=0, le=3, description="Allowance for a drive that answers late, s")
    plan_timeout: float = Field(
        3.0, ge=0, le=60, description="How long overdue a signal plan may be before it is stale, s"
    )
    grace: float = Field(
        0.3, ge=0, le=5, description="Time without a command before the driver takes over, s"
    )


class Routing(Section):
    """Routes of CAVs, and of the human drivers who follow advice."""

    router: str = Field(
        "dynamic", description="dynamic, paper, shortest, SUMO's device, or module:Class"
    )
    compliance: float = Field(
        0.0, ge=0, le=1, description="Share of human drivers who follow advice"
    )
    max_detour: float = Field(
        0.3, ge=0, le=10, description="Most that a route may grow, as a share of it (dynamic)"
    )
    min_gain: float = Field(
        10.0, ge=0, le=3600, description="Least saving for a change on the way (dynamic), s"
    )
    period: float = Field(
        30.0, ge=5, le=3600, description="Least time between a vehicle's requests, s"
    )


class Incident(Section):
    """A timed change to one edge."""

    edge: str = Field(description="The edge's ID")
    begin: float = Field(ge=0, le=1e9, description="Start, in simulation time, s")
    end: float = Field(gt=0, le=1e9, description="End, in simulation time, s")
    closed: bool = Field(False, description="Close the road to through traffic")
    lanes: list[int] = Field([], description="Lanes to block; 0 is the rightmost for cars")
    speed: float = Field(0.0, ge=0, le=60, description="Lowered speed limit, m/s; 0 for none")


class V2x(Section):
    """The radio between vehicles and the roadside."""

    loss: float = Field(0.0, ge=0, le=1, description="Chance that a message is lost")
    latency: float = Field(0.0, ge=0, le=60, description="Mean time that a message takes, s")
    jitter: float = Field(0.0, ge=0, le=60, description="Half-width of the spread of latency, s")
    range: float = Field(2000.0, ge=0, le=1e5, description="Greatest distance from the junction, m")


class Testbed(Section):
    """Robots in the loop."""

    file: str = Field("", description="The testbed's YAML file; empty for no robots")
    hold: bool = Field(False, description="Begin with the emergency stop latched")


class Ros(Section):
    """Processes and discovery."""

    fleet_hosts: int = Field(1, ge=1, le=32, description="Processes that hold the CAV nodes")
    junction_hosts: int = Field(
        1, ge=1, le=32, description="Processes that hold the junction nodes"
    )
    alone: list[str] = Field(
        [], description="Nodes with a process of their own, each as junction:ID or cav:ID"
    )
    remote: list[str] = Field([], description="Processes that `hier join` starts, by name")
    discovery: Literal["localhost", "network"] = Field(
        "localhost", description="network lets other computers see and command the run"
    )
    peers: list[str] = Field(
        [], description="With network discovery: computers that multicast does not reach"
    )
    domain: int = Field(
        -1, ge=-1, le=232, description="ROS domain ID; -1 takes ROS_DOMAIN_ID or a free one"
    )
    startup: float = Field(
        120.0, ge=1, le=86400, description="How long the plant waits for processes to start, s"
    )
    timeout: float = Field(
        30.0, ge=2, le=86400, description="Silence after which a process counts as lost, s"
    )


class Settings(Section):
    """A whole scenario."""

    format: int = Field(
        SCENARIO_FORMAT, ge=1, le=SCENARIO_FORMAT, description="Version of the scenario format"
    )
    name: str = Field("scenario", description="Shown in reports")
    preset: str = Field("lookahead", description="The preset that the other settings start from")
    network: Network = Network()
    demand: Demand = Demand()
    drivers: Drivers = Drivers()
    sim: Sim = Sim()
    signals: Signals = Signals()
    cav: Cav = Cav()
    routing: Routing = Routing()
    incidents: list[Incident] = Field([], description="Timed closures and speed limits")
    v2x: V2x = V2x()
    testbed: Testbed = Testbed()
    ros: Ros = Ros()

    @property
    def sumo_runs_signals(self) -> bool:
        """Whether SUMO's own logic times the signals, so that there are no junction nodes."""
        return self.signals.controller in ("actuated", "delay-based")

    @property
    def decision_steps(self) -> int:
        """The time between signal decisions, in whole steps."""
        return max(1, round(self.signals.period / self.sim.step))
