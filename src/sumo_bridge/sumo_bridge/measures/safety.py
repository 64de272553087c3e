"""The safety record: teleports, red-light violations, emergency stops and waits at red."""

import logging
from collections import Counter
from collections.abc import Container

from hier_common.messages.signals import ZoneObservation
from sumo_bridge.signals.detectors import STANDING
from sumo_bridge.simulation import Simulation

log = logging.getLogger(__name__)

AT_THE_LINE = 15.0  # m; a CAV waits a run-up short of the line


class SafetyRecord:
    """Judges by the world, never by what a controller says."""

    def __init__(self, sim: Simulation) -> None:
        self._sim = sim
        self.longest_red_wait = 0.0
        self.longest_pedestrian_wait = 0.0
        self.overlong_waits: dict[tuple[str, float], int] = {}  # who and since when: the junction
        self.counts = Counter(
            teleports=0, red_light_violations=0, emergency_stops=0, emergency_vehicle_crossings=0
        )
        self.events: list[tuple[str, tuple[str, ...]]] = []  # of the last step: what, and who
        self._at_kerb: dict[str, float] = {}  # since when each pedestrian has stood at a red light
        self._waiting: dict[str, float] = {}  # since when each has stood first at a red light

    def watch(self, zones: list[ZoneObservation]) -> None:
        """Time the waits of those who stand at a red light."""
        sim, waiting = self._sim, {}
        for zone in zones:
            if not zone.vehicles:
                continue
            for name, distance, speed in zip(zone.vehicles, zone.distance, zone.speed, strict=True):
                waits = distance <= AT_THE_LINE and (speed < STANDING or name in self._waiting)
                if waits and self._faces_red(name, zone.junction):
                    waiting[name] = since = self._waiting.get(name, sim.time)
                    self.longest_red_wait = max(self.longest_red_wait, sim.time - since)
                    self._note_if_overlong(name, since, zone.junction)
        self._waiting = waiting
        if sim.world.people or self._at_kerb:
            self._watch_pedestrians(zones)

    def check(self, by_grant: Container[str] = ()) -> None:
        """Count what happened in the step just made. Those `by_grant` may pass a red light."""
        world = self._sim.world
        self.events = [("emergency_stop", (name,)) for name in world.emergency_stops]
        if self.events or world.teleported:
            self.counts.update(emergency_stops=len(self.events), teleports=len(world.teleported))
        for vehicle, link in world.crossed:
            if link.rule != "r" or link.junction < 0 or vehicle.name in by_grant:
                continue
            if vehicle.kind == "emergency":  # it has the right to
                self.counts["emergency_vehicle_crossings"] += 1
            else:
                self.counts["red_light_violations"] += 1
                self.events.append(("red_light_violation", (vehicle.name,)))
                log.info("%s ran a red light at %s s", vehicle.name, self._sim.time)

    def figures(self) -> dict[str, float]:
        """The longest waits, for the summary."""
        return {
            "longest_red_wait_s": round(self.longest_red_wait, 3),
            "longest_pedestrian_wait_s": round(self.longest_pedestrian_wait, 3),
        }

    def _faces_red(self, name: str, junction: int) -> bool:
        world = self._sim.world
        for link, _, _ in world.turnings(world.vehicles[name]):
            if link.junction == junction:
                return link.rule == "r"
        return False

    def _watch_pedestrians(self, zones: list[ZoneObservation]) -> None:
        sim, waiting = self._sim, {}
        for zone in zones:
            for crossing in sim.roadmap.junctions[zone.junction].crossings:
                for area in crossing.waiting_areas if zone.state[crossing.signal] in "ru" else ():
                    for person in sim.world.people.get(area, ()):
                        stands = person.waits or person.name in self._at_kerb
                        if stands and person.next_edge == crossing.edge:
                            waiting[person.name] = since = self._at_kerb.get(person.name, sim.time)
                            self._note_if_overlong(person.name, since, zone.junction)
        self._at_kerb = waiting
        for since in waiting.values():
            self.longest_pedestrian_wait = max(self.longest_pedestrian_wait, sim.time - since)

    def _note_if_overlong(self, who: str, since: float, junction: int) -> None:
        if self._sim.time - since > self._sim.settings.signals.max_red:
            self.overlong_waits[who, since] = junction
