"""A NEMA controller's rings and barriers, as the combinations of phases that may be green.

A ring shows one of its phases at a time, and both rings are on the same side of the barrier. So
each pair of one phase from each ring, on one side, is what hier calls a phase.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from hier_common.roadmap import MaxGreen, MinGreen, Phase
from hier_scenario.programs.signal_program import Step

_PRECEDENCE = "rsgG"


@dataclass(frozen=True)
class RingPhase:
    """One numbered phase. Times are in s."""

    state: str
    min_green: float
    max_green: float
    yellow: float
    red: float


class Rings:
    """Raises ValueError, with the reason, for a <tlLogic> whose rings cannot be read."""

    def __init__(self, logic: Element) -> None:
        self._phases = {_number(each): _ring_phase(each) for each in logic.iterfind("phase")}
        given = {each.get("key"): each.get("value", "") for each in logic.iterfind("param")}
        barriers = (
            given.get("barrier2Phases") or given.get("coordinatePhases"),
            given.get("barrierPhases"),
        )
        ends = [_numbers(barrier) for barrier in barriers]
        rings = [_numbers(given.get(key)) for key in ("ring1", "ring2")]
        if any(len(pair) != 2 for pair in ends) or not all(rings):
            raise ValueError("it needs two rings, and a phase of each at both barriers")
        if unknown := {number for ring in rings for number in ring} - self._phases.keys():
            raise ValueError(f"its rings name phase {min(unknown)}, which it does not define")
        # As in SUMO, every phase is on minimum recall unless the list says otherwise.
        self._to_max = _numbers(given.get("maxRecall"))
        self._recalled = {*self._to_max, *_numbers(given.get("minRecall", "1 2 3 4 5 6 7 8"))}
        self._combinations: list[tuple[int, int]] = []
        for side, other in (ends, ends[::-1]):
            first, second = (_side(rings[n], other[n], side[n]) for n in range(2))
            self._combinations += [(a, b) for a in first for b in second]

    def steps(self) -> list[Step]:
        """A program that shows every combination, each with its clearance."""
        lines = [line for pair in self._combinations for line in self._lines(pair)]
        return [
            Step(state, seconds, (index + 1) % len(lines), min_duration=least)
            for index, (state, seconds, least) in enumerate(lines)
        ]

    def max_greens(self, phases: Sequence[Phase]) -> tuple[MaxGreen, ...]:
        """Each numbered phase's limit, which runs through all the combinations that hold it."""
        showing = self._showing(phases).items()
        return tuple(MaxGreen(own, self._phases[number].max_green) for number, own in showing)

    def min_greens(self, phases: Sequence[Phase]) -> tuple[MinGreen, ...]:
        """A phase on maximum recall always lasts its maximum."""
        showing = ((n, own) for n, own in self._showing(phases).items() if n in self._to_max)
        return tuple(MinGreen(own, self._phases[number].max_green) for number, own in showing)

    def recalls(self, phases: Sequence[Phase]) -> tuple[tuple[int, ...], ...]:
        """For each numbered phase that is served in every cycle, the combinations that hold it."""
        showing = self._showing(phases).items()
        return tuple(dict.fromkeys(own for number, own in showing if number in self._recalled))

    def _showing(self, phases: Sequence[Phase]) -> dict[int, tuple[int, ...]]:
        found = {}
        for number in self._phases:
            states = {self._state(pair) for pair in self._combinations if number in pair}
            if showing := tuple(n for n, phase in enumerate(phases) if phase.state in states):
                found[number] = showing
        return found

    def _state(self, pair: tuple[int, int]) -> str:
        letters = zip(*(self._phases[number].state for number in pair), strict=True)
        return "".join(max(both, key=_PRECEDENCE.find) for both in letters)

    def _lines(self, pair: tuple[int, int]) -> Iterator[tuple[str, float, float]]:
        state, both = self._state(pair), [self._phases[number] for number in pair]
        yield state, min(each.max_green for each in both), max(each.min_green for each in both)
        time = 0.0
        for end in sorted({*(p.yellow for p in both), max(p.yellow + p.red for p in both)} - {0}):
            still = [phase.state for phase in both if phase.yellow >= end]
            letters = (
                letter if letter not in "Gg" else "ry"[any(own[n] in "Gg" for own in still)]
                for n, letter in enumerate(state)
            )
            yield "".join(letters), round(end - time, 3), 0.0
            time = end


def _number(phase: Element) -> int:
    if not phase.get("name", "").isdecimal():
        raise ValueError("each of its phases needs a number as its name")
    return int(phase.attrib["name"])


def _numbers(text: str | None) -> list[int]:
    """A list of phases, where 0 stands for one that the junction lacks."""
    return [number for word in (text or "").replace(",", " ").split() if (number := int(word))]


def _ring_phase(phase: Element) -> RingPhase:
    duration = phase.get("duration", "0")
    return RingPhase(
        state=phase.get("state", ""),
        min_green=float(phase.get("minDur", duration)),
        max_green=float(phase.get("maxDur", duration)),
        yellow=float(phase.get("yellow", 3)),
        red=float(phase.get("red", 0)),
    )


def _side(ring: list[int], after: int, last: int) -> list[int]:
    """A ring's phases between two barriers."""
    if after not in ring or last not in ring:
        raise ValueError("a phase at a barrier is not in its ring")
    start = ring.index(after) + 1
    turned = ring[start:] + ring[:start]
    return list(dict.fromkeys(turned[: turned.index(last) + 1]))
