"""The safety audit: collisions, teleports, red-light violations and waits at red."""

import logging

from hier_common.messages.signals import ZoneObservation
from sumo_bridge.roadside import STANDING
from sumo_bridge.world import World

log = logging.getLogger(__name__)

AT_THE_LINE = 15.0  # m; a CAV waits a run-up short of the line


class Audit:
    """Judges by what SUMO reports, never by what a controller says."""

    def __init__(self, world: World) -> None:
        self._world = world
        self.longest_red_wait = 0.0
        world.counts.update(collisions=0, cav_collisions=0, teleports=0, red_light_violations=0)
        self._touching: set[frozenset[str]] = set()
        self._near: dict[str, tuple[int, float]] = {}  # junction, and odometer at its stop line
        self._waiting: dict[str, float] = {}  # since when each has stood first at a red light
        self._signal: dict[str, int] = {}
        self._period = world.settings.decision_steps * world.settings.sim.step

    def watch(self, zones: list[ZoneObservation]) -> None:
        """Pick out the vehicles that could reach a stop line before the next look."""
        world, vehicles = self._world, self._world.sumo.vehicle
        near, signals, waiting = {}, {}, {}
        for zone in zones:
            junction = world.roadmap.junctions[zone.junction]
            for vehicle, distance, speed in zip(
                zone.vehicles, zone.distance, zone.speed, strict=True
            ):
                if distance > max(AT_THE_LINE, (speed + 5 * self._period) * self._period):
                    continue
                ahead = [s for s in vehicles.getNextTLS(vehicle) if s[0] == junction.id]
                if not ahead or ahead[0][2] > distance + AT_THE_LINE:
                    continue
                _, signal, to_line, _ = ahead[0]
                near[vehicle] = (zone.junction, vehicles.getDistance(vehicle) + to_line)
                signals[vehicle] = signal
                if zone.state[signal] == "r" and (speed < STANDING or vehicle in self._waiting):
                    waiting[vehicle] = since = self._waiting.get(vehicle, world.time)
                    self.longest_red_wait = max(self.longest_red_wait, world.time - since)
        self._near, self._signal, self._waiting = near, signals, waiting

    def check(self) -> None:
        """Count what happened in the step just made, under `world.states`."""
        world, sumo = self._world, self._world.sumo
        teleported = sumo.simulation.getStartingTeleportIDList()
        world.counts["teleports"] += len(teleported)
        for vehicle in (*teleported, *world.arrived):
            self._near.pop(vehicle, None)
        odometer = sumo.vehicle.getDistance
        for vehicle in [v for v, (_, line) in self._near.items() if odometer(v) > line + 1e-6]:
            junction, _ = self._near.pop(vehicle)
            if world.states[junction][self._signal[vehicle]] in "ru":
                world.counts["red_light_violations"] += 1
                log.info("%s ran a red light at %s s", vehicle, world.time)
        touching = set()
        for collision in sumo.simulation.getCollisions():
            pair = frozenset((collision.collider, collision.victim))
            if pair not in self._touching and pair not in touching:
                world.counts["collisions"] += 1
                # Inside a junction SUMO's choice of collider is arbitrary: either party counts.
                blamed = pair if collision.type == "junction" else {collision.collider}
                world.counts["cav_collisions"] += not world.commanded.isdisjoint(blamed)
            touching.add(pair)
        self._touching = touching
