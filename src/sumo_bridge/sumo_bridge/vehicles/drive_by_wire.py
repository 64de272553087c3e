"""Turns commands into motion, and gives a vehicle back to SUMO's driver when they stop."""

from math import inf

from hier_common.messages.fleet import CavCommand, CavObservation
from hier_common.sequencer import TICK
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic

UNCHECKED = 0b1100000  # SUMO's speed mode with safe speed, limits, right of way and red all off
MOST_ACCELERATION = 10.0  # m/s², the bound on `drivers.acceleration`
MOST_OFFSET = 1.0  # m
AFTERMATH = 5.0  # s after a hand-back, for which what happens is still the controller's doing


class DriveByWire:
    """`commanded` holds the CAVs that SUMO's driver does not drive.

    Robots are listed there, but moved by the testbed.
    """

    def __init__(self, sim: Simulation, traffic: Traffic) -> None:
        self.commanded: set[str] = set()
        self.fallbacks = 0
        self._traffic = traffic
        self._sim, self._vehicles = sim, sim.sumo.vehicle
        self._dt = sim.settings.sim.step
        self._own_mode: dict[str, int] = {}
        self._own_lane_mode: dict[str, int] = {}
        self._last: dict[str, tuple[float, float]] = {}  # time and acceleration
        self._coasting: set[str] = set()
        self._offset: dict[str, float] = {}
        self._released_at: dict[str, float] = {}

    def valid(self, command: CavCommand) -> bool:
        """Whether a command is for this step, and within what a vehicle can do."""
        sim, junctions = self._sim, self._sim.roadmap.junctions
        return (
            abs(command.stamp - sim.time) < TICK
            and -sim.settings.cav.max_braking - TICK <= command.acceleration <= MOST_ACCELERATION
            and -1 <= command.junction < len(junctions)
            and -2
            <= command.movement
            < (len(junctions[command.junction].movements) if command.junction >= 0 else 0)
            and -1 <= command.planned_crossing < 1e9
            and -1 <= command.request < 1e9
            and command.margin == command.margin
            and abs(command.offset) <= MOST_OFFSET
            and 0 <= command.steady_for <= sim.settings.cav.longest_pause
        )

    def apply(self, seen: CavObservation, command: CavCommand) -> None:
        """Make the acceleration happen in the coming step."""
        sim, vehicle, speed, acceleration = (
            self._sim,
            seen.vehicle,
            seen.speed,
            command.acceleration,
        )
        self._last[vehicle] = (sim.time, acceleration)
        if vehicle in self._traffic.robots:
            self.commanded.add(vehicle)
            return
        if vehicle not in self.commanded or vehicle in self._coasting:
            self._own_mode.setdefault(vehicle, self._vehicles.getSpeedMode(vehicle))
            self._vehicles.setSpeedMode(vehicle, UNCHECKED)
            self.commanded.add(vehicle)
            self._coasting.discard(vehicle)
        after = max(speed + acceleration * self._dt, 0.0)
        self._vehicles.setSpeed(vehicle, after)
        # A controller that does not say has looked along its own path only, past the line.
        past_line = seen.stop_distance < (speed + after) * self._dt / 2
        self._keep_lane(vehicle, command.keep_lane if command.gives_way else past_line)
        if command.offset or vehicle in self._offset:
            self._move_over(vehicle, command.offset)

    def keep_steady(self, vehicle: str, speed: float) -> None:
        """Go on with the last command, as it has asked."""
        acceleration = self._last[vehicle][1]
        self._last[vehicle] = (self._sim.time, acceleration)
        if acceleration:
            self._vehicles.setSpeed(vehicle, max(speed + acceleration * self._dt, 0.0))

    def _move_over(self, vehicle: str, offset: float) -> None:
        if change := offset - self._offset.get(vehicle, 0.0):
            self._offset[vehicle] = offset
            now = self._vehicles.getLateralLanePosition(vehicle)  # away from the kerb
            after = now - change if self._sim.roadmap.left_hand else now + change
            self._vehicles.setLateralLanePosition(vehicle, after)

    def _keep_lane(self, vehicle: str, keep: bool) -> None:
        if keep and vehicle not in self._own_lane_mode:
            self._own_lane_mode[vehicle] = self._vehicles.getLaneChangeMode(vehicle)
            self._vehicles.setLaneChangeMode(vehicle, 0)
        elif not keep and vehicle in self._own_lane_mode:
            self._vehicles.setLaneChangeMode(vehicle, self._own_lane_mode.pop(vehicle))

    def miss(self, vehicle: str, speed: float) -> None:
        """No command came: go on braking or hold the speed, under SUMO's checks, then let go."""
        sim = self._sim
        if vehicle not in self.commanded:
            return
        time, acceleration = self._last[vehicle]
        if sim.time - time > sim.settings.cav.grace + TICK:
            self.fallbacks += 1
            self.release(vehicle)
        elif vehicle not in self._traffic.robots:
            self._coasting.add(vehicle)
            self._vehicles.setSpeedMode(vehicle, self._own_mode[vehicle])
            self._vehicles.setSpeed(vehicle, max(speed + min(acceleration, 0.0) * self._dt, 0.0))

    def release(self, vehicle: str) -> None:
        """Give a vehicle back to its driver."""
        if vehicle in self._own_mode:
            self._vehicles.setSpeed(vehicle, -1)
            self._vehicles.setSpeedMode(vehicle, self._own_mode[vehicle])
        if vehicle not in self.commanded:
            return
        self._keep_lane(vehicle, False)
        self._move_over(vehicle, 0.0)
        self.forget(vehicle)
        self._released_at[vehicle] = self._sim.time

    def just_released(self, vehicle: str) -> bool:
        """Whether its driver got a vehicle back within the last AFTERMATH seconds."""
        return self._sim.time - self._released_at.get(vehicle, -inf) < AFTERMATH + TICK

    def forget(self, vehicle: str) -> None:
        """Drop a vehicle that SUMO no longer has."""
        self.commanded.discard(vehicle)
        self._coasting.discard(vehicle)
        self._own_mode.pop(vehicle, None)
        self._own_lane_mode.pop(vehicle, None)
        self._last.pop(vehicle, None)
        self._offset.pop(vehicle, None)
        self._released_at.pop(vehicle, None)
