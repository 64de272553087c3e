"""Notices sensors that have stopped reporting, and loops that are stuck on."""

from collections.abc import Sequence

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction

PATIENCE = 2.0  # s without a report
STUCK_GREEN = 40.0  # s of green through which a loop has stayed on, with no pulse


class SensorHealth:
    """Call `update` at every decision."""

    def __init__(self, junction: Junction, first_report_due: float, period: float) -> None:
        self._junction, self._period = junction, period
        self._reported_at = [first_report_due] * len(junction.lanes)
        self._on_in_green: dict[int, float] = {}  # by loop, s
        self.dead: list[int] = []  # zone lanes
        self.stuck: set[int] = set()  # loops

    @property
    def stuck_lanes(self) -> list[int]:
        """The zone lanes that have a stuck loop."""
        return sorted({self._junction.loops[loop].lane for loop in self.stuck})

    def update(self, zone: ZoneObservation, is_open: Sequence[bool]) -> None:
        """A queue comes off its loops during a green, so a loop that never clears is stuck."""
        junction, before = self._junction, self._on_in_green
        for lane in zone.reporting_lanes:
            self._reported_at[lane] = zone.stamp
        self.dead = [n for n, time in enumerate(self._reported_at) if zone.stamp - time >= PATIENCE]
        self._on_in_green = {}
        for number in set(zone.occupied_loops).difference(zone.loop_pulses):
            lanes = junction.lanes[junction.loops[number].lane].targets
            has_green = all(is_open[lane] for lane in lanes)
            self._on_in_green[number] = before.get(number, 0.0) + self._period * has_green
        self.stuck = {loop for loop, time in self._on_in_green.items() if time >= STUCK_GREEN}
