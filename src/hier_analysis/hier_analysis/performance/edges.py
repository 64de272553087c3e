"""Traffic per edge and minute, for a bag that comes without SUMO's own count in edges.csv."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import pandas as pd

from hier_analysis.performance.passages import Driver, drivers_in
from hier_analysis.tables import EDGES, frame
from hier_common.messages.traffic import AT_STOP, TrafficState
from hier_common.roadmap import RoadMap

PERIOD = 60.0  # s


def edges_from_traffic(states: Iterable[TrafficState], roadmap: RoadMap) -> pd.DataFrame:
    """A vehicle that passes a very short edge between two states is not counted there."""
    lanes = list(roadmap.lanes.values())
    drivers: dict[int, Driver] = {}
    last_edge: dict[int, str] = {}
    # By period and edge: the vehicles that came, their seconds on it, and the seconds lost.
    sums: dict[tuple[int, str], list[float]] = defaultdict(lambda: [0, 0.0, 0.0])
    begin = now = None
    for state in states:
        interval, now = 0.0 if now is None else state.stamp - now, state.stamp
        begin = now if begin is None else begin
        period = max(0, int(np.ceil((now - begin) / PERIOD)) - 1)
        drivers |= drivers_in(state)
        columns = state.track, state.lane, state.speed, state.flags
        for track, number, speed, flags in zip(
            *(np.asarray(c).tolist() for c in columns), strict=True
        ):
            if number < 0 or (lane := lanes[number]).edge not in roadmap.edges:
                continue
            totals = sums[period, lane.edge]
            totals[0] += last_edge.get(track) != lane.edge
            totals[1] += interval
            if not flags & AT_STOP:
                totals[2] += interval * drivers.get(track, Driver()).share_lost(speed, lane.speed)
            last_edge[track] = lane.edge
    rows = []
    for (period, edge), (volume, seconds, lost) in sums.items():
        assert begin is not None and now is not None
        start, end = begin + period * PERIOD, min(now, begin + (period + 1) * PERIOD)
        if end > start:
            rows.append(
                (edge, start, end, volume, round(seconds / (end - start), 3), round(lost, 2))
            )
    return frame(rows, EDGES)
