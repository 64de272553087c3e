"""Notices sensors that have failed, and keeps each lane's recent flow to serve it by.

The junction is told what kind of sensors it has, but never which of them have failed.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction

FLOW_MEMORY = 600.0  # s
USUAL_FLOW = 0.04  # vehicles a second in a lane, until any have been counted
PRIOR = 60.0  # s of counting that the usual flow is worth
UNSEEN_CROSSINGS = 3  # by vehicles that an approach's camera never tracked
ANNOUNCED = 20  # vehicles that neighbours or CAVs have announced, and no sensor has noticed
QUIET = 240.0  # s; a shorter silence is no fault, as a red light upstream explains it
EXPECTED = 25.0  # vehicles that an approach should have had, by its share of the junction's
NEVER_HEARD = 60  # vehicles on the other approaches, with none at all on this one
MARGIN = 1.5  # on a blind lane's flow: a green too long costs far less than one too short
STUCK_GREEN = 40.0  # s of green through which a loop has stayed on, with no pulse


@dataclass(slots=True)
class Approach:
    """The stop-line lanes of one road, and the evidence against its sensors."""

    lanes: list[int]
    after_signal: bool  # a neighbour says what it sends here
    heard_at: float
    others_when_heard: int = 0  # vehicles counted on the other approaches by then
    counted: int = 0
    unseen_crossings: int = 0
    announced: int = 0
    dead: bool = False
    uncounted: float = 0.0  # vehicles a second that cross, less those that the advance loops count


class SensorHealth:
    """`flow` has each stop-line lane's vehicles a second. It stands still while nothing counts."""

    def __init__(self, junction: Junction, after_signal: set[int], now: float) -> None:
        self._junction = junction
        roads: dict[str, list[int]] = {}
        for lane in range(junction.stop_lanes):
            roads.setdefault(junction.lanes[lane].edge, []).append(lane)
        self.approaches = [
            Approach(lanes, not after_signal.isdisjoint(lanes), now) for lanes in roads.values()
        ]
        self.of_lane = {lane: each for each in self.approaches for lane in each.lanes}
        self.flow = [USUAL_FLOW] * junction.stop_lanes
        self._counted_for = [PRIOR] * junction.stop_lanes
        self._total = 0
        self._on_in_green: dict[int, float] = {}  # by loop, s
        self.stuck: set[int] = set()  # loops

    @property
    def dead_lanes(self) -> list[int]:
        """The stop-line lanes of the approaches that have fallen silent."""
        return [lane for each in self.approaches if each.dead for lane in each.lanes]

    def hear(self, zone_lanes: set[int], now: float) -> None:
        """The sensors on these lanes have reported something."""
        for lane in zone_lanes:
            for target in self._junction.lanes[lane].targets[:1]:
                approach = self.of_lane[target]
                approach.heard_at, approach.dead = now, False
                approach.others_when_heard = self._total - approach.counted
                approach.unseen_crossings = approach.announced = 0

    def count(self, crossings: Sequence[int], blind: set[int], period: float) -> None:
        """Take in the stop-line lanes that a vehicle has left. `blind` ones cannot be counted."""
        for lane in crossings:
            self.of_lane[lane].counted += 1
        self._total += len(crossings)
        for lane in range(len(self.flow)):
            if lane not in blind:
                self._counted_for[lane] = span = min(self._counted_for[lane] + period, FLOW_MEMORY)
                self.flow[lane] += (crossings.count(lane) - self.flow[lane] * period) / span

    def balance(self, entered: Sequence[int], crossed: Sequence[int], period: float) -> None:
        """Learn how many vehicles join past the advance loops. Both are stop-line lanes."""
        for approach in self.approaches:
            lanes = approach.lanes
            surplus = sum(lane in lanes for lane in crossed) - sum(
                lane in lanes for lane in entered
            )
            approach.uncounted += (surplus - approach.uncounted * period) / FLOW_MEMORY

    def uncounted_flow(self, lane: int) -> float:
        """The lane's share of those, a second."""
        approach = self.of_lane[lane]
        if approach.uncounted <= 0:
            return 0.0
        return approach.uncounted * self.flow[lane] / sum(self.flow[n] for n in approach.lanes)

    def judge(self, now: float, counts_inside: bool) -> None:
        """Give up on an approach whose silence cannot be chance.

        `counts_inside`: a camera over the junction sees who crosses, which settles the matter.
        """
        for approach in self.approaches:
            if approach.dead:
                continue
            if counts_inside:
                approach.dead = approach.unseen_crossings >= UNSEEN_CROSSINGS
            elif now - approach.heard_at >= QUIET and self._should_have_had_traffic(approach):
                approach.dead = True
                self._recall_flow(approach, now - approach.heard_at)

    def watch_loops(self, zone: ZoneObservation, is_open: Sequence[bool], period: float) -> None:
        """A queue comes off its loops during a green. A loop that never clears is stuck."""
        junction, before = self._junction, self._on_in_green
        self._on_in_green = {}
        for number in set(zone.occupied_loops).difference(zone.loop_pulses):
            lanes = junction.lanes[junction.loops[number].lane].targets
            self._on_in_green[number] = before.get(number, 0.0) + period * is_open[lanes[0]]
        self.stuck = {loop for loop, time in self._on_in_green.items() if time >= STUCK_GREEN}

    def stand_in_flow(self, lane: int) -> float:
        """What to serve a blind lane for: its history, or else the mean of the lanes that work."""
        if self.of_lane[lane].counted:
            return MARGIN * max(self.flow[lane], USUAL_FLOW / 2)
        working = [flow for other, flow in enumerate(self.flow) if self.of_lane[other].counted]
        return MARGIN * max(sum(working) / max(len(working), 1), USUAL_FLOW)

    def _should_have_had_traffic(self, approach: Approach) -> bool:
        others = self._total - approach.counted - approach.others_when_heard
        if approach.announced >= ANNOUNCED:
            return True
        if not approach.counted:
            return others >= NEVER_HEARD and not approach.after_signal
        return others * approach.counted / max(approach.others_when_heard, NEVER_HEARD) >= EXPECTED

    def _recall_flow(self, approach: Approach, silence: float) -> None:
        """The silence was taken for an empty road, so undo what it did to the flow."""
        for lane in approach.lanes:
            self.flow[lane] /= max(1 - silence / self._counted_for[lane], 0.25)
