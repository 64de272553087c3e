"""Holds a controller to the greens that it has promised."""

from itertools import dropwhile

from hier_common.sequencer import TICK, Sequencer, round_up
from intersection_controller.base import Green, Schedule


class Promises:
    """A later schedule cannot change a promised green. Only the rules can."""

    def __init__(self, signal: Sequencer) -> None:
        self._signal = signal
        self._promised: list[Green] = []

    def keep(self, schedule: Schedule, now: float) -> tuple[list[Green], int]:
        """The greens still to come, at least one, and how many of them are promised."""
        greens = schedule.greens
        if len(greens) == 1 and not (schedule.promised or self._promised):
            return greens, 0
        greens = [green for green in schedule.greens if green.end > now + TICK]
        promised = max(0, schedule.promised - (len(schedule.greens) - len(greens)))
        if not greens:
            greens = [
                Green(schedule.greens[-1].phase if schedule.greens else self._signal.phase, now)
            ]
        if not promised and not self._promised:
            return greens, 0
        kept = list(dropwhile(lambda green: self._is_over(green, now), self._promised))
        greens = kept + [g for g in greens if not kept or g.end > kept[-1].end + TICK]
        promised = min(len(greens), max(promised, len(kept)))
        for number in range(len(kept), promised):
            greens[number] = self._on_the_clock(greens[number], greens[:number], now)
        self._promised = greens[:promised]
        return greens, promised

    def withdraw(self) -> None:
        """Forget them, since a rule has chosen another phase."""
        self._promised = []

    def _is_over(self, green: Green, now: float) -> bool:
        """A green that the rules have put off still comes, however late."""
        return green.end <= now + TICK and green.phase == self._signal.phase

    def _on_the_clock(self, green: Green, earlier: list[Green], now: float) -> Green:
        """Move a new promise onto a time at which the green can really end."""
        signal = self._signal
        before = earlier[-1] if earlier else Green(signal.phase, max(now, signal.earliest_end))
        soonest = before.end
        if green.phase != before.phase:
            soonest += signal.intergreen[before.phase][green.phase] + signal.min_greens[green.phase]
        wait = max(green.end, soonest) - now
        return Green(green.phase, round(now + round_up(wait, signal.period), 3))
