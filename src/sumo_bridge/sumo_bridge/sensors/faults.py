"""Which vehicles one junction's sensors miss, and which of its sensors have failed."""

from collections import Counter
from collections.abc import Iterator
from random import Random

from hier_common.roadmap import Junction
from hier_common.settings import Settings


class Faults:
    """Call `update` with every look at the zone. `random` is the junction's own."""

    def __init__(
        self, junction: Junction, settings: Settings, begin: float, counts: Counter[str]
    ) -> None:
        self._sensors = sensors = settings.sensors
        self._seed = f"{settings.sim.seed} sensors {junction.id}"
        self._counts, self._stop_lanes = counts, junction.stop_lanes
        self._period = settings.decision_period
        self._fail_at = begin + sensors.fail_after
        self.random = Random(self._seed)
        lanes = junction.lanes
        self._dead, self._blind = (
            _lanes_of(junction, sensors.dead),
            _lanes_of(junction, sensors.blind),
        )
        self._stuck = {n for n, lane in enumerate(lanes) if {lane.id, lane.edge} & {*sensors.stuck}}
        self.dead: set[int] = set()  # zone lanes
        self.stuck: set[int] = set()
        self.unseeing: set[int] = set()  # the dead ones and the blind
        self.missed: set[str] = set()
        self._known: set[str] = set()

    def update(self, now: float, present: set[str]) -> None:
        """A vehicle's fate depends on its name, so that every controller misses the same ones."""
        if now >= self._fail_at:
            self.dead, self.stuck = self._dead, self._stuck
            self.unseeing = self._dead | self._blind
        if miss := self._sensors.miss:
            new = {v for v in present - self._known if Random(f"{self._seed} {v}").random() < miss}
            self._counts["sensor_misses"] += len(new)
            self.missed = new | (self.missed & present)
            self._known = present

    def own_error(self, vehicle: str) -> float:
        """A standard normal draw that is always the same for this vehicle."""
        return Random(f"{self._seed} error {vehicle}").gauss()

    def false_calls(self) -> Iterator[int]:
        """The stop-line lanes that have a false detection in this period."""
        chance = self._sensors.false_calls * self._period / 3600
        for lane in range(self._stop_lanes if chance else 0):
            if self.random.random() < chance and lane not in self.unseeing:
                self._counts["sensor_false_calls"] += 1
                yield lane


def _lanes_of(junction: Junction, edges: list[str]) -> set[int]:
    """The edge that ends at a stop line stands for its whole approach."""
    lanes = junction.lanes
    return {
        number
        for number, lane in enumerate(lanes)
        if lane.edge in edges
        or (lane.targets and all(lanes[t].edge in edges for t in lane.targets))
    }
