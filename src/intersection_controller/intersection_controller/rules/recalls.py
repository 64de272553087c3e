"""NEMA's recalls: a phase on recall is served in every cycle, whether or not anybody is there."""

from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer


class Recalls:
    """No green comes a second time until every recalled one has come. Call `update` often."""

    def __init__(self, junction: Junction) -> None:
        self._count = len(junction.phases)
        self._recalled = {frozenset(phases) for phases in junction.recalls}
        numbered = [limit.phases for limit in junction.max_greens] or [
            (n,) for n in range(self._count)
        ]
        self._greens = self._recalled | set(map(frozenset, numbered))
        self._phase = -1
        self._served: set[frozenset[int]] = set()  # in this cycle

    def update(self, signal: Sequencer) -> None:
        """A cycle ends where a green comes again."""
        if signal.phase != self._phase:
            if self._repeats(signal.phase):
                self._served.clear()
            self._phase = signal.phase
            self._served |= {green for green in self._greens if signal.phase in green}

    def instead_of(self, wanted: int) -> int | None:
        """The phase that must come first, if any."""
        owed = self._recalled - self._served
        if not owed or not self._repeats(wanted):
            return None

        def worth(phase: int) -> tuple[bool, bool, int]:
            serves = sum(phase in green for green in owed)
            return serves > 0, not self._repeats(phase), serves

        return max(((self._phase + n) % self._count for n in range(1, self._count)), key=worth)

    def _repeats(self, phase: int) -> bool:
        return any(phase in green and self._phase not in green for green in self._served)
