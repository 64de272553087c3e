"""Inductive loops: whether a vehicle is on one, and a pulse as each comes off it."""

from typing import NamedTuple

from hier_common.messages.signals import ZoneObservation
from hier_common.messages.zone_rows import Body, blank, bodies
from hier_common.roadmap import Junction
from sumo_bridge.sensors.faults import Faults
from sumo_bridge.sensors.frame import Frame

CRAWL = 0.5  # m/s; nobody comes off a loop more slowly
FALSE_PULSE = 0.5  # s


class Pulse(NamedTuple):
    """A vehicle has come off a loop."""

    loop: int
    seconds: float


class Loops:
    """One junction's. A stop-line loop has the number of its lane."""

    def __init__(self, junction: Junction, period: float, faults: Faults) -> None:
        self._junction, self._period, self._faults = junction, period, faults
        self._advance = {n: loop for n, loop in enumerate(junction.loops) if loop.distance}
        self._before: dict[str, Body] = {}
        self._on_advance: dict[str, int] = {}  # the loop under each vehicle
        self._on_the_line: dict[str, Pulse] = {}  # the pulse that each is about to give

    def look(self, truth: ZoneObservation, missed_before: set[str]) -> Frame:
        """`missed_before` are those that the sensors missed at the last look."""
        faults, loops, present = self._faults, self._junction.loops, bodies(truth)
        unseen = faults.missed | missed_before
        seen = {vehicle: body for vehicle, body in present.items() if vehicle not in unseen}
        pulses = self._over_advance_loops(seen) + self._over_the_line(truth, present, unseen)
        self._before = present
        for lane in faults.false_calls():
            own = [n for n, loop in enumerate(loops) if lane in self._targets(loop.lane)]
            pulses.append(Pulse(faults.random.choice(own or [lane]), FALSE_PULSE))
        occupied = {*self._on_advance.values(), *(p.loop for p in self._on_the_line.values())}
        for body in seen.values():
            occupied.update(
                n for n in self._targets(body.lane)[:1] if body.distance <= loops[n].length
            )
        occupied.update(number for number, loop in enumerate(loops) if loop.lane in faults.stuck)
        pulses = [p for p in pulses if loops[p.loop].lane not in faults.unseeing | faults.stuck]
        rest = blank(truth)
        rest.loop_pulses = [pulse.loop for pulse in pulses]
        rest.pulse_length = [pulse.seconds for pulse in pulses]
        rest.occupied_loops = sorted(n for n in occupied if loops[n].lane not in faults.unseeing)
        return Frame({}, rest)

    def _over_advance_loops(self, seen: dict[str, Body]) -> list[Pulse]:
        was_on, self._on_advance, pulses = self._on_advance, {}, []
        for vehicle, body in seen.items():
            number = was_on.get(vehicle) or self._reached(self._before.get(vehicle), body)
            if number is None:
                continue
            if body.distance + body.length < self._advance[number].distance:
                pulses.append(self._pulse(number, body))
            else:
                self._on_advance[vehicle] = number
        return pulses

    def _reached(self, before: Body | None, body: Body) -> int | None:
        """The advance loop that a vehicle's front has come onto since the last look, if any."""
        before = before or body._replace(distance=body.distance + body.speed * self._period + 1)
        passed = [
            number
            for number, loop in self._advance.items()
            if body.distance <= loop.distance + loop.length < before.distance
        ]
        own = [n for n in passed if self._advance[n].lane in (before.lane, body.lane)]
        if passed and not own and before.lane != body.lane:  # over a short lane in between
            targets = set(self._targets(body.lane))
            own = [n for n in passed if targets.intersection(self._targets(self._advance[n].lane))]
        return own[0] if own else None

    def _over_the_line(
        self, truth: ZoneObservation, present: dict[str, Body], unseen: set[str]
    ) -> list[Pulse]:
        gone = (vehicle for vehicle in self._before if vehicle not in present)
        for vehicle, movement in zip(gone, truth.left_movement, strict=True):
            if movement >= 0 and vehicle not in unseen:
                lane = self._junction.movements[movement].lane
                self._on_the_line[vehicle] = self._pulse(lane, self._before[vehicle])
        rears = dict(zip(truth.inside_vehicles, truth.inside_distance, strict=True))
        across = [vehicle for vehicle in self._on_the_line if rears.get(vehicle, 0.0) >= 0]
        return [self._on_the_line.pop(vehicle) for vehicle in across]

    def _pulse(self, number: int, body: Body) -> Pulse:
        covered = self._junction.loops[number].length + body.length
        return Pulse(number, round(covered / max(body.speed, CRAWL), 2))

    def _targets(self, lane: int) -> tuple[int, ...]:
        return self._junction.lanes[lane].targets
