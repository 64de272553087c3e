"""Where two movements of a junction use the same piece of road."""

from itertools import pairwise
from math import ceil, dist
from typing import NamedTuple

from hier_common.roadmap import Junction, Point, RoadMap

APART = 3.0  # m between two centre lines, at which the widest vehicles pass each other
GRAIN = 0.5  # m


class Area(NamedTuple):
    """A stretch of one movement, in m past its stop line."""

    entry: float
    exit: float


class SharedAreas:
    """One junction's, each worked out when it is first asked for."""

    def __init__(self, roadmap: RoadMap, junction: Junction) -> None:
        self._roadmap, self._movements = roadmap, junction.movements
        self._known: dict[tuple[int, int], Area] = {}

    def on(self, movement: int, foe: int) -> Area:
        """The part of `movement` that is near `foe`; all of it, if the drawing shows none."""
        if (movement, foe) not in self._known:
            theirs = [point for _, point in self._centre_line(foe)]
            near = [
                place
                for place, point in self._centre_line(movement)
                if any(dist(point, other) < APART for other in theirs)
            ]
            whole = Area(0.0, self._movements[movement].length)
            self._known[movement, foe] = Area(near[0], near[-1]) if near else whole
        return self._known[movement, foe]

    def _centre_line(self, movement: int) -> list[tuple[float, Point]]:
        found, start = [], 0.0
        for name in self._movements[movement].via:
            lane = self._roadmap.lanes[name]
            pieces = [(a[:2], b[:2]) for a, b in pairwise(lane.shape) if a[:2] != b[:2]]
            drawn = sum(dist(a, b) for a, b in pieces)
            for a, b in pieces:
                length, steps = dist(a, b) * lane.length / drawn, ceil(dist(a, b) / GRAIN)
                for share in (step / steps for step in range(steps + 1)):
                    point = a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share
                    found.append((start + length * share, point))
                start += length
        return found
