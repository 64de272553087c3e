"""Stretches a change of phase for the people who are in its way.

A green does not end on a driver in the dilemma zone, or while a pedestrian has too far to go. The
next green does not begin while the junction is occupied. Each stretch has its bound.
"""

from math import inf

from hier_common.clearance import Clearance, shortest_yellow
from hier_common.dilemma_zone import short_yellow, yellow_needed
from hier_common.messages.signals import (
    DILEMMA_ZONE,
    NO_TIME,
    OCCUPIED,
    PEDESTRIAN,
    ZoneObservation,
)
from hier_common.roadmap import Junction
from hier_common.sequencer import TICK, Sequencer
from hier_common.settings import Settings
from intersection_controller.rules import occupancy

FAST_ROAD_EXTENSION = 10.0  # s, the most that a green is extended where the yellow is too short
EXTENSION = 3.0  # s, elsewhere, for a driver above the limit
HOLD = 6.0  # s, the most that is added to an all-red


class SafeChange:
    """The only caller of `signal.request`. `rule` names what it did at this decision."""

    def __init__(self, junction: Junction, settings: Settings, signal: Sequencer) -> None:
        self._junction, self._drivers, self._signal = junction, settings.drivers, signal
        self._walking_speed = settings.signals.walking_speed
        self.extension = FAST_ROAD_EXTENSION if short_yellow(junction, self._drivers) else EXTENSION
        self.stretch = [[self._most_stretch(c) for c in row] for row in signal.clearances]
        self._turn_speeds: dict[
            frozenset[int], list[tuple[float, float]]
        ] = {}  # by the signals that end
        self.latest_start = signal.green_start  # of `signal.phase`
        self.wanted_since = inf  # since when a change has been put off
        self.rule = ""
        self._latest_yellow = self._latest_walk_end = -inf
        self._yellow_set = True
        self._last_entry = -inf  # of a driver whom the yellow has caught all the same

    def follow(self, zone: ZoneObservation) -> None:
        """Watch over a clearance that is under way. Call at every decision, before `change`."""
        signal, now, self.rule = self._signal, zone.stamp, ""
        if now > signal.green_start + TICK or now > self.latest_start - TICK:
            return
        if not self._yellow_set and now >= signal.yellow_start - TICK:
            self._begin_yellow(zone)
        starting = signal.openings.get(round(now, 3))
        if (
            starting
            and self._may_hold(zone, starting)
            and (rule := self._in_the_way(zone, starting))
        ):
            signal.put_off(now)
            self.rule = rule
        elif now < max(signal.openings, default=signal.green_start) - TICK:
            self._promise_if_clear(zone)
        elif self._yellow_set:
            self.latest_start = signal.green_start

    def stay(self) -> None:
        """No change is wanted at this decision, or none is lawful yet."""
        self.wanted_since = inf

    def change(self, zone: ZoneObservation, phase: int, deadline: float) -> None:
        """Go to another phase, if that is safe now. No green is extended past `deadline`."""
        signal, now = self._signal, zone.stamp
        clearance = signal.clearances[signal.phase][phase]
        self.wanted_since = min(self.wanted_since, now)
        extendable = now + signal.period <= min(self.wanted_since + self.extension, deadline) + TICK
        if extendable and not clearance.walk_clearance and self._late_entry(zone, clearance):
            self.rule = DILEMMA_ZONE
            return
        signal.request(phase, now)
        self._latest_walk_end = signal.yellow_start + self._walking_time(clearance)
        self._latest_yellow = self._latest_walk_end + self.extension * bool(
            clearance.walk_clearance
        )
        self.latest_start = signal.green_start + self._latest_yellow - signal.yellow_start
        self.latest_start += HOLD * bool(clearance.ending)
        self.wanted_since, self._yellow_set = inf, False
        rule = self.rule
        self.follow(zone)
        self.rule = self.rule or rule

    def _begin_yellow(self, zone: ZoneObservation) -> None:
        """Put it off while that is allowed. It never grows: the all-red waits for a late driver."""
        signal, later = self._signal, zone.stamp + self._signal.period - TICK
        if (
            later <= self._latest_walk_end
            and occupancy.pedestrian_needs(
                self._junction, zone, signal.clearance, signal.clearance.starting
            )
            > signal.green_start - zone.stamp
        ):
            self.rule = PEDESTRIAN
            return signal.put_off(zone.stamp)
        late = self._late_entry(zone, signal.clearance)
        if late and later <= self._latest_yellow:
            self.rule = DILEMMA_ZONE
            return signal.put_off(zone.stamp)
        self._last_entry = zone.stamp + late if late else -inf
        self._yellow_set = True
        self.latest_start = min(self.latest_start, signal.green_start + HOLD)
        return None

    def _promise_if_clear(self, zone: ZoneObservation) -> None:
        """Give up the right to hold the green, for a CAV that can then arrive at speed."""
        signal, movements = self._signal, self._junction.movements
        is_late = zone.stamp <= self._last_entry
        if self._yellow_set and self.latest_start > signal.green_start and not is_late:
            awaited = any(
                crossing != NO_TIME
                and movement >= 0
                and movements[movement].signal in signal.clearance.starting
                for movement, crossing in zip(zone.movement, zone.planned_crossing, strict=True)
            )
            if awaited and occupancy.will_be_clear(self._junction, zone, signal):
                self.latest_start = signal.green_start

    def _may_hold(self, zone: ZoneObservation, starting: frozenset[int]) -> bool:
        """In real time a plan may come too late, and the green have begun."""
        signal, after = self._signal, self._junction.phases[self._signal.phase].state
        has_begun = "u" in zone.state or all(zone.state[each] == after[each] for each in starting)
        return not has_begun and signal.green_start + signal.period <= self.latest_start + TICK

    def _in_the_way(self, zone: ZoneObservation, starting: frozenset[int]) -> str:
        """The rule by which these signals must wait, if any."""
        if zone.stamp <= self._last_entry:
            return DILEMMA_ZONE
        is_occupied = occupancy.blocks_next_green(self._junction, zone, self._signal, starting)
        return OCCUPIED if is_occupied else ""

    def _late_entry(self, zone: ZoneObservation, clearance: Clearance) -> float:
        """How long the last driver needs who can neither stop nor clear; 0 if there is none.

        A CAV under command is always able to stop.
        """
        if clearance.ending not in self._turn_speeds:
            self._turn_speeds[clearance.ending] = self._slowest_turns(clearance)
        ends, latest = self._turn_speeds[clearance.ending], 0.0
        for number, lane in enumerate(zone.lane):
            turn_speed, yellow = ends[lane]
            if yellow < inf and zone.planned_crossing[number] == NO_TIME:
                distance, speed = zone.distance[number], zone.speed[number]
                needs = yellow_needed(distance, speed, turn_speed, self._drivers)
                latest = max(latest, needs) if needs > yellow else latest
        return latest

    def _slowest_turns(self, clearance: Clearance) -> list[tuple[float, float]]:
        """By zone lane, the least speed and yellow of the movements that end; inf if none does."""
        junction, found = self._junction, []
        ending = [m for m in junction.movements if m.signal in clearance.ending]
        yellows = {m.signal: shortest_yellow(junction, m.signal) for m in ending}
        for lane in junction.lanes:
            own = [(m.speed, yellows[m.signal]) for m in ending if m.lane in lane.targets]
            speeds, times = zip(*own, (inf, inf), strict=True)
            found.append((min(speeds), min(times)))
        return found

    def _walking_time(self, clearance: Clearance) -> float:
        """The most that the yellow waits for somebody who stepped off as the walk ended."""
        lengths = (c.length for c in self._junction.crossings if c.signal in clearance.ending)
        given = clearance.length
        return max(max(lengths, default=0.0) / self._walking_speed - given, 0.0)

    def _most_stretch(self, clearance: Clearance) -> float:
        return (self._walking_time(clearance) + self.extension + HOLD) * bool(clearance.ending)
