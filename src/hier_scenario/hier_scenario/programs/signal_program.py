"""Finds the phases, and their clearances, in a signal's own program."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from hier_common.clearance import SHORTEST_YELLOW
from hier_common.roadmap import MaxGreen, Phase, ProgramStep

USUAL_YELLOW = 3.0  # s; for a program that shows none at all
LONGEST_LEAD_IN = 5.0  # s; a longer step that only leads up to the next is a phase of its own

# A dark signal is a green one with the same right of way. Red-and-yellow (u) stays apart.
_LETTERS = str.maketrans("OoY", "Ggy")
_RANK = {"G": 2, "g": 1}

Pairs = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Step:
    """One line of a program."""

    state: str
    duration: float
    next: int  # the step that follows
    branches: tuple[int, ...] = ()  # others that may follow instead
    min_duration: float = 0.0
    max_duration: float = 0.0  # 0 for none

    @property
    def greens(self) -> set[int]:
        """The signals that let traffic go."""
        return {signal for signal, letter in enumerate(self.state) if letter in "Gg"}

    @property
    def changing(self) -> bool:
        """Whether some signal is between red and green."""
        return "y" in self.state or "u" in self.state


class Program:
    """A cycle of steps; `walks` are the signals of pedestrian crossings."""

    def __init__(self, steps: Sequence[Step], walks: set[int]) -> None:
        self.steps = [replace(step, state=step.state.translate(_LETTERS)) for step in steps]
        self._walks = walks

    def phases(self) -> tuple[Phase, ...]:
        """The distinct green phases, in the program's order."""
        starts = self._phase_starts()
        found = [self._phase(index, starts) for index in starts]
        yellow = max((phase.yellow for phase in found), default=0) or USUAL_YELLOW
        all_red = max((phase.all_red for phase in found if phase.yellow), default=0)
        distinct: dict[str, Phase] = {}
        for phase in found:
            if not phase.yellow:  # it never ends a green there, but may under our control
                phase = replace(phase, yellow=yellow, all_red=max(phase.all_red, all_red))
            earlier = distinct.get(phase.state, Phase(phase.state, 0, 0, SHORTEST_YELLOW, 0))
            distinct[phase.state] = Phase(
                phase.state,
                float(earlier.green + phase.green),
                float(max(earlier.walk_clearance, phase.walk_clearance)),
                float(max(earlier.yellow, phase.yellow)),
                float(max(earlier.all_red, phase.all_red)),
                float(max(earlier.min_green, phase.min_green)),
            )
        return tuple(distinct.values())

    def max_greens(self) -> tuple[MaxGreen, ...]:
        """The limit of each phase whose steps all have one."""
        found = []
        for number, phase in enumerate(self.phases()):
            limits = [step.max_duration for step in self.steps if step.state == phase.state]
            if limits and all(limits):
                found.append(MaxGreen((number,), float(max(limits))))
        return tuple(found)

    def cycle(self) -> tuple[ProgramStep, ...]:
        """The steps as fixed time goes round them."""
        path = [0, *self._after(0)]
        loop = [self.steps[index] for index in path[path.index(self.steps[path[-1]].next) :]]
        return tuple(ProgramStep(step.state, step.duration) for step in loop)

    def conflicts(self) -> Pairs:
        """The pairs of signals that are never green together."""
        together = self._together("Gg")
        pairs = combinations(range(len(self.steps[0].state)), 2)
        return tuple(pair for pair in pairs if pair not in together)

    def yields(self, foes: set[tuple[int, int]]) -> Pairs:
        """Those of `foes` that are green together, but never both with the right of way."""
        return tuple(sorted(foes & (self._together("Gg") - self._together("G"))))

    def _together(self, letters: str) -> set[tuple[int, int]]:
        shown = ([i for i, x in enumerate(step.state) if x in letters] for step in self.steps)
        return {pair for signals in shown for pair in combinations(signals, 2)}

    def _after(self, index: int) -> Iterator[int]:
        """The steps that follow one, until the cycle closes."""
        seen = {index}
        while (index := self.steps[index].next) not in seen:
            seen.add(index)
            yield index

    def _only_ends_walks(self, step: Step, before: Step) -> bool:
        ended = before.greens - step.greens
        return bool(ended) and ended <= self._walks and step.greens <= before.greens

    def _leads_in(self, step: Step) -> bool:
        """Whether a step is a partial all-red or a staggered start: a brief part of the next."""
        after = self.steps[step.next]
        ranks = [
            (_RANK.get(a, 0), _RANK.get(b, 0)) for a, b in zip(step.state, after.state, strict=True)
        ]
        grows = all(a <= b for a, b in ranks) and (after.changing or any(a < b for a, b in ranks))
        return grows and step.duration <= LONGEST_LEAD_IN and "y" not in after.state

    def _phase_starts(self) -> list[int]:
        steps = self.steps
        steady = [index for index, step in enumerate(steps) if step.greens and not step.changing]
        starts = {index for index in steady if not self._leads_in(steps[index])}
        for index in sorted(starts):
            step, after = steps[index], steps[steps[index].next]
            repeats = step.state == after.state and step.next > index
            if repeats or self._only_ends_walks(after, step):
                starts.discard(step.next)
        # A signal that is green only while others change still needs a phase.
        served = {signal for index in starts for signal in steps[index].greens}
        for index in sorted(range(len(steps)), key=lambda index: -steps[index].duration):
            if steps[index].greens - served:
                starts.add(index)
                served |= steps[index].greens
        return sorted(starts)

    def _phase(self, index: int, starts: list[int]) -> Phase:
        """The phase that starts at a step, with the clearance that follows it there."""
        first = self.steps[index]
        green, walk, rest = first.duration, 0.0, 0.0
        yellows = dict.fromkeys(first.greens, 0.0)
        for later in self._after(index):
            if later in starts:
                break
            step = self.steps[later]
            if step.state == first.state and not walk and not rest:
                green += step.duration
            elif self._only_ends_walks(step, first) and not step.changing and not rest:
                walk += step.duration
            else:
                rest += step.duration
                for signal in yellows:
                    yellows[signal] += step.duration * (step.state[signal] == "y")
        state = first.state.replace("y", "r").replace("u", "r")
        yellow = max(yellows.values())
        return Phase(state, green, walk, yellow, round(rest - yellow, 3), first.min_duration)
