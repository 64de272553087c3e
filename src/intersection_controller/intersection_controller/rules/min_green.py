"""Least greens that run through several phases: `linkMinDur`, and NEMA's maximum recall."""

from hier_common.roadmap import Junction
from hier_common.sequencer import TICK, Sequencer


class MinGreens:
    """Call `update` after each change of phase, if not more often."""

    def __init__(self, junction: Junction) -> None:
        self._limits = junction.min_greens
        self._until: dict[int, float] = {}  # by position among the limits
        self._new: set[int] = set()  # those that began with the present phase
        self._phase = -1

    def update(self, signal: Sequencer) -> None:
        """Note when each may end."""
        if signal.phase != self._phase:
            self._phase = signal.phase
            showing = {n for n, limit in enumerate(self._limits) if signal.phase in limit.phases}
            self._new = showing - self._until.keys()
            self._until = {n: until for n, until in self._until.items() if n in showing}
        for number in self._new:  # a hold may have put the start off
            self._until[number] = signal.green_start + self._limits[number].seconds

    def allows(self, wanted: int, now: float) -> bool:
        """Whether the change to that phase ends no green too soon."""
        limits = self._limits
        return all(
            now >= end - TICK or wanted in limits[n].phases for n, end in self._until.items()
        )
