"""The safety record: teleports, red-light violations, emergency stops and waits at red."""

import logging
from collections import Counter
from collections.abc import Sequence

from hier_common.messages.signals import ZoneObservation
from sumo_bridge.signals.detectors import STANDING
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic

log = logging.getLogger(__name__)

AT_THE_LINE = 15.0  # m; a CAV waits a run-up short of the line


class SafetyRecord:
    """Judges by what SUMO reports, never by what a controller says."""

    def __init__(self, sim: Simulation, traffic: Traffic, states: Sequence[str]) -> None:
        self._sim, self._traffic = sim, traffic
        self._states = states
        self.longest_red_wait = 0.0
        self.longest_pedestrian_wait = 0.0
        self.overlong_waits: set[tuple[str, float]] = set()  # who, and since when
        self.counts = Counter(
            teleports=0, red_light_violations=0, emergency_stops=0, emergency_vehicle_crossings=0
        )
        self.events: list[tuple[str, tuple[str, ...]]] = []  # of the last step: what, and who
        self._at_kerb: dict[str, float] = {}  # since when each pedestrian has stood at a red light
        self._near: dict[str, tuple[int, float]] = {}  # junction, and odometer at its stop line
        self._waiting: dict[str, float] = {}  # since when each has stood first at a red light
        self._signal: dict[str, int] = {}
        self._period = sim.settings.decision_steps * sim.settings.sim.step

    def watch(self, zones: list[ZoneObservation]) -> None:
        """Pick out the vehicles that could reach a stop line before the next look."""
        sim, vehicles = self._sim, self._sim.sumo.vehicle
        near, signals, waiting = {}, {}, {}
        for zone in zones:
            junction = sim.roadmap.junctions[zone.junction]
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
                    waiting[vehicle] = since = self._waiting.get(vehicle, sim.time)
                    self.longest_red_wait = max(self.longest_red_wait, sim.time - since)
                    self._note_if_overlong(vehicle, since)
        self._near, self._signal, self._waiting = near, signals, waiting
        self._watch_pedestrians(zones)

    def check(self) -> None:
        """Count what happened in the step just made."""
        sim, sumo = self._sim, self._sim.sumo
        self.events = [
            ("emergency_stop", (v,)) for v in sumo.simulation.getEmergencyStoppingVehiclesIDList()
        ]
        self.counts["emergency_stops"] += len(self.events)
        teleported = sumo.simulation.getStartingTeleportIDList()
        self.counts["teleports"] += len(teleported)
        for vehicle in (*teleported, *self._traffic.arrived):
            self._near.pop(vehicle, None)
        odometer = sumo.vehicle.getDistance
        for vehicle in [v for v, (_, line) in self._near.items() if odometer(v) > line + 1e-6]:
            junction, _ = self._near.pop(vehicle)
            if self._states[junction][self._signal[vehicle]] not in "ru":
                continue
            if self._traffic.trips[vehicle].vehicle_class == "emergency":  # it has the right to
                self.counts["emergency_vehicle_crossings"] += 1
            else:
                self.counts["red_light_violations"] += 1
                self.events.append(("red_light_violation", (vehicle,)))
                log.info("%s ran a red light at %s s", vehicle, sim.time)

    def figures(self) -> dict[str, float]:
        """The longest waits, for the summary."""
        return {
            "longest_red_wait_s": round(self.longest_red_wait, 3),
            "longest_pedestrian_wait_s": round(self.longest_pedestrian_wait, 3),
        }

    def _watch_pedestrians(self, zones: list[ZoneObservation]) -> None:
        sim, people, waiting = self._sim, self._sim.sumo.person, {}
        for zone in zones:
            for crossing in sim.roadmap.junctions[zone.junction].crossings:
                for area in crossing.waiting_areas if zone.state[crossing.signal] == "r" else ():
                    for person in sim.sumo.edge.getLastStepPersonIDs(area):
                        stands = person in self._at_kerb or people.getWaitingTime(person)
                        if stands and people.getNextEdge(person) == crossing.edge:
                            waiting[person] = self._at_kerb.get(person, sim.time)
        self._at_kerb = waiting
        for person, since in waiting.items():
            self.longest_pedestrian_wait = max(self.longest_pedestrian_wait, sim.time - since)
            self._note_if_overlong(person, since)

    def _note_if_overlong(self, who: str, since: float) -> None:
        if self._sim.time - since > self._sim.settings.signals.max_red:
            self.overlong_waits.add((who, since))
