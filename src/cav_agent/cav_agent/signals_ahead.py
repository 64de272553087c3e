"""The stop lines in a CAV's sight: the one that it plans for, and any that it takes as it comes."""

from math import inf

from cav_agent import rules
from cav_agent.approach import Approach
from cav_agent.barriers import STANDING, Barriers
from cav_agent.rules import Bound
from cav_agent.stop_line import Signal, StopLine
from hier_common.messages.fleet import SAME_LINE, CavObservation, Passage
from hier_common.roadmap import RoadMap
from hier_common.sequencer import TICK

LIGHTS = frozenset("Ggyr")


class SignalsAhead:
    """One CAV's memory of what each has shown."""

    def __init__(self, roadmap: RoadMap, barriers: Barriers, green_margin: float | None) -> None:
        self._roadmap, self._barriers, self._green_margin = roadmap, barriers, green_margin
        self._planned: StopLine | None = None
        self._later: dict[str, StopLine] = {}  # by path

    def begin(self, seen: CavObservation, approach: Approach | None, same_junction: bool) -> None:
        """Plan for another line, which it may have seen already."""
        before = self._planned if same_junction else None
        for passage in seen.way:
            if abs(passage.distance - seen.stop_distance) < SAME_LINE:
                before = self._later.get(passage.path, before)
        self._planned = StopLine(approach, self._barriers, self._green_margin)
        if before and seen.surveyed:
            self._planned.green_at = before.green_at

    def bounds(self, now: float, seen: CavObservation, wish: float) -> list[Bound]:
        """From each line that is closed to a CAV whose next speed would otherwise be `wish`."""
        found, barriers = [], self._barriers
        for line, light, distance in self._lines(seen):
            signal = Signal(light, max(distance, 0.0), seen.speed, seen.speed_limit)
            if (wait := line.closed_for(now, signal, wish)) > TICK and barriers.on:
                speed = barriers.halt(signal.stop_distance, seen.speed, wait)
                found.append(Bound(speed, rules.RED_LIGHT))
                wish = min(wish, speed)
        return found

    def _lines(self, seen: CavObservation) -> list[tuple[StopLine, str, float]]:
        found, kept = [], {}
        # One who stands may seem to itself to be past a line that it has not crossed.
        nearest = -self._barriers.error if seen.speed < STANDING else 0.0
        if self._planned and nearest <= seen.stop_distance < inf:
            found.append((self._planned, seen.light, seen.stop_distance))
        for passage in seen.way:
            signal_ahead = passage.rule in LIGHTS and passage.distance >= nearest
            if signal_ahead and abs(passage.distance - seen.stop_distance) >= SAME_LINE:
                kept[passage.path] = line = self._later.get(passage.path) or self._line_at(passage)
                found.append((line, passage.rule, passage.distance))
        self._later = kept
        return found

    def _line_at(self, passage: Passage) -> StopLine:
        if passage.junction < 0:
            return StopLine(None, self._barriers, None)
        approach = Approach(self._roadmap.junctions[passage.junction], passage.movement)
        return StopLine(approach, self._barriers, None)
