"""What CAVs commanded and planned, from a bag."""

from array import array
from dataclasses import dataclass, field

from hier_analysis.run import Run
from hier_common.messages.fleet import CavCommand

MOST_COMMANDS = 400_000  # past this, the rest of the run is left out


def _columns(*names: str) -> dict[str, "array[float]"]:
    return {name: array("d") for name in names}


@dataclass
class Rides:
    """One row of `commands` per active command, and one of `plans` per point of a replan."""

    vehicles: dict[str, int] = field(default_factory=dict)
    constraints: dict[str, int] = field(default_factory=lambda: {"": 0})
    commands: dict[str, "array[float]"] = field(
        default_factory=lambda: _columns(
            "vehicle", "time", "junction", "movement", "margin", "constraint"
        )
    )
    plans: dict[str, "array[float]"] = field(
        default_factory=lambda: _columns("vehicle", "made", "ahead", "distance", "speed")
    )
    cut_at: float | None = None


def read_rides(run: Run) -> Rides:
    """Stream the bag's CAV commands."""
    rides = Rides()
    commands, plans = rides.commands, rides.plans
    for command in run.bag.messages(CavCommand):
        if not command.active:
            continue
        if len(commands["time"]) >= MOST_COMMANDS:
            rides.cut_at = command.stamp
            break
        vehicle = rides.vehicles.setdefault(command.vehicle, len(rides.vehicles))
        constraint = rides.constraints.setdefault(command.constraint, len(rides.constraints))
        row = vehicle, command.stamp, command.junction, command.movement, command.margin, constraint
        for column, value in zip(commands.values(), row, strict=True):
            column.append(value)
        if points := len(command.plan_time):
            plans["vehicle"].extend([vehicle] * points)
            plans["made"].extend([command.stamp] * points)
            plans["ahead"].extend(time - command.stamp for time in command.plan_time)
            plans["distance"].extend(command.plan_distance)
            plans["speed"].extend(command.plan_speed)
    return rides
