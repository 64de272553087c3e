"""Settings of the junctions."""

from typing import Literal

from pydantic import Field

from hier_common.settings.section import Section


class Plan(Section):
    """The fixed timing of one signal. What it leaves out stays as the network has it."""

    junction: str = Field(description="The signal's ID")
    cycle: float | None = Field(None, ge=10, le=600, description="The sum of the splits, s")
    splits: list[float] = Field(
        [], description="Each green with its yellow and all-red, in the program's order, s"
    )
    offset: float | None = Field(
        None, ge=-86400, le=86400, description="A time at which the first green begins, s"
    )


class Signals(Section):
    """Signal control."""

    controller: str = Field(
        "lookahead",
        description="lookahead, paper, fixed, retimed, max-pressure, SUMO's actuated, "
        "actuated-skip or delay-based, the scenario's own, or module:Class",
    )
    chosen: list[str] = Field([], description="IDs of the signals that chosen_controller runs")
    chosen_controller: str = Field(
        "", description="Runs the chosen signals in place of controller; takes the same names"
    )
    period: float = Field(1.0, ge=0.01, le=5, description="Time between decisions, s")
    min_green: float = Field(5.0, ge=1, le=120, description="Shortest green, s")
    yellow: float = Field(3.0, ge=2, le=10, description="Yellow in networks that hier builds, s")
    all_red: float = Field(1.0, ge=0, le=10, description="All-red in networks that hier builds, s")
    cycle: float = Field(
        90.0, ge=10, le=600, description="Fixed cycle in networks that hier builds, s"
    )
    max_red: float = Field(
        120.0, ge=30, le=3600, description="Longest wait at red, of a vehicle or a pedestrian, s"
    )
    keep_order: bool = Field(False, description="Show every phase, in the order of the program")
    preemption: bool = Field(False, description="Give green to an approaching emergency vehicle")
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
    plans: list[Plan] = Field(
        [], description="Fixed timings, each with junction, and any of cycle, splits and offset"
    )
    retime_trials: int = Field(
        60, ge=2, le=1000, description="Most plans that are tried in plain SUMO (retimed)"
    )
    objective: Literal["vehicles", "people"] = Field(
        "vehicles", description="Whose delay is minimised (lookahead)"
    )
    intergreens: str = Field("", description="A CSV file with matrices of intergreen times")
    walking_speed: float = Field(
        1.07, ge=0.5, le=2, description="At which whoever steps off last still gets across, m/s"
    )
    max_unseen: float = Field(
        280.0,
        ge=30,
        le=3600,
        description="Longest red where the sensors see nobody and hardly anybody comes, s",
    )
    safety_net: bool = Field(
        True, description="A junction that does badly actuates the program's order (lookahead)"
    )

    @property
    def label(self) -> str:
        """Who runs the signals, for people to read."""
        chosen = f" ({self.chosen_controller} at {', '.join(self.chosen)})" if self.chosen else ""
        return self.controller + chosen
