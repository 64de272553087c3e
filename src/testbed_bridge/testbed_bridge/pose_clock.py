"""Dates a robot's poses by their stamps, without synchronised clocks."""

from collections import deque
from math import inf
from statistics import median

DRIFT = 0.002  # s/s that any clock may lose on ours
MOST_LOSS = 0.25  # s/s; a clock that seems to lose more is a link that is filling up
CATCH_UP = 1.5  # times the measured loss is allowed, to make up for the time before it was known
WINDOW = 0.5  # s of stamps, over which the quickest delivery is taken
JUMP = 0.05  # s by which a pose may beat the quickest delivery, and still be believed
WITNESSES = 3  # poses in a row that must agree before a jump of the clock is believed


class PoseClock:
    """The quickest delivery so far counts as instant, so a pose that sat in a queue is seen as old.

    A queue makes poses later, but neither earlier nor out of order: those are the clock's doing.
    A delay that grows steadily is a slow clock, and one that comes at once is not.
    """

    def __init__(self) -> None:
        self.jump = 0.0  # s, the last step of the clock that was believed; positive is forwards
        self.doubted = 0  # poses that were passed over for their stamps
        self._offset = inf  # our time less its time
        self._heard = self._believed = 0.0  # stamps
        self._witnesses: list[float] = []  # the delays of the doubted poses just before
        self._losses = deque([0.0] * 3, maxlen=3)  # s/s, from each window to the next
        self._began, self._quickest, self._before = 0.0, inf, inf  # of this window, and the last

    @property
    def pace(self) -> float:
        """Its seconds to one of ours, if it is slow."""
        return 1 / (1 + max(median(self._losses), 0.0))

    def date(self, now: float, stamp: float) -> float | None:
        """When a pose was taken, by our clock; None for one to pass over. A stamp of 0 is none."""
        if not stamp:
            return now
        if stamp == self._heard:
            return None
        self._heard, delay = stamp, now - stamp
        if self._offset == inf:
            self._start(stamp, delay)
        elif stamp <= self._believed or delay < self._offset - JUMP:
            if not self._confirms_a_jump(delay):
                self.doubted += 1
                return None
            self.jump = self._offset - delay
            self._start(stamp, delay)
        self._witnesses.clear()
        self._measure_loss(stamp, delay)
        loss = median(self._losses)
        allowed = DRIFT + (CATCH_UP * loss if 0 < loss <= MOST_LOSS else 0.0)
        self._offset = min(self._offset + allowed * (stamp - self._believed), delay)
        self._believed = stamp
        return stamp + self._offset

    def _start(self, stamp: float, delay: float) -> None:
        self._offset = self._quickest = delay
        self._believed = self._began = stamp
        self._before = inf

    def _confirms_a_jump(self, delay: float) -> bool:
        if self._witnesses and abs(delay - self._witnesses[-1]) > JUMP:
            self._witnesses.clear()
        self._witnesses.append(delay)
        return len(self._witnesses) >= WITNESSES

    def _measure_loss(self, stamp: float, delay: float) -> None:
        if (length := stamp - self._began) >= WINDOW:
            if self._before < inf:
                self._losses.append((self._quickest - self._before) / length)
            self._began, self._before, self._quickest = stamp, self._quickest, inf
        self._quickest = min(self._quickest, delay)
