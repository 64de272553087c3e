"""The vehicles and signals of a bag, read in one pass and thinned to a bounded size."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hier_analysis.run import Run
from hier_analysis.tables import signal_intervals
from hier_common.messages.traffic import TrafficState

MOST_SAMPLES = 2_500_000  # past this, every second frame is dropped, again and again
COLUMNS = ("track", "x", "y", "heading", "lane", "lane_position", "speed", "flags")


@dataclass(frozen=True)
class Samples:
    """One row per vehicle and frame, ordered by vehicle and then by time."""

    times: NDArray[np.float64]  # of the frames
    columns: dict[str, NDArray[Any]]  # `frame`, and those of COLUMNS
    names: dict[int, str]  # the vehicle of each track
    lengths: dict[int, float]
    signals: list[tuple[Any, ...]]  # as `signal_intervals` gives them

    @property
    def interval(self) -> float:
        """The time between frames, s."""
        return float(np.median(np.diff(self.times))) if len(self.times) > 1 else 1.0


def read_samples(run: Run) -> Samples:
    """Stream the bag's traffic states."""
    frames: list[tuple[float, list[NDArray[Any]]]] = []
    names: dict[int, str] = {}
    lengths: dict[int, float] = {}

    def keeping() -> Iterator[TrafficState]:
        stride, size = 1, 0
        for number, state in enumerate(run.traffic()):
            tracks = [int(track) for track in state.roster_track]
            names.update(zip(tracks, state.roster_vehicle, strict=True))
            lengths.update(zip(tracks, map(float, state.roster_length), strict=True))
            if number % stride == 0:
                frames.append((state.stamp, [np.array(getattr(state, c)) for c in COLUMNS]))
                size += len(state.track)
            if size > MOST_SAMPLES:
                del frames[1::2]
                stride, size = 2 * stride, sum(len(arrays[0]) for _, arrays in frames)
            yield state

    signals = list(signal_intervals(keeping(), run.roadmap))
    columns = {
        c: np.concatenate([arrays[k] for _, arrays in frames]) for k, c in enumerate(COLUMNS)
    }
    counts = [len(arrays[0]) for _, arrays in frames]
    columns["frame"] = np.repeat(np.arange(len(frames), dtype=np.int32), counts)
    order = np.argsort(columns["track"], kind="stable")
    times = np.array([time for time, _ in frames])
    return Samples(times, {c: v[order] for c, v in columns.items()}, names, lengths, signals)
