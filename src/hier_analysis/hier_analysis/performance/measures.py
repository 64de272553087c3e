"""The tables of approaches and movements: volume, delay, queues and greens."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import inf, isnan, nan
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hier_analysis.performance.greens import (
    Occupancy,
    Shown,
    green_times,
    greens_of,
    in_green,
    split_failures,
)
from hier_analysis.performance.layout import Approach, StopLane, Turn, approaches_of
from hier_analysis.performance.passages import Passage, PassageMeter
from hier_analysis.tables import frame, signal_intervals
from hier_common.messages.traffic import TrafficState
from hier_common.roadmap import RoadMap
from hier_common.settings import Settings

_NAMES = dict.fromkeys(("junction", "approach", "direction", "street"), "str")
_FIGURES = {
    "volume": "int64",
    "volume_veh_h": "float64",
    "mean_delay_s": "float64",
    "level_of_service": "str",
    "mean_queue_m": "float64",
    "p95_queue_m": "float64",
    "max_queue_m": "float64",
    "arrivals_on_green": "float64",
    "split_failures": "int64",
    "greens": "int64",
    "mean_green_s": "float64",
    "min_green_s": "float64",
    "max_green_s": "float64",
    "green_share": "float64",
}
APPROACHES = _NAMES | _FIGURES | {"unserved": "int64"}
MOVEMENTS = _NAMES | {"turn": "str", "exit": "str"} | _FIGURES
# The Highway Capacity Manual's greatest control delay for each level at a signal, s.
LEVELS = {"A": 10, "B": 20, "C": 35, "D": 55, "E": 80}

Row = dict[str, Any]


class Tables(NamedTuple):
    """Both in the order of `Performance.layout`."""

    approaches: pd.DataFrame
    movements: pd.DataFrame


def level_of_service(delay: float) -> str:
    """A to F; empty where nobody came."""
    return "" if isnan(delay) else next((k for k, most in LEVELS.items() if delay <= most), "F")


class Performance:
    """What one pass through a bag's traffic states tells of every junction on the road map."""

    def __init__(
        self, states: Iterable[TrafficState], roadmap: RoadMap, settings: Settings
    ) -> None:
        meter = PassageMeter(roadmap, settings.network.zone)
        self.began, self._warmup = 0.0, settings.sim.warmup  # the run, which may precede its bag

        def metered() -> Iterator[TrafficState]:
            for state in states:
                meter.add(state)
                self.began = round(state.stamp - state.steps * settings.sim.step, 3)
                yield state

        self._shown: dict[str, list[Shown]] = defaultdict(list)
        for junction, start, end, _, letters, _ in signal_intervals(metered(), roadmap):
            self._shown[junction].append(Shown(start, end, letters))
        meter.finish()
        self.queues, self._roadmap = meter.queues, roadmap
        self.layout = [a for n in range(len(roadmap.junctions)) for a in approaches_of(roadmap, n)]
        self._times = np.array(self.queues.times)
        self._passages: dict[StopLane, list[Passage]] = defaultdict(list)
        for passage in meter.passages:
            self._passages[passage.stop_lane].append(passage)

    def shown(self, junction: int) -> list[Shown]:
        """The states of a junction's signals, in order."""
        return self._shown[self._roadmap.junctions[junction].id]

    def users(self, approach: Approach) -> list[Passage]:
        """The vehicles that crossed its stop lines or were left in its queue, in order of time."""
        passages = (passage for lane in approach.stop_lanes for passage in self._passages[lane])
        return sorted(passages, key=lambda passage: (passage.last_seen, passage.track))

    def tables(self, begin: float = -inf, end: float = inf) -> Tables:
        """Over the vehicles that crossed between those times; by default, after the warm-up."""
        begin = self.began + self._warmup if begin == -inf else begin
        begin, end = max(begin, self._times[0]), min(end, self._times[-1])
        approaches, movements = [], []
        for approach in self.layout:
            junction = self._roadmap.junctions[approach.junction].id
            names = {"junction": junction, "approach": approach.edge}
            names |= {"direction": approach.direction, "street": approach.street}
            passages = [
                passage
                for lane in sorted(approach.stop_lanes)
                for passage in self._passages[lane]
                if begin <= (passage.crossed if passage.movement else passage.last_seen) <= end
            ]
            turns = [self._turn(approach, turn, passages, begin, end) for turn in approach.turns]
            movements += [names | turn for turn in turns]
            approaches.append(names | self._approach(approach, turns, passages, begin, end))
        return Tables(_table(approaches, APPROACHES), _table(movements, MOVEMENTS))

    def _turn(
        self, approach: Approach, turn: Turn, passages: list[Passage], begin: float, end: float
    ) -> Row:
        exit_number = turn.movements[0].exit
        own = [p for p in passages if p.movement and p.movement.exit == exit_number]
        lanes = {StopLane(approach.junction, movement.lane) for movement in turn.movements}
        if not own and not any(p.stop_lane in lanes for p in passages if not p.movement):
            lanes = set()  # nobody went this way or waits to, so a queue there is another turn's
        greens = greens_of(self.shown(approach.junction), {m.signal for m in turn.movements})
        begun = [green for green in greens if begin <= green.start < end]
        lengths = green_times(begun)
        green_time = sum(max(0.0, min(end, g.end) - max(begin, g.start)) for g in greens)
        return {
            "turn": turn.name,
            "exit": turn.exit,
            **self._traffic(own, lanes, begin, end),
            "arrivals_on_green": _mean([in_green(greens, passage.due) for passage in own]),
            "split_failures": split_failures(begun, map(self.detector, lanes)),
            "greens": len(begun),
            "mean_green_s": _mean(lengths),
            "min_green_s": min(lengths, default=nan),
            "max_green_s": max(lengths, default=nan),
            "green_share": green_time / (end - begin) if end > begin else nan,
        }

    def _approach(
        self,
        approach: Approach,
        turns: list[Row],
        passages: list[Passage],
        begin: float,
        end: float,
    ) -> Row:
        """Its greens are those of its busiest movement, and its failures those of its worst."""
        busiest = max(turns, key=lambda turn: (turn["volume"], turn["turn"] == "through"))
        row = busiest | self._traffic(passages, approach.stop_lanes, begin, end)
        on_green = sum(t["arrivals_on_green"] * t["volume"] for t in turns if t["volume"])
        return row | {
            "arrivals_on_green": on_green / row["volume"] if row["volume"] else nan,
            "split_failures": max(turn["split_failures"] for turn in turns),
            "unserved": len(passages) - row["volume"],
        }

    def _traffic(
        self, passages: list[Passage], lanes: set[StopLane], begin: float, end: float
    ) -> Row:
        volume = sum(passage.movement is not None for passage in passages)
        delay = _mean([passage.delay for passage in passages])
        queue = self.queues.longest(lanes)[(begin <= self._times) & (self._times <= end)]
        return {
            "volume": volume,
            "volume_veh_h": 3600 * volume / (end - begin) if end > begin else nan,
            "mean_delay_s": delay,
            "level_of_service": level_of_service(delay),
            "mean_queue_m": queue.mean() if len(queue) else nan,
            "p95_queue_m": np.percentile(queue, 95) if len(queue) else nan,
            "max_queue_m": queue.max() if len(queue) else nan,
        }

    def passages(self, lane: StopLane) -> list[Passage]:
        """Of those that crossed this stop line, or were left in its queue."""
        return self._passages[lane]

    def detector(self, lane: StopLane) -> Occupancy:
        """The one at this stop line."""

        def left(passage: Passage) -> float:
            if not isnan(passage.detector_off):
                return passage.detector_off
            return passage.crossed if passage.movement else passage.last_seen

        on_it = (passage for passage in self._passages[lane] if not isnan(passage.detector_on))
        return Occupancy((passage.detector_on, left(passage)) for passage in on_it)


def _table(rows: list[Row], columns: dict[str, str]) -> pd.DataFrame:
    return frame(([row[name] for name in columns] for row in rows), columns).round(3)


def _mean(values: Sequence[float]) -> float:
    return fmean(values) if values else nan
