"""What a program tells of each signal and each pair: yellows, red clearances and yellow traps."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from math import inf

from hier_common.clearance import GREENS
from hier_scenario.programs.signal_program import Pairs, Step

LONGEST_ALL_RED = 6.0  # s; a longer step of red is there for another purpose
STAGE = 5.0  # s; traffic that goes on unchanged for this long has a stage of its own

_RANK = {"G": 2, "g": 1}


def _changes(steps: Sequence[Step]) -> Iterator[tuple[int, int]]:
    """Each step, with each that may follow it."""
    for index, step in enumerate(steps):
        yield from ((index, after) for after in (step.next, *step.branches))


def spells(steps: Sequence[Step], letters: str) -> tuple[float, ...]:
    """The shortest time for which each signal shows these letters; 0 for one that never does."""

    def length(signal: int, index: int) -> float:
        seconds, seen = 0.0, set()
        while steps[index].state[signal] in letters and index not in seen:
            seen.add(index)
            seconds, index = seconds + steps[index].duration, steps[index].next
        return round(seconds, 3)

    def shortest(signal: int) -> float:
        shows = [step.state[signal] in letters for step in steps]
        onsets = (b for a, b in _changes(steps) if shows[b] and not shows[a])
        return min((length(signal, index) for index in onsets), default=0.0)

    return tuple(map(shortest, range(len(steps[0].state))))


def longest_all_red(steps: Sequence[Step]) -> float:
    """Of the spells in which nobody has green or yellow."""
    dark = [set(step.state) <= set("rsu") for step in steps]
    longest = 0.0
    for index in range(len(steps)):
        seconds, seen = 0.0, set()
        while dark[index] and index not in seen:
            seen.add(index)
            seconds, index = seconds + steps[index].duration, steps[index].next
        longest = max(longest, seconds)
    return round(longest, 3)


class Gaps:
    """The red that a program leaves between one signal's end and another's start."""

    def __init__(self, steps: Sequence[Step], walks: set[int]) -> None:
        self._steps, self._walks = steps, walks
        self._known: dict[tuple[int, bool], dict[int, float]] = {}
        self._turns_red = [
            {
                b
                for a, b in _changes(steps)
                if steps[a].state[signal] in "Ggy" and steps[b].state[signal] not in "Ggy"
            }
            for signal in range(len(steps[0].state))
        ]

    def least(self, ending: int, starting: int, lights: str, direct: bool = False) -> float:
        """Until `starting` shows one of `lights`. If `direct`, with no stage between the two."""
        return min(
            (
                round(seconds, 3)
                for red in self._turns_red[ending]
                for index, seconds in self._reach(red, direct).items()
                if self._steps[index].state[starting] in lights
            ),
            default=inf,
        )

    def _reach(self, first: int, direct: bool) -> dict[int, float]:
        """How soon after one step's start each other can begin."""
        if (first, direct) not in self._known:
            found: dict[int, float] = {}
            before = next(a for a, b in _changes(self._steps) if b == first)
            queue: list[tuple[float, int, int, tuple[int, ...]]] = [(0.0, first, before, ())]
            while queue:
                time, index, before, gained = heappop(queue)
                step, last = self._steps[index], self._steps[before]
                if index in found or (direct and not step.greens.issuperset(gained)):
                    continue  # a green has come and gone
                found[index] = time
                if direct and self._is_stage(step, last):
                    continue
                gained += tuple(s for s in step.greens if _gains(last.state[s], step.state[s]))
                for after in (step.next, *step.branches):
                    heappush(queue, (time + step.duration, after, index, gained))
            self._known[first, direct] = found
        return self._known[first, direct]

    def _is_stage(self, step: Step, before: Step) -> bool:
        ended = before.greens - step.greens
        if not step.greens or step.changing or (ended and ended <= self._walks):
            return False
        return max(step.duration, step.max_duration) >= STAGE


def _gains(was: str, becomes: str) -> bool:
    return _RANK.get(becomes, 0) > _RANK.get(was, 0)


def red_clearances(
    steps: Sequence[Step],
    walks: set[int],
    foes: set[tuple[int, int]],
    conflicts: Pairs,
    yields: Pairs,
) -> tuple[list[list[float]], set[tuple[int, int]]]:
    """The table, and the pairs whose time the program itself states.

    It states it where one of two crossing streams follows the other with no stage between them.
    Any other crossing stream gets the longest such time of the one that ends. Signals that always
    switch together count as one. Streams that never meet get the all-red.
    """
    gaps, signals = Gaps(steps, walks), range(len(steps[0].state))
    all_red = min(longest_all_red(steps), LONGEST_ALL_RED)
    group = ["".join(step.state[s] for step in steps).replace("g", "G") for s in signals]
    rivals = {(group[a], group[b]) for pair in foes for a, b in (pair, pair[::-1])}
    lights = {ends: GREENS for pair in conflicts for ends in (pair, pair[::-1])}
    lights |= {ends: "G" for pair in yields for ends in (pair, pair[::-1])}
    crossing = {(a, b) for a, b in lights if (group[a], group[b]) in rivals}
    least = {(a, b): gaps.least(a, b, shown) for (a, b), shown in lights.items()}
    stated = {(a, b) for a, b in crossing if gaps.least(a, b, lights[a, b], direct=True) < inf}
    longest: dict[int, float] = {}
    for a, b in stated:
        longest[a] = max(longest.get(a, all_red), least[a, b])
    usual = max((red for signal, red in longest.items() if signal not in walks), default=all_red)
    table = [[0.0 for _ in signals] for _ in signals]
    for a, b in lights:
        table[a][b] = min(least[a, b], longest.get(a, usual) if (a, b) in crossing else all_red)
    return table, stated


def traps_to_avoid(steps: Sequence[Step], turns_across: set[tuple[int, int]]) -> Pairs:
    """Of the pairs of a turn and its oncoming traffic, those that the program never traps."""

    def trapped(turn: int, oncoming: int) -> bool:
        return any(
            steps[a].state[turn] + steps[b].state[turn] == "gy"
            and steps[a].state[oncoming] + steps[b].state[oncoming] == "GG"
            for a, b in _changes(steps)
        )

    def yielding(turn: int, oncoming: int) -> bool:
        return any(step.state[turn] + step.state[oncoming] == "gG" for step in steps)

    return tuple(sorted(pair for pair in turns_across if yielding(*pair) and not trapped(*pair)))
