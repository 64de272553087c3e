"""The commands that a robot has been sent, for working out what its dead time still hides."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

MEMORY = 4.0  # s; longer than the longest dead time, pose timeout and lag together


class Sent(NamedTuple):
    """One command."""

    takes_effect: float  # s
    acceleration: float
    curvature: float


class InFlight:
    """Each command holds from `dead_time` after it was sent until the next one does."""

    def __init__(self, dead_time: float) -> None:
        self._dead_time = dead_time
        self._sent: deque[Sent] = deque()

    def add(self, now: float, acceleration: float, curvature: float) -> None:
        """Note a command as it is sent."""
        self._sent.append(Sent(now + self._dead_time, acceleration, curvature))
        while self._sent[0].takes_effect < now - MEMORY:
            self._sent.popleft()

    def acceleration(self, now: float) -> float:
        """The one that the robot is obeying."""
        return next((s.acceleration for s in reversed(self._sent) if s.takes_effect <= now), 0.0)

    def between(self, begin: float, end: float) -> Iterator[tuple[float, Sent]]:
        """The commands that hold in that time, earliest first, each with how long it does."""
        spans = []
        for sent in reversed(self._sent):
            if (start := max(sent.takes_effect, begin)) < end:
                spans.append((end - start, sent))
                end = start
            if end <= begin:
                break
        return reversed(spans)
