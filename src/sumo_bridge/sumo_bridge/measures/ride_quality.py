"""How CAVs ride through control zones, measured in the same way whoever drives."""

from dataclasses import dataclass
from math import inf, sqrt

from hier_common.messages.fleet import INFEASIBLE, CavCommand
from sumo_bridge.perception.onboard_sensors import Track
from sumo_bridge.simulation import Simulation
from sumo_bridge.world.road_users import Vehicle
from sumo_bridge.world.streets import Lane

RECOVERY = 200.0  # m past the stop line, by when a vehicle is back at speed
HARD = -3.0  # m/s², the usual threshold of hard braking

Following = tuple[Vehicle | None, Lane | None]  # a CAV's leader, and its lane


@dataclass(slots=True)
class Stretch:
    """One CAV's measured stretch: from a zone's edge to RECOVERY past its stop line."""

    end: float  # on the odometer
    odometer: float
    speed: float
    acceleration: float


class RideQuality:
    """Fuel and comfort over the stretches, and the barriers' record while commanded."""

    def __init__(self, sim: Simulation) -> None:
        self._sim = sim
        self._stretches: dict[Vehicle, Stretch] = sim.reader.metered
        self._seen: set[str] = set()  # running CAVs that have been in a zone
        self._cavs = self._passages = self._steps = self._hard = 0
        self._commands = self._infeasible = self._replans = 0
        self._fuel = self._jerk = 0.0
        self._margin = self._own_margin = self._time_to_collision = inf
        self._before: dict[Vehicle, Following] = {}  # of those under command in the last step
        self._now: dict[Vehicle, Following] = {}

    def enter(self, vehicle: str, junction: int, zone_lane: int) -> None:
        """Note that a CAV is in a zone. Stretches that overlap become one."""
        sim, body = self._sim, self._sim.world.vehicles[vehicle]
        lane = sim.roadmap.junctions[junction].lanes[zone_lane]
        end = body.odometer + lane.offset + lane.length - body.place + RECOVERY
        self._stretches[body] = Stretch(end, body.odometer, body.speed, body.acceleration)
        self._passages += 1
        self._cavs += vehicle not in self._seen
        self._seen.add(vehicle)

    def measure(self) -> None:
        """Add the step that has just been driven."""
        sim, stretches = self._sim, self._stretches
        self._before, self._now = self._now, {}
        self._seen.difference_update(sim.world.arrived)
        dt, ended, fuel, jerk = sim.settings.sim.step, [], 0.0, 0.0
        for vehicle, stretch in stretches.items():
            if not vehicle.lane:  # off the road
                ended.append(vehicle)
                continue
            speed = vehicle.speed
            acceleration, travel = (speed - stretch.speed) / dt, (speed + stretch.speed) * dt / 2
            left = stretch.end - stretch.odometer
            if travel < left:
                fuel += vehicle.fuel
            else:
                fuel += vehicle.fuel * left / travel
                ended.append(vehicle)
            change = acceleration - stretch.acceleration
            jerk += change * change
            if acceleration < HARD <= stretch.acceleration:
                self._hard += 1
            stretch.odometer += travel
            stretch.speed, stretch.acceleration = speed, acceleration
        self._steps += len(stretches)
        self._fuel += fuel * dt
        self._jerk += jerk / (dt * dt)
        for vehicle in ended:
            del stretches[vehicle]

    def command(self, command: CavCommand) -> None:
        """Note a command that was carried out."""
        self._replans += command.replanned
        self._infeasible += command.constraint == INFEASIBLE

    def commanded_step(self, track: Track) -> None:
        """Note how closely a CAV under command follows its leader."""
        self._commands += 1
        (gap, leader), body = track.leader, track.body
        before, self._now[body] = self._before.get(body), (leader, body.lane)
        if leader:
            margin = gap - body.min_gap - track.drive.headway * body.speed
            self._margin = min(self._margin, margin)
            if margin < self._own_margin and _own_doing(body, leader, before):
                self._own_margin = margin
            closing = body.speed - leader.speed
            if closing > 0 and gap < closing * self._time_to_collision:
                self._time_to_collision = gap / closing

    def figures(self) -> dict[str, float | None]:
        """The summary's entries; None where there was nothing to measure."""
        return {
            "cav_zone_passages": self._passages,
            "cav_zone_fuel_mg": round(self._fuel / self._cavs, 1) if self._cavs else None,
            "cav_hard_brakings": self._hard,
            "cav_rms_jerk_m_s3": round(sqrt(self._jerk / self._steps), 3) if self._steps else None,
            "cav_commanded_steps": self._commands,
            "cav_infeasible_steps": self._infeasible,
            "cav_replans": self._replans,
            "cav_min_barrier_margin_m": _finite(self._margin),
            "cav_min_own_margin_m": _finite(self._own_margin),
            "cav_min_time_to_collision_s": _finite(self._time_to_collision),
        }


def _own_doing(body: Vehicle, leader: Vehicle, before: Following | None) -> bool:
    """Whether a CAV has just taken over, changed lane, or merged from a minor road."""
    if before is None:
        return True
    had, lane = before
    if leader is had or not (lane and body.lane):
        return False
    changed_lane = lane is not body.lane and lane.edge == body.lane.edge
    return changed_lane or any(link.rule in "gms" for link in body.inside)


def _finite(value: float) -> float | None:
    return round(value, 2) if value < inf else None
