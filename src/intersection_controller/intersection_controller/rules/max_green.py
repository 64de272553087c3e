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
        self._phase = -1
        self._green_since: dict[int, float] = {}  # by position among the limits
        self.soonest = inf  # the deadline is no earlier, whoever waits

    def update(self, signal: Sequencer) -> None:
        """Note when each limited green begins."""
        if signal.phase == self._phase:
            return
        self._phase = signal.phase
        self._green_since = {
            number: self._green_since.get(number, signal.green_start)
            for number, (phases, _) in enumerate(self._limits)
            if phases >> signal.phase & 1
        }
        ends = (since + self._limits[number][1] for number, since in self._green_since.items())
        self.soonest = min(ends, default=inf)

    def deadline(self, waits: Sequence[Wait]) -> float:
        """By when the green must have ended."""
        return self._first_to_run_out(waits)[0]

    def free_until(self, waits: Sequence[Wait], now: float) -> float:
        """No green, this one or a later one, reaches its limit before this time."""
        return min(self.deadline(waits), now - LEAD + self._shortest)

    def instead_of(self, wanted: int, waits: Sequence[Wait], later: Sequence[int]) -> int | None:
        """The phase to go to at the limit; the controller's own `later` ones come first."""
        _, must_end = self._first_to_run_out(waits)
        if not must_end >> wanted & 1:
            return None
        oldest = min((w for w in waits if not w.phases & must_end), key=lambda w: w.since)
        first = (oldest.phases & -oldest.phases).bit_length() - 1
        return next((phase for phase in later if not must_end >> phase & 1), first)

    def _first_to_run_out(self, waits: Sequence[Wait]) -> tuple[float, int]:
        """That limit's deadline, and a bit for each phase that would only go on with its green."""
        first, must_end = inf, 0
        for number, since in self._green_since.items():
            phases, seconds = self._limits[number]
            call = min((wait.since for wait in waits if not wait.phases & phases), default=inf)
            if (deadline := max(call - LEAD, since) + seconds) < first:
                first, must_end = deadline, phases
        return first, must_end
