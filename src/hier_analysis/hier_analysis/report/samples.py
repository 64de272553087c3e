"""The vehicles and signals of a bag, read in one pass and thinned to a bounded size."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hier_analysis.performance.measures import Performance
from hier_analysis.run import Run
from hier_common.messages.traffic import TrafficState

MOST_SAMPLES = 2_500_000  # past this, every second frame is dropped, again and again
COLUMNS = ("track", "x", "y", "heading", "lane", "lane_position", "speed", "flags")
ON_FOOT = {"x": "pedestrian_x", "y": "pedestrian_y"}

Columns = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class Samples:
    """One row per vehicle and frame, ordered by vehicle and then by time."""

    times: NDArray[np.float64]  # of the frames
    columns: Columns  # `frame`, and those of COLUMNS
    pedestrians: Columns  # `frame`, `x` and `y`, ordered by time
    names: dict[int, str]  # the vehicle of each track
    lengths: dict[int, float]
    performance: Performance  # from every state, thinned or not

    @property
    def interval(self) -> float:
        """The time between frames, s."""
        return float(np.median(np.diff(self.times))) if len(self.times) > 1 else 1.0

    def rows_of(self, track: int) -> NDArray[np.int64]:
        """One vehicle's rows."""
        return np.arange(*np.searchsorted(self.columns["track"], [track, track + 1]))


def read_samples(run: Run) -> Samples:
    """Stream the bag's traffic states."""
    frames: list[tuple[float, Columns]] = []
    names: dict[int, str] = {}
    lengths: dict[int, float] = {}

    def keeping() -> Iterator[TrafficState]:
        stride, size = 1, 0
        for number, state in enumerate(run.traffic()):
            tracks = [int(track) for track in state.roster_track]
            names.update(zip(tracks, state.roster_vehicle, strict=True))
            lengths.update(zip(tracks, map(float, state.roster_length), strict=True))
            if number % stride == 0:
                kept = {c: np.array(getattr(state, c)) for c in (*COLUMNS, *ON_FOOT.values())}
                frames.append((state.stamp, kept))
                size += _size(kept)
            if size > MOST_SAMPLES:
                del frames[1::2]
                stride, size = 2 * stride, sum(_size(kept) for _, kept in frames)
            yield state

    def joined(fields: dict[str, str]) -> Columns:
        columns = {c: np.concatenate([kept[f] for _, kept in frames]) for c, f in fields.items()}
        counts = [len(kept[fields["x"]]) for _, kept in frames]
        return columns | {"frame": np.repeat(np.arange(len(frames), dtype=np.int32), counts)}

    performance = Performance(keeping(), run.roadmap, run.settings)
    columns = joined({name: name for name in COLUMNS})
    order = np.argsort(columns["track"], kind="stable")
    return Samples(
        times=np.array([time for time, _ in frames]),
        columns={name: values[order] for name, values in columns.items()},
        pedestrians=joined(ON_FOOT),
        names=names,
        lengths=lengths,
        performance=performance,
    )


def _size(frame: Columns) -> int:
    return len(frame["track"]) + len(frame["pedestrian_x"])
