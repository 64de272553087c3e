"""Turns the true zones into what the junctions are told. The audit goes on using the truth."""

from collections import Counter, deque
from collections.abc import Mapping
from dataclasses import replace
from itertools import count

from hier_common.messages.signals import NO_TIME, UNKNOWN, ZoneObservation
from hier_common.messages.zone_rows import CAR_LENGTH, Body, blank, with_vehicles
from hier_common.roadmap import Junction
from hier_common.sequencer import TICK
from hier_common.settings import Settings
from sumo_bridge.sensors.camera import Camera
from sumo_bridge.sensors.faults import Faults
from sumo_bridge.sensors.frame import Frame
from sumo_bridge.sensors.loops import Loops
from sumo_bridge.simulation import Simulation
from sumo_bridge.vehicles.announcements import Announcement

POSITION_LIFE = 4.0  # s beyond the signal period, after which an announced place is dropped


class SensorModel:
    """Every junction's sensors. With exact ones, `report` changes nothing."""

    def __init__(self, sim: Simulation, announced: Mapping[str, Announcement]) -> None:
        self.counts: Counter[str] = Counter()
        self._announced = announced
        self._junctions: list[JunctionSensors] = []
        if not sim.settings.sensors.exact:
            self.counts.update(sensor_misses=0, sensor_false_calls=0)
            self._junctions = [
                JunctionSensors(junction, sim.settings, sim.time, self.counts)
                for junction in sim.roadmap.junctions
            ]

    def report(self, truth: ZoneObservation) -> ZoneObservation:
        """Call once for each junction at each decision."""
        if not self._junctions:
            return truth
        return self._junctions[truth.junction].report(truth, self._announced)


class JunctionSensors:
    """One junction's roadside sensors, which report late, and its radio, which has its own lag."""

    def __init__(
        self, junction: Junction, settings: Settings, begin: float, counts: Counter[str]
    ) -> None:
        self._junction, self._latency = junction, settings.sensors.latency
        self._oldest = settings.signals.period + POSITION_LIFE
        self._faults = faults = Faults(junction, settings, begin, counts)
        self._sensor: Camera | Loops | None = None
        if settings.sensors.kind == "tracks":
            self._sensor = Camera(junction, settings, faults)
        elif settings.sensors.kind == "loops":
            self._sensor = Loops(junction, settings.decision_period, faults)
        self._on_their_way: deque[Frame] = deque()
        self.names: dict[str, str] = {}  # what it calls each vehicle in its last report
        self._numbers = count(1)

    def report(
        self, truth: ZoneObservation, announced: Mapping[str, Announcement]
    ) -> ZoneObservation:
        """The frame that is due, with what CAVs have said."""
        frame, now = self._frame(truth), truth.stamp
        vehicles = {
            name: body._replace(movement=UNKNOWN, planned_crossing=NO_TIME)
            for name, body in frame.tracks.items()
        }
        ages, speaking = {}, set()
        for name in truth.vehicles:
            said = announced.get(name)
            if not said or said.junction != truth.junction:
                continue
            speaking.add(name)
            if name not in vehicles and said.movement >= 0 and now - said.sent <= self._oldest:
                lane = self._junction.movements[said.movement].lane
                vehicles[name] = Body(lane, said.distance, said.speed, CAR_LENGTH)
                ages[name] = round(now - said.sent, 3)
            if name in vehicles:
                vehicles[name] = vehicles[name]._replace(
                    movement=said.movement, planned_crossing=said.planned_crossing
                )
        self._name_tracks([*vehicles, *frame.rest.inside_vehicles], speaking)
        names = self.names
        zone = replace(frame.rest, stamp=now, state=truth.state)
        zone = with_vehicles(zone, {names[name]: body for name, body in vehicles.items()})
        zone.inside_vehicles = [names[name] for name in zone.inside_vehicles]
        zone.called_crossings = truth.called_crossings
        zone.by_radio = [number for number, name in enumerate(zone.vehicles) if name in ages]
        zone.radio_age = [ages[zone.vehicles[number]] for number in zone.by_radio]
        return zone

    def _name_tracks(self, vehicles: list[str], speaking: set[str]) -> None:
        """Only a vehicle that announces itself is known by name. SUMO's IDs can tell a route."""
        self.names = {
            name: name
            if name in speaking
            else self.names.get(name) or f"track {next(self._numbers)}"
            for name in vehicles
        }

    def _frame(self, truth: ZoneObservation) -> Frame:
        if self._sensor:
            missed_before = self._faults.missed
            self._faults.update(truth.stamp, {*truth.vehicles, *truth.inside_vehicles})
            frame, dead = self._sensor.look(truth, missed_before), self._faults.dead
            frame.rest.reporting_lanes = [
                n for n in range(len(self._junction.lanes)) if n not in dead
            ]
            self._on_their_way.append(frame)
            if self._on_their_way[0].rest.stamp + self._latency <= truth.stamp + TICK:
                return self._on_their_way.popleft()
        return Frame({}, blank(truth))
