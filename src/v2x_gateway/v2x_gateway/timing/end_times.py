"""When each signal will next change, from a plan that speaks of whole phases.

Only what is certain goes into the bounds: a phase that is merely likely moves the likely time.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from math import inf, isfinite
from typing import Literal, NamedTuple

from hier_common.clearance import Clearance
from hier_common.fixed_time import FixedProgram
from hier_common.messages.signals import SignalPlan
from hier_common.roadmap import Junction
from hier_common.sequencer import TICK, Sequencer
from hier_common.settings import Settings


class End(NamedTuple):
    """When a signal stops showing its letter, in simulation time."""

    earliest: float
    likely: float | None  # None if the plan does not reach that far
    latest: float  # inf if nothing bounds it


class Change(NamedTuple):
    """Where in the clearance between two greens a signal changes."""

    moment: Literal["at once", "after the walk", "with the next green"]
    after: float  # s from the end of the first green, at least
    before: float  # s until the start of the second, at least


Coming = list[tuple[float, str]]  # a signal's changes: when each comes, and to which letter


def changes_among(shown: str, coming: Iterable[tuple[float, str]]) -> list[Coming]:
    """Each signal's changes, in the states that follow the one shown."""
    changes: list[Coming] = [[] for _ in shown]
    for start, state in coming:
        for signal, (was, letter) in enumerate(zip(shown, state, strict=True)):
            if letter != was:
                changes[signal].append((start, letter))
        shown = state
    return changes


def program_changes(junction: Junction, program: FixedProgram, now: float) -> list[Coming]:
    """Under fixed time every change is certain. Two cycles reach the end of the next state too."""
    (_, shown), *coming = islice(program.states(now), 2 * len(junction.program) + 1)
    return changes_among(shown, coming)


def place_in(plan: SignalPlan, shown: str, now: float) -> int | None:
    """Which of a plan's states is showing; None if the signals do not follow this plan."""
    begun = (n for n, start in enumerate(plan.state_start) if start <= now + TICK)
    return max((n for n in begun if plan.states[n] == shown), default=None)


class PlanReader:
    """For one junction, whose changes of phase go through the clearances of its road map."""

    def __init__(self, junction: Junction, settings: Settings) -> None:
        self._junction = junction
        sequencer = Sequencer(junction, settings, 0, 0.0)
        min_greens = sequencer.min_greens
        phases = range(len(junction.phases))
        self._changes = [
            [list(_changes(junction, old, new, sequencer.clearances[old][new])) for new in phases]
            for old in phases
        ]
        self._clearances = sequencer.clearances
        # By phase and signal: the least time from the end of that green to the signal's change.
        self._soonest = [
            [_soonest(ways, old, min_greens) for ways in zip(*self._changes[old], strict=True)]
            for old in phases
        ]

    def ends(self, plan: SignalPlan, place: int, lag: float) -> list[End]:
        """For each signal. The plan's state number `place` shows, and began `lag` s late."""
        return [
            self._in_clearance(plan, place, lag, signal) or self._among_greens(plan, signal)
            for signal in range(len(plan.states[place]))
        ]

    def likely_changes(self, plan: SignalPlan, place: int) -> list[Coming]:
        """For each signal, as far as the plan reaches."""
        coming = list(zip(plan.state_start, plan.states, strict=True))[place + 1 :]
        greens = plan.phase if self._leads_to_green(plan) else []
        for number, (old, new) in enumerate(pairwise(greens)):
            start = plan.end_likely[number]
            for state, length in self._clearances[old][new].steps():
                coming.append((start, state))
                start += length
            coming.append((plan.start_likely[number + 1], self._junction.phases[new].state))
        return changes_among(plan.states[place], (each for each in coming if isfinite(each[0])))

    def _in_clearance(self, plan: SignalPlan, place: int, lag: float, signal: int) -> End | None:
        """A clearance may be stretched up to the green's latest start, but not a running yellow."""
        letter = plan.states[place][signal]
        for state, start in zip(plan.states[place:], plan.state_start[place:], strict=True):
            if state[signal] == letter:
                continue
            if letter == "y" and plan.state_start[place] <= plan.stamp + TICK:
                return End(start, start, start + lag)
            if not (self._leads_to_green(plan) and isfinite(plan.state_start[-1])):
                return End(start, start, inf)
            stretch = max(plan.start_latest[0] - plan.state_start[-1], 0.0)
            return End(start, start, start + stretch + lag)
        return None

    def _among_greens(self, plan: SignalPlan, signal: int) -> End:
        if not self._leads_to_green(plan):
            return End(plan.state_start[-1], None, inf)
        earliest = None  # set at the last green that is certain
        for number, phase in enumerate(plan.phase):
            following = plan.phase[number + 1 : number + 2]
            if earliest is None and not (following and plan.start_latest[number + 1] < inf):
                earliest = plan.end_earliest[number] + self._soonest[phase][signal]
            if following and (change := self._changes[phase][following[0]][signal]):
                end = _end_after(plan, number, change)
                return end if earliest is None else End(earliest, end.likely, inf)
        assert earliest is not None
        return End(earliest, None, inf)

    def _leads_to_green(self, plan: SignalPlan) -> bool:
        return bool(plan.phase) and self._junction.phases[plan.phase[0]].state == plan.states[-1]


def _soonest(ways: Sequence[Change | None], old: int, min_greens: list[float]) -> float:
    """Whichever phase follows `old`. A signal that keeps its letter does so for that green too."""
    times = (way.after if way else min_greens[new] for new, way in enumerate(ways) if new != old)
    return min(times, default=inf)


def _end_after(plan: SignalPlan, green: int, change: Change) -> End:
    """The time of a change between one of a plan's greens and the next."""
    ends = End(plan.end_earliest[green], plan.end_likely[green], plan.end_latest[green])
    starts = End(
        plan.start_earliest[green + 1], plan.start_likely[green + 1], plan.start_latest[green + 1]
    )
    if change.moment == "at once":
        return ends
    if change.moment == "with the next green":
        return starts
    likely = plan.end_likely[green] + change.after
    return End(ends.earliest + change.after, likely, starts.latest - change.before)


def _changes(junction: Junction, old: int, new: int, steps: Clearance) -> Iterator[Change | None]:
    """For each signal; None where it keeps its letter."""
    walks = {crossing.signal for crossing in junction.crossings}
    stages = [*steps.stages, (steps.length, junction.phases[new].state)]
    for signal, was in enumerate(junction.phases[old].state):
        time = next((time for time, state in stages if state[signal] != was), None)
        if time is None:
            yield None
        elif signal in steps.ending and (signal in walks or not steps.ending & walks):
            yield Change("at once", 0.0, steps.length)
        elif signal not in steps.ending and time == steps.length:
            yield Change("with the next green", steps.length, 0.0)
        else:
            yield Change("after the walk", time, steps.length - time)
