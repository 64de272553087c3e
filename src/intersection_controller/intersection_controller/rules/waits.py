"""Who is waiting for which phases, and until when at the latest.

A turn is seldom known, so a vehicle counts as waiting for every signal that it might need.
A lane in which somebody could be unseen counts as if somebody were, with a later limit where
that is unlikely.
"""

from collections.abc import Iterable, Iterator
from math import inf
from typing import NamedTuple

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from hier_common.settings import Signals
from intersection_controller.rules.unseen import POSSIBLE, longest_red

WAITING = 2.0  # m/s; a slower vehicle has joined a queue
STANDING = 0.3  # m/s
NEAR = 25.0  # m from the stop line
MARGIN = 3.0  # s before a limit, by when the green must have begun
NOTICING = 5.0  # s for which a sensor may have been dead before that is known
MOVING_OFF = 5.0  # s more before a teleport, for the vehicle to get going
STOPPING = 3.0  # s by which a clock may have been started early
MAY_GO = "Ggs"


class Wait(NamedTuple):
    """Somebody's call for a green."""

    deadline: float  # by when one of the phases must have begun
    since: float  # inf for somebody who may not be there
    phases: int  # a bit for each phase that ends the wait


class Waits:
    """`update` only keeps the clocks, since `calls` is seldom needed.

    It may skip a few decisions under one green. New waits then count from the first of those.
    """

    def __init__(self, junction: Junction, settings: Signals, teleport_time: float) -> None:
        self._junction, self._settings, max_red = junction, settings, settings.max_red
        self._max_red = max_red - MARGIN
        self._max_stand = teleport_time - MARGIN - MOVING_OFF if teleport_time else 2 * max_red
        self.limit = min(self._max_red, self._max_stand)  # on a wait that begins now
        self._before_teleport = self._max_stand if teleport_time else inf
        signals = range(len(junction.phases[0].state))
        self._serving = [self._phases(signal, MAY_GO) for signal in signals]
        self._protecting = [self._phases(signal, "G") for signal in signals]
        self._own_signals = [
            {m.signal for m in junction.movements if m.lane in lane.targets}
            for lane in junction.lanes
        ]
        self._signals_of_road = [
            {m.signal for m in junction.movements if self._same_road(m.lane, lane.targets)}
            for lane in junction.lanes
        ]
        self._recalls = {sum(1 << phase for phase in phases) for phases in junction.recalls}
        self._doubted_since: dict[int, float] = {}  # by stop-line lane
        self._state = ""
        self._red_since: dict[int, float] = {}  # by signal
        self._queued_since: dict[str, float] = {}  # by vehicle; it outlasts a creep forward
        self._standing_since: dict[str, float] = {}  # by vehicle, near the line or past it
        self._called_since: dict[int, float] = {}  # by crossing
        self._zone: ZoneObservation | None = None
        self._calls: list[Wait] | None = []

    def update(self, zone: ZoneObservation, signal: Sequencer) -> None:
        """Take in an observation."""
        now = min(self._zone.stamp + signal.period, zone.stamp) if self._zone else zone.stamp
        self._zone, self._calls = zone, None
        if zone.state != self._state:
            self._state, began = zone.state, zone.stamp - signal.period
            reds = (number for number, letter in enumerate(zone.state) if letter not in MAY_GO)
            self._red_since = {red: self._red_since.get(red, began) for red in reds}
        if self._queued_since or (zone.speed and min(zone.speed) < WAITING):
            self._time_vehicles(zone, now)
        elif self._standing_since or zone.inside_speed:
            self._time_stands(zone, now, [])
        if zone.called_crossings or self._called_since:
            self._called_since = {
                number: self._called_since.get(number, now)
                for number in zone.called_crossings
                if self._junction.crossings[number].signal in self._red_since
            }
        if zone.unseen or self._doubted_since:
            self._doubted_since = {
                lane: self._doubted_since.get(lane, now - NOTICING)
                for lane, vehicles in enumerate(zone.unseen)
                if vehicles
            }

    @property
    def calls(self) -> list[Wait]:
        """The waits, the most urgent first."""
        if self._calls is None:
            zone = self._zone
            assert zone
            waits = {*self._at_red(zone), *self._at_kerb(), *self._stuck(zone), *self._unseen(zone)}
            waits.update(Wait(inf, -inf, phases) for phases in self._recalls)
            self._calls = sorted(waits)
        return self._calls

    @property
    def nobody(self) -> bool:
        """Whether no clock is running."""
        vehicles = self._queued_since or self._standing_since
        return not (vehicles or self._called_since or self._doubted_since)

    def none_due_by(self, time: float) -> bool:
        """Whether it is plain, without listing them, that every deadline is later."""
        since = time - self.limit
        for clocks in self._queued_since, self._standing_since, self._called_since:
            if clocks and min(clocks.values()) <= since:
                return False
        return not self._doubted_since

    def _time_vehicles(self, zone: ZoneObservation, now: float) -> None:
        before, queued, standing = self._queued_since, {}, []
        for vehicle, speed, distance in zip(zone.vehicles, zone.speed, zone.distance, strict=True):
            if vehicle in before:
                queued[vehicle] = before[vehicle]
            elif speed < WAITING:
                queued[vehicle] = now
            if speed < STANDING and distance < NEAR:
                standing.append(vehicle)
        self._queued_since = queued
        self._time_stands(zone, now, standing)

    def _time_stands(self, zone: ZoneObservation, now: float, standing: list[str]) -> None:
        before = self._standing_since
        for number, speed in enumerate(zone.inside_speed):
            if speed < STANDING:
                standing.append(zone.inside_vehicles[number])
        self._standing_since = {}
        for vehicle in standing:
            since = before.get(vehicle, now)
            no_signal_could_help = now > since + self._max_stand
            self._standing_since[vehicle] = now if no_signal_could_help else since

    def _unseen(self, zone: ZoneObservation) -> Iterator[Wait]:
        for movement in self._junction.movements if self._doubted_since else ():
            red, doubted = (
                self._red_since.get(movement.signal),
                self._doubted_since.get(movement.lane),
            )
            if red is not None and doubted is not None and self._serving[movement.signal]:
                unseen = zone.unseen[movement.lane]
                limit = longest_red(unseen, self._settings) - MARGIN
                limit = min(limit, self._before_teleport) if unseen >= POSSIBLE else limit
                yield Wait(max(red, doubted) + limit, inf, self._serving[movement.signal])

    def _at_red(self, zone: ZoneObservation) -> Iterator[Wait]:
        oldest: dict[int, float] = {}  # by signal
        for number, vehicle in enumerate(zone.vehicles):
            if (since := self._queued_since.get(vehicle)) is not None:
                for signal in self._signals_of(zone, number, since):
                    if since < oldest.get(signal, inf):
                        oldest[signal] = since
        for signal, since in oldest.items():
            if signal in self._red_since and self._serving[signal]:
                since = max(since, self._red_since[signal])
                yield Wait(since + self._max_red, since, self._serving[signal])

    def _at_kerb(self) -> Iterator[Wait]:
        for number, since in self._called_since.items():
            if phases := self._serving[self._junction.crossings[number].signal]:
                yield Wait(since + self.limit, since, phases)

    def _stuck(self, zone: ZoneObservation) -> Iterator[Wait]:
        """A stand runs on through red and green alike, and SUMO ends it with a teleport.

        One who finds no gap is freed by a protected green, or else by the end of this one.
        """
        for vehicle, since in self._standing_since.items():
            if zone.stamp - since < self._max_stand - self.limit:
                continue
            for signal in self._signals_holding(zone, vehicle):
                phases = self._serving[signal]
                if zone.state[signal] in "gs":
                    phases = self._protecting[signal] or self._phases(signal, "r")
                if phases and zone.state[signal] != "G":
                    yield Wait(since + self._max_stand, zone.stamp, phases)

    def _signals_holding(self, zone: ZoneObservation, vehicle: str) -> Iterable[int]:
        if vehicle in zone.vehicles:
            return self._signals_of(zone, zone.vehicles.index(vehicle), -inf)
        movement = zone.inside_movement[zone.inside_vehicles.index(vehicle)]
        signal = self._junction.movements[movement].signal
        return [signal] * (zone.state[signal] in "gs")

    def _signals_of(self, zone: ZoneObservation, number: int, since: float) -> Iterable[int]:
        """Those of its lane; and of the whole road, once it has sat through a green of each."""
        if (movement := zone.movement[number]) >= 0:
            return (self._junction.movements[movement].signal,)
        own = self._own_signals[zone.lane[number]]
        is_its_first_red = any(
            self._red_since.get(signal, inf) <= since + STOPPING for signal in own
        )
        return own if is_its_first_red else self._signals_of_road[zone.lane[number]]

    def _same_road(self, stop_lane: int, targets: tuple[int, ...]) -> bool:
        """A driver may wait in the wrong lane, for a place in the one beside it."""
        lanes = self._junction.lanes
        roads = {(lanes[lane].edge, lanes[lane].motorised) for lane in targets}
        return (lanes[stop_lane].edge, lanes[stop_lane].motorised) in roads

    def _phases(self, signal: int, letters: str) -> int:
        return sum(
            1 << n for n, p in enumerate(self._junction.phases) if p.state[signal] in letters
        )
