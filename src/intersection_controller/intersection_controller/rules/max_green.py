"""The program's maximum greens, which count from the first call against them."""

from collections.abc import Sequence
from math import inf

from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from intersection_controller.rules.waits import Wait

LEAD = 3.0  # s; a vehicle calls as it comes up to the line, a little before it is seen to queue


class MaxGreens:
    """Call `update` at every decision."""

    def __init__(self, junction: Junction) -> None:
        self._limits = [(sum(1 << p for p in m.phases), m.seconds) for m in junction.max_greens]
        self._shortest = min((seconds for _, seconds in self._limits), default=inf)
        self._green_since: dict[int, float] = {}  # by position among the limits
        self.deadline = inf  # by when the green must have ended
        self._must_end = 0  # a bit for each phase that would only go on with it

    def update(self, waits: Sequence[Wait], signal: Sequencer) -> None:
        """Find the limit that runs out first."""
        self.deadline, before, self._green_since = inf, self._green_since, {}
        for number, (phases, seconds) in enumerate(self._limits):
            if phases >> signal.phase & 1:
                since = self._green_since[number] = before.get(number, signal.green_start)
                call = min((wait.since for wait in waits if not wait.phases & phases), default=inf)
                if (deadline := max(call - LEAD, since) + seconds) < self.deadline:
                    self.deadline, self._must_end = deadline, phases

    def free_until(self, now: float) -> float:
        """No green, this one or a later one, reaches its limit before this time."""
        return min([self.deadline, now - LEAD + self._shortest])

    def instead_of(self, wanted: int, waits: Sequence[Wait], later: Sequence[int]) -> int | None:
        """The phase to go to at the limit; the controller's own `later` ones come first."""
        if not self._must_end >> wanted & 1:
            return None
        oldest = min((w for w in waits if not w.phases & self._must_end), key=lambda w: w.since)
        first = (oldest.phases & -oldest.phases).bit_length() - 1
        return next((phase for phase in later if not self._must_end >> phase & 1), first)
