"""Notices sensors that have stopped reporting, that have gone blind, or that are stuck on."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import log

from hier_common.messages.signals import ZoneObservation
from hier_common.messages.zone_rows import Body
from hier_common.roadmap import Junction

PATIENCE = 2.0  # s without a report
STUCK_GREEN = 40.0  # s of green through which a loop has stayed on, with no pulse
SURELY_STUCK = 240.0  # s of the same, whatever else might explain it
SPACING = 5.0  # m, the least that a vehicle takes up in a queue
UNSEEN_IN_A_ROW = 4  # vehicles that are known to have passed, where the sensors miss nobody
BY_CHANCE = 1e-5  # that a sound sensor misses so many in a row
DOUBTED = 25.0  # vehicles that a silent approach would have had, at its share of the traffic
GIVEN_UP = 100.0  # the same, for an alarm: its traffic may simply have ceased
LONG_SILENCE = 900.0  # s, which that alarm needs too
AT_THE_LINE = 5.0  # m


class SensorHealth:
    """Call `update` at every decision."""

    def __init__(
        self, junction: Junction, first_report_due: float, period: float, miss: float = 0.0
    ) -> None:
        self._junction, self._period = junction, period
        self._reported_at = [first_report_due] * len(junction.lanes)
        self._on: dict[int, tuple[float, float]] = {}  # by loop: since when, and for how much green
        self._entered: Counter[int] = Counter()  # by stop-line loop, since it came on
        lanes = junction.lanes
        self._advance = [  # by stop-line lane
            [
                n
                for n, loop in enumerate(junction.loops)
                if loop.distance and own in lanes[loop.lane].targets
            ]
            for own in range(junction.stop_lanes)
        ]
        self._approach = [lanes[lane.targets[0]].edge if lane.targets else "" for lane in lanes]
        self._enough = UNSEEN_IN_A_ROW + (log(BY_CHANCE) / log(min(miss, 0.999)) if miss else 0)
        self._passed_unseen: Counter[str] = Counter()  # by approach, since its last detection
        self._near: set[str] = set()  # CAVs that have been counted so
        self._pulses: Counter[str] = Counter()  # by approach, at its stop line
        self._pulses_then: dict[
            str, tuple[int, float]
        ] = {}  # all pulses, and the time, at its last
        self.silent: set[str] = set()  # busy approaches that have had no pulse for long
        self.dead: list[int] = []  # zone lanes
        self.blind: list[int] = []
        self.stuck: set[int] = set()  # loops
        self.spillback = False  # whether a neighbour says that one of the exits is filling up

    @property
    def stuck_lanes(self) -> list[int]:
        """The zone lanes that have a stuck loop."""
        return sorted({self._junction.loops[loop].lane for loop in self.stuck})

    def update(
        self,
        zone: ZoneObservation,
        is_open: Sequence[bool],
        tracks: Mapping[str, Body],
        heard: Mapping[str, Body],
    ) -> None:
        """`heard` are the CAVs that only their announcements locate."""
        for lane in zone.reporting_lanes:
            self._reported_at[lane] = zone.stamp
        self.dead = [n for n, time in enumerate(self._reported_at) if zone.stamp - time >= PATIENCE]
        if zone.occupied_loops or self._on:
            self._find_stuck(zone, is_open)
        self._find_blind(zone, tracks, heard)

    def _find_blind(
        self, zone: ZoneObservation, tracks: Mapping[str, Body], heard: Mapping[str, Body]
    ) -> None:
        """Vehicles come out of an approach that shows none; or a busy one has long been silent."""
        junction, approach, unseen = self._junction, self._approach, self._passed_unseen
        near = {name for name, cav in heard.items() if cav.distance < AT_THE_LINE + cav.speed}
        unseen.update(approach[heard[name].lane] for name in near - self._near)
        unseen.update(approach[junction.movements[m].lane] for m in zone.left_movement if m >= 0)
        self._near = near
        self._pulses.update(approach[n] for n in zone.loop_pulses if n < junction.stop_lanes)
        total = self._pulses.total()
        lanes = [junction.loops[n].lane for n in (*zone.loop_pulses, *zone.occupied_loops)]
        for edge in {approach[lane] for lane in (*lanes, *(body.lane for body in tracks.values()))}:
            unseen[edge], self._pulses_then[edge] = 0, (total, zone.stamp)
        blind = {edge for edge, count in unseen.items() if count >= self._enough}
        self.silent = set()
        for edge, own in self._pulses.items():
            then, time = self._pulses_then[edge]
            missing = (total - then) * own / max(then - own, own) if own >= DOUBTED else 0.0
            if missing >= DOUBTED:
                self.silent.add(edge)
            if missing >= GIVEN_UP and zone.stamp >= time + LONG_SILENCE:
                blind.add(edge)
        if blind or self.blind:
            self.blind = [
                n for n, edge in enumerate(approach) if edge in blind and n not in self.dead
            ]

    def _find_stuck(self, zone: ZoneObservation, is_open: Sequence[bool]) -> None:
        """A queue comes off its loops during a green, unless it has nowhere to go."""
        junction, before, self._on = self._junction, self._on, {}
        for number in set(zone.occupied_loops).difference(zone.loop_pulses):
            lanes = junction.lanes[junction.loops[number].lane].targets
            has_green = all(is_open[lane] for lane in lanes) and not self.spillback
            since, green = before.get(number, (zone.stamp, 0.0))
            self._on[number] = since, green + self._period * has_green
        for lane, loops in enumerate(self._advance):
            entered = self._entered[lane] + sum(map(zone.loop_pulses.count, loops))
            self._entered[lane] = entered * (lane in self._on)
        self.stuck = {
            loop
            for loop, (_, green) in self._on.items()
            if green >= SURELY_STUCK
            or (green >= STUCK_GREEN and not self._is_a_standing_queue(loop))
        }

    def _is_a_standing_queue(self, loop: int) -> bool:
        """Such a queue stands on the stop-line loop first, grows backwards, and fits the road."""
        junction, on = self._junction, self._on
        for lane in junction.lanes[junction.loops[loop].lane].targets:
            behind = self._advance[lane]
            if (
                lane in on
                and behind
                and not any(n in on and on[n][0] == on[lane][0] for n in behind)
            ):
                room = sum(junction.loops[n].distance for n in behind) / SPACING
                if self._entered[lane] <= room:
                    return True
        return False
