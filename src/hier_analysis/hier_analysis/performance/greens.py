"""When a movement had green, and whether a green was too short for its queue."""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

FULL = 0.8  # the occupancy from which a stop line counts as never having cleared
RED_WATCH = 5.0  # s at the start of red


class Shown(NamedTuple):
    """One state of a junction's signals."""

    start: float
    end: float
    state: str


class Green(NamedTuple):
    """One green, and the start of the red after it: infinite if none came."""

    start: float
    end: float
    red: float
    whole: bool  # not cut by the start or the end of the recording


def greens_of(shown: Sequence[Shown], signals: Collection[int]) -> list[Green]:
    """The times in which any of these signals was green, protected or not."""
    greens: list[Green] = []
    was_green = False
    for number, (start, end, state) in enumerate(shown):
        letters = {state[signal] for signal in signals}
        green, last = bool(letters & {"G", "g"}), number == len(shown) - 1
        if green and was_green:
            greens[-1] = greens[-1]._replace(end=end, whole=greens[-1].whole and not last)
        elif green:
            greens.append(Green(start, end, red=inf, whole=number > 0 and not last))
        elif greens and greens[-1].red == inf and not letters & {"y", "Y"}:
            greens[-1] = greens[-1]._replace(red=start)
        was_green = green
    return greens


def green_times(greens: Sequence[Green]) -> list[float]:
    """Their lengths. One that was cut counts only if it had already outlasted the others' mean."""
    whole = [green.end - green.start for green in greens if green.whole]
    cut = [green.end - green.start for green in greens if not green.whole]
    return whole + [length for length in cut if length * len(whole) >= sum(whole)]


def in_green(greens: Sequence[Green], time: float) -> bool:
    """Whether the time falls in one of them."""
    found = bisect_right(greens, time, key=lambda green: green.start)
    return found > 0 and time < greens[found - 1].end


class Occupancy:
    """A detector, from the times between which each vehicle was on it."""

    def __init__(self, visits: Iterable[tuple[float, float]]) -> None:
        self._times, self._totals = [-1e12], [0.0]  # seconds occupied up to each time
        for on, off in sorted(visits):
            start = max(on, self._times[-1])
            if off > start:
                self._times += [start, off]
                self._totals += [self._totals[-1], self._totals[-1] + off - start]

    def spells(self) -> list[tuple[float, float]]:
        """The times between which it was occupied without a break of a tenth of a second."""
        spells: list[tuple[float, float]] = []
        for on, off in zip(self._times[1::2], self._times[2::2], strict=True):
            joins = spells and round(on, 1) <= round(spells[-1][1], 1)
            spells.append((spells.pop()[0] if joins else on, off))
        return spells

    def shares(self, starts: Sequence[float], ends: Sequence[float]) -> list[float]:
        """The share of each period in which it was occupied."""
        first, last = (np.interp(times, self._times, self._totals) for times in (starts, ends))
        return list((last - first) / np.subtract(ends, starts))


def split_failures(greens: Sequence[Green], detectors: Iterable[Occupancy]) -> int:
    """The greens in which some lane's detector was full, and stayed so at the start of red."""
    ended = [green for green in greens if green.red < inf]
    starts, ends, reds = ([green[k] for green in ended] for k in range(3))
    failed = np.zeros(len(ended), dtype=bool)
    for detector in detectors:
        in_red = detector.shares(reds, [red + RED_WATCH for red in reds])
        failed |= np.minimum(detector.shares(starts, ends), in_red) >= FULL
    return int(failed.sum())
