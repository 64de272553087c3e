"""Where two lanes lie so close that cars on them could touch."""

from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy.spatial import KDTree

from hier_scenario.lane_maps.lanelets import distances
from hier_scenario.lane_maps.strips import Strip

SHARE = 0.9  # of their width, within which two centre lines count as overlapping
NEAREST, FARTHEST = 2.0, 3.0  # m, the bounds on that
IN_LINE = 2 * FARTHEST  # m of driving, within which one point is simply ahead of another


class Spot(NamedTuple):
    """A point of a strip."""

    strip: int
    lane: int
    column: int


def overlaps(strips: list[Strip]) -> Iterator[tuple[Spot, Spot]]:
    """Each pair of points once."""
    spots = [
        Spot(n, *at) for n, strip in enumerate(strips) for at in np.ndindex(strip.points.shape)
    ]
    flat, widths, heights = (
        np.concatenate([getattr(strip, name).ravel() for strip in strips])
        for name in ("points", "widths", "heights")
    )
    places = np.column_stack([flat.real, flat.imag, heights])
    ones, others = KDTree(places).query_pairs(FARTHEST, output_type="ndarray").T
    room = np.clip(SHARE * (widths[ones] + widths[others]) / 2, NEAREST, FARTHEST)
    close = np.linalg.norm(places[ones] - places[others], axis=1) < room
    lanes = _Lanes(strips)
    for one, other in zip(ones[close], others[close], strict=True):
        a, b = spots[one], spots[other]
        if not (lanes.leads(a, b) or lanes.leads(b, a)):
            yield a, b


class _Lanes:
    """Short distances along the lanes."""

    def __init__(self, strips: list[Strip]) -> None:
        self._along = {
            (n, lane): distances(line).tolist()
            for n, strip in enumerate(strips)
            for lane, line in enumerate(strip.points)
        }
        graph = nx.DiGraph()
        for (n, lane), along in self._along.items():
            graph.add_edge(("start", n, lane), ("end", n, lane), weight=along[-1])
            for following in strips[n].successors[lane]:
                graph.add_edge(("end", n, lane), ("start", *following), weight=0.0)
        self._gaps = {
            lane: nx.single_source_dijkstra_path_length(graph, ("end", *lane), IN_LINE)
            for lane in self._along
        }

    def leads(self, start: Spot, end: Spot) -> bool:
        """Whether a car at one point comes to the other within IN_LINE."""
        along, there = self._along[start[:2]], self._along[end[:2]][end.column]
        if start[:2] == end[:2] and 0 <= there - along[start.column] <= IN_LINE:
            return True
        gap = self._gaps[start[:2]].get(("start", *end[:2]), IN_LINE + 1)
        return bool(along[-1] - along[start.column] + gap + there <= IN_LINE)
