"""The back of the queue on each lane, second by second."""

from array import array
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hier_analysis.performance.layout import StopLane

HALTING = 1.39  # m/s, or 5 km/h, as for SUMO's lane-area detectors
WIDEST_GAP = 20.0  # m; a CAV may wait a run-up short of the line


class Seen(NamedTuple):
    """A vehicle on its way to a stop line."""

    distance: float  # from its front to the line, m
    length: float
    halting: bool
    track: int


class Queues:
    """A vehicle joins a queue by halting near the line, or close behind one that has joined.

    So one that waits at a side road further back is in no queue. The queue's length is from the
    line to the rear of the last of its vehicles that is halting.
    """

    def __init__(self) -> None:
        self.times: list[float] = []
        self._members: dict[StopLane, set[int]] = {}
        self._frames: dict[StopLane, array[int]] = defaultdict(lambda: array("i"))
        self._lengths: dict[StopLane, array[float]] = defaultdict(lambda: array("f"))

    def add(self, time: float, lanes: dict[StopLane, list[Seen]]) -> set[int]:
        """Take one moment's halting and queued vehicles. Returns the tracks now in any queue."""
        members = {}
        for lane, vehicles in lanes.items():
            before, joined, reach, back = self._members.get(lane, ()), set(), 0.0, 0.0
            for distance, length, halting, track in sorted(vehicles):
                if track in before or (halting and distance <= reach + WIDEST_GAP):
                    joined.add(track)
                    reach = distance + length
                    back = reach if halting else back
            members[lane] = joined
            if back:
                self._frames[lane].append(len(self.times))
                self._lengths[lane].append(back)
        self._members = members
        self.times.append(time)
        return set().union(*members.values())

    def longest(self, lanes: Iterable[StopLane]) -> NDArray[np.float64]:
        """At each of `times`, the longest queue on any of these lanes, m."""
        longest = np.zeros(len(self.times))
        for lane in self._frames.keys() & lanes:
            np.maximum.at(longest, self._frames[lane], self._lengths[lane])
        return longest
