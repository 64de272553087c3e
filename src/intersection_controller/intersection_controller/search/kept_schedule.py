"""The last search's schedule, and whether it can still stand."""

from itertools import repeat
from math import inf

from hier_common.messages.signals import NO_TIME, ZoneObservation
from hier_common.sequencer import TICK, Sequencer
from intersection_controller.base import Green, Schedule

OLDEST = 4.0  # s; by then, drivers have strayed from what was predicted of them
OLDEST_FORECAST = 5.0  # s, while no green can end anyway
ENDGAME = 1.0  # s before a green's end, by when its last vehicle may be past stopping
NEAR = 10.0  # s from the line; a newcomer further away can wait for the next search
CAV_WAIT = 2.0  # s, the longest that a CAV goes without a green planned for it
PULLING_AWAY = 8.0  # m/s, the least that a newcomer is taken to average
UNPLANNED = -2.0  # as a crossing time


class KeptSchedule:
    """No green ends by a kept schedule: when its end is due, the search has the last word."""

    def __init__(self) -> None:
        self._greens: list[Green] = []
        self._crossings: dict[str, float] = {}  # of every vehicle that the search was shown
        self._made = -inf
        self._calls: list[int] = []
        self._full_exits: list[int] = []

    def keep(self, zone: ZoneObservation, greens: list[Green], crossings: list[float]) -> None:
        """Take a search's result."""
        self._greens, self._made = greens, zone.stamp
        self._crossings = dict(zip(zone.vehicles, crossings, strict=True))
        self._calls, self._full_exits = zone.called_crossings, zone.full_exits

    def again(self, zone: ZoneObservation, signal: Sequencer) -> Schedule | None:
        """The same schedule for this decision; or None, if something has changed."""
        now, greens = zone.stamp, self._greens
        may_change = signal.may_change(now)
        if now >= self._made + (OLDEST if may_change else OLDEST_FORECAST) - TICK:
            return None
        if greens[0].phase != signal.phase:
            self._greens = greens = greens[1:]
            if not greens or greens[0].phase != signal.phase:  # a rule chose another
                return None
        if may_change and len(greens) > 1 and greens[0].end <= now + ENDGAME + TICK:
            return None
        if len(greens) > 1 and greens[0].end <= now + TICK:
            return None
        crossings = [*map(self._crossings.get, zone.vehicles, repeat(UNPLANNED))]
        if may_change and (
            zone.called_crossings != self._calls or zone.full_exits != self._full_exits
        ):
            return None
        while UNPLANNED in crossings:
            number = crossings.index(UNPLANNED)
            if self._cannot_wait(zone, number, signal):
                return None
            crossings[number] = NO_TIME
        return Schedule(greens, 0, crossings)

    def _cannot_wait(self, zone: ZoneObservation, newcomer: int, signal: Sequencer) -> bool:
        if zone.movement[newcomer] >= 0 and zone.stamp >= self._made + CAV_WAIT - TICK:
            return True
        is_near = zone.distance[newcomer] < NEAR * max(zone.speed[newcomer], PULLING_AWAY)
        return is_near and signal.may_change(zone.stamp)
