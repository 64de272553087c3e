"""What the network's own program shows of each signal and each pair, measured from its lines."""

from collections.abc import Callable, Sequence
from functools import cache
from math import inf

from hier_common.roadmap import ProgramLine

GO = "Gg"
STAGE = 5.0  # s of unchanged green, after which one signal no longer follows on another
LONGEST_ALL_RED = 6.0  # s


class ProgramTimes:
    """Each is the least over all the ways through the program, in s."""

    def __init__(self, lines: Sequence[ProgramLine]) -> None:
        self._lines = lines
        self._changes = [(a, b) for a, line in enumerate(lines) for b in line.next]
        reds = (line.duration for line in lines if not line.state.strip("rs"))
        self._all_red = min(max(reds, default=0.0), LONGEST_ALL_RED)
        self.spell, self.red_between = cache(self._spell), cache(self._red_between)
        self.shows = cache(self._shows)

    def least_green(self, state: str) -> float:
        """The `minDur` of a line."""
        return min((line.min_duration for line in self._lines if line.state == state), default=0.0)

    def traps(self, turn: int, oncoming: int) -> bool:
        """Whether the program itself has that yellow trap."""
        pairs = ((self._lines[a].state, self._lines[b].state) for a, b in self._changes)
        return any(is_trap(before, after, turn, oncoming) for before, after in pairs)

    def _shows(self, a: int, b: int, letters: str) -> bool:
        """Whether the two ever show these letters together."""
        return any(line.state[a] in letters and line.state[b] in letters for line in self._lines)

    def _spell(self, signal: int, letters: str) -> float:
        """How long the signal shows these letters; 0 if never."""
        onsets = self._onsets(lambda state: state[signal] in letters)
        seconds = self._until(onsets, lambda state: state[signal] not in letters)
        return seconds if seconds < inf else 0.0

    def _red_between(self, ending: int, starting: int) -> float:
        """From one's red to the other's green; only the all-red if other traffic goes between."""
        onsets = self._onsets(lambda state: state[ending] not in "Ggy")
        least = self._until(onsets, lambda state: state[starting] in GO)
        directly = self._until(onsets, lambda state: state[starting] in GO, self._is_a_pause)
        return least if directly < inf else min(least, self._all_red)

    def _is_a_pause(self, before: ProgramLine, line: ProgramLine) -> bool:
        pairs = zip(before.state, line.state, strict=True)
        gains = any(new in GO and old not in (new, "G") for old, new in pairs)
        is_steady = "y" not in line.state and any(letter in GO for letter in line.state)
        return not gains and not (is_steady and (line.duration >= STAGE or line.min_duration > 0))

    def _onsets(self, holds: Callable[[str], bool]) -> list[tuple[int, int]]:
        lines = self._lines
        return [(a, b) for a, b in self._changes if holds(lines[b].state) > holds(lines[a].state)]

    def _until(
        self,
        onsets: list[tuple[int, int]],
        holds: Callable[[str], bool],
        passes: Callable[[ProgramLine, ProgramLine], bool] = lambda before, line: True,
    ) -> float:
        lines, least = self._lines, inf
        soonest, queue = dict[tuple[int, int], float](), [(onset, 0.0) for onset in onsets]
        for change, time in queue:
            if time >= soonest.get(change, least):
                continue
            soonest[change], (before, index) = time, change
            if holds(lines[index].state):
                least = min(least, time)
            elif passes(lines[before], lines[index]):
                queue += [((index, n), time + lines[index].duration) for n in lines[index].next]
        return round(least, 3)


def is_trap(before: str, after: str, turn: int, oncoming: int) -> bool:
    """A yielding turn gets yellow while oncoming traffic keeps its green."""
    return before[turn] + after[turn] == "gy" and before[oncoming] + after[oncoming] == "GG"
