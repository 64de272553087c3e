"""Fixed time: the network's own program, round and round."""

from hier_common.messages.signals import ZoneObservation
from hier_common.sequencer import Sequencer, round_up
from intersection_controller.base import Arrival, Green, Schedule, SignalController


class FixedTime(SignalController):
    """Promises a whole cycle ahead.

    Greens end at decisions, so each is rounded; the rest is carried to the next green, which
    keeps the cycle's length.
    """

    _greens: list[Green] | None = None
    _carry = 0.0

    def plan(self, zone: ZoneObservation, signal: Sequencer, expected: list[Arrival]) -> Schedule:
        """Drop the greens that have ended, and add as many at the far end."""
        phases = self.junction.phases
        greens = self._greens or [self._green(signal, signal.phase, signal.green_start)]
        while len(greens) <= len(phases) or greens[0].end <= zone.stamp:
            last, following = greens[-1], (greens[-1].phase + 1) % len(phases)
            start = last.end + signal.intergreen[last.phase][following]
            greens = [g for g in greens if g.end > zone.stamp]
            greens.append(self._green(signal, following, start))
        self._greens = greens
        return Schedule(greens, promised=len(greens))

    def _green(self, signal: Sequencer, phase: int, start: float) -> Green:
        wanted = self.junction.phases[phase].green + self._carry
        length = round_up(wanted - signal.period / 2, signal.period)
        self._carry = wanted - length
        return Green(phase, round(start + max(length, signal.min_green), 3))
