"""Keeps a SUMO vehicle where each robot is, so that traffic and signals react to it."""

from collections import Counter
from dataclasses import dataclass
from math import ceil, isfinite
from typing import Any

from hier_common.errors import RunError
from hier_common.messages.testbed import DRIVING, RobotStates
from hier_common.testbed import Lab
from sumo_bridge.simulation import Simulation
from sumo_bridge.vehicles.drive_by_wire import UNCHECKED

JUMP = 4.0  # m; a robot farther than this from its vehicle has been carried, or was out of sight
NOISE = 0.3  # m by which a standing robot may seem to move without its vehicle following
FRESH = 0.3  # s for which a robot is taken to go on at its last speed


@dataclass(slots=True)
class Twin:
    """A robot's lap, and the bridge's last word on it. A place is m from the lap's start."""

    starts: dict[str, float]  # of each lane
    length: float
    top_speed: float
    place: float | None = None
    speed: float = 0.0
    acceleration: float = 0.0
    status: str = ""


class DigitalTwins:
    """Drives each vehicle to its robot's place, so odometers and detectors see ordinary motion."""

    def __init__(self, sim: Simulation, lab: Lab) -> None:
        self._sim, self._vehicles = sim, sim.sumo.vehicle
        self._twins: dict[str, Twin] = {}
        for robot in lab.robots:
            starts, length = {}, 0.0
            for lane in robot.lanes:
                starts[lane] = length
                length += sim.roadmap.lanes[lane].length
            self._twins[robot.name] = Twin(starts, length, robot.model.max_speed * lab.scale)
        self.age = 0.0  # s since the last `hear`, for the transport to set before a step
        self._stops: Counter[str] = Counter()
        self._refused = 0

    def hear(self, states: RobotStates) -> None:
        """Take the bridge's news."""
        self._refused = states.refused_commands
        columns = states.vehicle, states.status, states.lane, states.lane_position, states.speed
        for name, status, lane, position, speed, acceleration in zip(
            *columns, states.acceleration, strict=False
        ):
            if (twin := self._twins.get(name)) is None:
                continue
            if twin.status == DRIVING != status:
                self._stops[status] += 1
            twin.status = status
            if lane in twin.starts and isfinite(position + speed + acceleration):
                twin.place = twin.starts[lane] + position
                twin.speed, twin.acceleration = max(speed, 0.0), acceleration

    def missing(self) -> dict[str, str]:
        """The robots not yet found on their routes, with their status."""
        return {name: twin.status for name, twin in self._twins.items() if twin.place is None}

    def insert(self, duration: float) -> None:
        """Put the vehicles on the road, with laps enough for the run."""
        sumo, lanes = self._sim.sumo, self._sim.roadmap.lanes
        for name, twin in self._twins.items():
            assert twin.place is not None
            lap = [lanes[lane].edge for lane in twin.starts if not lane.startswith(":")]
            laps = ceil(duration * twin.top_speed / twin.length) + 10
            try:
                sumo.route.add(f"robot_{name}", lap * laps)
                self._vehicles.add(name, f"robot_{name}", f"robot_{name}")
            except sumo.TraCIException as error:
                raise RunError(f"SUMO cannot add the robot {name}: {error}") from error
            self._vehicles.setSpeedMode(name, UNCHECKED)
            self._vehicles.setLaneChangeMode(name, 0)
            self._move(name, twin, twin.place)

    def before_step(self) -> None:
        """Give each vehicle the speed that takes it to its robot in the coming step."""
        get, dt = self._vehicles, self._sim.settings.sim.step
        for name, twin in self._twins.items():
            assert twin.place is not None
            target = twin.place + twin.speed * min(self.age, FRESH)
            here = twin.starts[get.getLaneID(name)] + get.getLanePosition(name)
            gap = (target - here + twin.length / 2) % twin.length - twin.length / 2
            if abs(gap) > JUMP:
                self._move(name, twin, target)
                gap = 0.0
            speed = max(gap, 0.0) / dt if twin.speed or gap > NOISE else 0.0
            get.setPreviousSpeed(name, speed, 0.0)  # a step covers the mean of two speeds
            get.setSpeed(name, speed)

    def after_step(self) -> None:
        """Show everybody the robot's own speed, not the one that made up for noise."""
        for name, twin in self._twins.items():
            self._vehicles.setPreviousSpeed(name, twin.speed, twin.acceleration)

    def figures(self) -> dict[str, Any]:
        """For the summary."""
        return {"stops": dict(sorted(self._stops.items())), "refused_commands": self._refused}

    def _move(self, name: str, twin: Twin, place: float) -> None:
        place %= twin.length
        lane = next(lane for lane, start in reversed(twin.starts.items()) if start <= place)
        self._vehicles.moveTo(name, lane, place - twin.starts[lane])
        self._sim.reader.carried(name)
