"""Settings of the CAVs: their trajectories, their routes and their radio."""

from typing import Literal

from pydantic import Field, field_validator

from hier_common.settings.section import Section


class Cav(Section):
    """Trajectory control of CAVs."""

    planner: str = Field("glide", description="glide, paper, none, SUMO's glosa, or module:Class")
    solver: Literal["analytic", "cvxpy"] = Field(
        "analytic", description="cvxpy is the slow reference"
    )
    barrier: bool = Field(True, description="The safety barriers; switch off only to study them")
    guard: bool = Field(True, description="The guard among them; switch off only to study it")
    filter: str = Field("barriers", description="The safety filter: barriers, or module:Class")
    everywhere: bool = Field(
        False, description="Command CAVs on their whole way, at nodes without a signal too"
    )
    coast: float = Field(
        12.0, ge=0, le=60, description="Coasting before a turn (glide): saves fuel, costs time, s"
    )
    max_braking: float = Field(6.0, ge=2, le=9, description="Full braking, m/s²")
    stop_short: float = Field(1.0, ge=0.1, le=20, description="Gap to the stop line at red, m")
    margin: float = Field(0.0, ge=0, le=20, description="Allowance for errors of position, m")
    lag: float = Field(0.0, ge=0, le=3, description="Allowance for a drive that answers late, s")
    sensor_noise: float = Field(
        0.0, ge=0, le=2, description="Greatest error of a place that a CAV senses, its own too, m"
    )
    speed_noise: float = Field(
        0.0, ge=0, le=0.3, description="Greatest error of another's speed, as a share of it"
    )
    indicators: bool = Field(
        True, description="A CAV sees which way others will turn, and who must change lane"
    )
    longest_pause: float = Field(
        2.0, ge=0, le=2, description="Between observations of a steady CAV; 0 for every step, s"
    )
    plan_timeout: float = Field(
        3.0, ge=0, le=60, description="How long overdue a signal plan may be before it is stale, s"
    )
    grace: float = Field(
        0.3, ge=0, le=5, description="Time without a command before the driver takes over, s"
    )
    platoon_headway: float | None = Field(
        None, ge=0.5, le=5, description="Behind a CAV that it hears, s; the drivers' if unset"
    )
    grants: bool = Field(False, description="A junction may let a CAV cross on red")
    crossing_order: str = Field(
        "first-come", description="Who gets a grant first: first-come, or module:Class"
    )


class Routing(Section):
    """Routes of CAVs, and of the human drivers who follow advice."""

    router: str = Field(
        "dynamic",
        description="dynamic, forecast, steady, paper, shortest, SUMO's device, or module:Class",
    )
    compliance: float = Field(
        0.0, ge=0, le=1, description="Share of human drivers who ask for advice"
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
    driver: str = Field(
        "share", description="How human drivers answer advice: share, detour-averse or module:Class"
    )
    tolerance: float = Field(
        0.1, ge=0, le=10, description="Mean limit on detours, as a share of time (detour-averse)"
    )


class V2x(Section):
    """The radio between vehicles and the roadside."""

    loss: float = Field(0.0, ge=0, le=1, description="Chance that a message is lost")
    latency: float = Field(0.0, ge=0, le=60, description="Mean time that a message takes, s")
    jitter: float = Field(0.0, ge=0, le=60, description="Half-width of the spread of latency, s")
    range: float = Field(2000.0, ge=0, le=1e5, description="Greatest distance from the junction, m")
    burst: float = Field(
        0.0, ge=0, le=600, description="Mean length of a link's outages, s; 0 for single losses"
    )
    half_range: float | None = Field(
        None, ge=1, le=1e5, description="Distance at which half of the messages fade, m"
    )
    advice: bool = Field(False, description="Route advice passes through the radio too")
    junctions: bool = Field(False, description="So do the junctions' reports to each other")
    origin: list[float] = Field(
        [],
        description="Latitude and longitude of the point (0, 0) in standard V2X messages, "
        "for a network that has no place on the earth",
    )

    @field_validator("origin")
    @classmethod
    def _on_the_earth(cls, origin: list[float]) -> list[float]:
        if origin and not (len(origin) == 2 and abs(origin[0]) <= 90 and abs(origin[1]) <= 180):
            raise ValueError("give a latitude and a longitude in degrees, such as [50.78, 6.06]")
        return origin
