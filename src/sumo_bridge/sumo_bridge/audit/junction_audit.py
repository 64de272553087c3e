"""Judges the lamps of one junction, change by change."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from hier_common.roadmap import Junction
from sumo_bridge.audit.program_times import GO, ProgramTimes, is_trap

WALK = 7.0  # s, or the program's own if that is shorter
LEAST_YELLOW = 2.0  # s; a program's shorter one may be lengthened to this
EXACT = 0.001  # s

_COLOURS = str.maketrans("gs", "Gr")


class Breach(NamedTuple):
    """One broken rule."""

    rule: str
    signals: tuple[int, ...]
    detail: str


class Terms(NamedTuple):
    """What the settings add to the program."""

    step: float  # s
    slack: float  # s by which a time may fall short, because SUMO rounds it to the step
    walking_speed: float  # m/s; 0 where the program keeps its own times
    keeps_left: bool


class JunctionAudit:
    """It knows the program's lines, which paths cross, and the user's intergreens."""

    def __init__(self, junction: Junction, state: str, terms: Terms) -> None:
        self._own, self._terms, self.state = ProgramTimes(junction.lines), terms, state
        self._varies = terms.walking_speed == 0  # a program may have several yellows for a signal
        self._state_since = -inf
        self._since = [-inf] * len(state)  # when each signal took its colour
        self._green_ended = [-inf] * len(state)
        self._red_began = [-inf] * len(state)
        self._walks = {crossing.signal: crossing.length for crossing in junction.crossings}
        self._given = {(ending, starting): time for ending, starting, time in junction.intergreens}
        self._least: dict[int, float] = {}  # by signal
        for limit in junction.min_greens:
            states = [phase.state for phase in junction.phases]
            for signal in range(len(state)):
                if {n for n, s in enumerate(states) if s[signal] in GO} == set(limit.phases):
                    self._least[signal] = limit.seconds
        movements = junction.movements
        self._foes: list[set[int]] = [set() for _ in state]
        ways = [(m.signal, m.foes) for m in movements]
        for signal, foes in ways + [(c.signal, c.foes) for c in junction.crossings]:
            for other in {movements[foe].signal for foe in foes} - {signal}:
                self._foes[signal].add(other)
                self._foes[other].add(signal)
        self._turns_across = {
            (turn.signal, movements[foe].signal)
            for turn in movements
            for foe in turn.foes
            if turn.direction in ("rRT" if terms.keeps_left else "lLt")
            and movements[foe].direction == "s"
        }

    def judge(self, state: str, now: float) -> list[Breach]:
        """The first breach of each rule by a change to this state."""
        before = self.state
        changed = [s for s, (old, new) in enumerate(zip(before, state, strict=True)) if old != new]
        found = [*self._ends(changed, state, now)]
        for signal in changed:
            old, new = before[signal], state[signal]
            if old.translate(_COLOURS) != new.translate(_COLOURS):
                self._since[signal] = now
            if old in GO and new not in GO:
                self._green_ended[signal] = now
            if old in "Ggy" and new not in "Ggy":
                self._red_began[signal] = now
        for signal in changed:
            if state[signal] in GO:
                found += self._start(signal, state, now)
        self.state, self._state_since = state, now
        return list({breach.rule: breach for breach in reversed(found)}.values())

    def _ends(self, changed: list[int], state: str, now: float) -> Iterator[Breach]:
        own, before, step = self._own, self.state, self._terms.step
        if (
            now - self._state_since
            < (least := own.least_green(before)) - step * self._varies - EXACT
        ):
            shown = now - self._state_since
            yield Breach("min_green", (), f"{before} showed for {shown:g} s of {least:g}")
        for signal in changed:
            old, new, shown = before[signal], state[signal], now - self._since[signal]
            if old in GO and new not in GO:
                yield from self._green_ends(signal, new, shown)
            elif old in "yu" and shown < inf and (length := own.spell(signal, old)):
                longest = inf if self._varies else max(length, LEAST_YELLOW * (old == "y")) + step
                if self._is_short(shown, length) or shown > longest - EXACT:
                    name = "yellow" if old == "y" else "red with yellow"
                    yield Breach("clearance", (signal,), f"{name} of {shown:g} s, not {length:g}")
            elif old == "r" and new in GO and not self._varies and own.spell(signal, "u"):
                yield Breach("clearance", (signal,), "no red with yellow before the green")
        for turn, oncoming in self._turns_across:
            if is_trap(before, state, turn, oncoming) and not own.traps(turn, oncoming):
                yield Breach("yellow_trap", (turn, oncoming), "oncoming traffic kept its green")

    def _green_ends(self, signal: int, new: str, shown: float) -> Iterator[Breach]:
        least = self._least.get(signal, 0.0)
        if signal in self._walks:
            least = max(least, min(WALK, self._own.spell(signal, GO)) * (not self._varies))
        elif new != "y":
            yield Breach("clearance", (signal,), "no yellow after the green")
        if shown < least - self._terms.step * self._varies - EXACT:
            yield Breach("min_green", (signal,), f"green of {shown:g} s, not {least:g}")

    def _start(self, signal: int, state: str, now: float) -> Iterator[Breach]:
        own, from_red = self._own, self.state[signal] not in GO
        given = {ending for ending, starting in self._given if starting == signal}
        for foe in sorted(self._foes[signal] | given):
            pair, is_apart = (foe, signal), not own.shows(foe, signal, GO)
            if state[foe] in GO:
                if is_apart or (state[foe] == state[signal] == "G" and not own.shows(*pair, "G")):
                    yield Breach("conflict", pair, "both were green")
                continue
            if not (from_red if is_apart else state[signal] == "G"):
                continue
            red = now - self._red_began[foe] if state[foe] != "y" else -inf
            if (
                is_apart
                and foe in self._foes[signal]
                and self._is_short(red, needed := own.red_between(*pair))
            ):
                yield Breach("clearance", pair, f"red of {max(red, 0):g} s between, not {needed:g}")
            needed, speed = self._given.get(pair, 0.0), self._terms.walking_speed
            if speed and foe in self._walks and not own.shows(*pair, "G"):
                needed = max(needed, round(self._walks[foe] / speed, 1))
            if self._is_short(between := now - self._green_ended[foe], needed):
                yield Breach("clearance", pair, f"intergreen of {between:g} s, not {needed:g}")

    def _is_short(self, shown: float, needed: float) -> bool:
        return shown < needed - self._terms.slack - EXACT
