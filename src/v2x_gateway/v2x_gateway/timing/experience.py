"""What a junction has learned from watching its own signals. It fills in where no plan tells."""

from collections import Counter
from itertools import groupby, islice, pairwise

from hier_common.fixed_time import FixedProgram
from hier_common.roadmap import Junction

RIGHT_WITHIN = 1.0  # s between a likely time and the change, for it to count as right
STRANGE_LETTER = "r", 5.0  # what follows a letter that is new to a signal, and after how many s

Guess = tuple[bool, int]  # whether a plan gave a likely time, and the class of its distance


class Habits:
    """How long each signal showed each letter last time, and what came next.

    Until that has been seen, the junction's fixed-time program stands in.
    """

    def __init__(self, junction: Junction, program: FixedProgram) -> None:
        self._last: dict[tuple[int, str], tuple[str, float]] = {}
        one_cycle = max(len(junction.program), 4 * len(junction.phases))
        states = list(islice(program.states(0.0), 2 * one_cycle + 2))
        for signal in range(len(states[0][1])):
            letters = ((start, state[signal]) for start, state in states)
            changes = [next(run) for _, run in groupby(letters, key=lambda shown: shown[1])]
            for (start, letter), (end, following) in pairwise(changes[1:]):
                self.note(signal, letter, following, end - start)

    def note(self, signal: int, letter: str, following: str, lasted: float) -> None:
        """Remember a change."""
        self._last[signal, letter] = following, lasted

    def after(self, signal: int, letter: str) -> tuple[str, float] | None:
        """The next letter, and how long this one lasts. None for a steady one, never changed."""
        if letter in "Ggrs":
            return self._last.get((signal, letter))
        return self._last.get((signal, letter), STRANGE_LETTER)


class TrackRecord:
    """How often the junction's likely times came true, by how far ahead they were given."""

    def __init__(self) -> None:
        self._made: Counter[Guess] = Counter()
        self._right: Counter[Guess] = Counter()

    @staticmethod
    def kind(planned: bool, ahead: float) -> Guess:
        """Distances are classed by doubling: under 1 s, under 2 s, under 4 s and so on."""
        return planned, int(ahead).bit_length()

    def score(self, kind: Guess, error: float) -> None:
        """Count one likely time, once the change has come."""
        self._made[kind] += 1
        self._right[kind] += abs(error) <= RIGHT_WITHIN

    def chance(self, kind: Guess) -> float:
        """From 0 to under 1. One miss is added, so that a short record promises little."""
        return self._right[kind] / (self._made[kind] + 1)
