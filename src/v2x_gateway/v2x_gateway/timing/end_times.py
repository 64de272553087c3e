"""When each signal will next change, from a plan that speaks of whole phases.

Only what is certain goes into the bounds: a phase that is merely likely moves the likely time.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import inf, isfinite
from typing import Literal, NamedTuple

from hier_common.clearance import clearance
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

    def within(self, earliest: float, latest: float) -> "End":
        """The same, with these bounds, and the likely time between them."""
        likely = None if self.likely is None else min(max(self.likely, earliest), latest)
        return End(earliest, likely if likely != inf else None, latest)


class Change(NamedTuple):
    """Where in the clearance between two greens a signal changes."""

    moment: Literal["at once", "after the walk", "with the next green"]
    after: float  # s from the end of the first green, at least
    before: float  # s until the start of the second, at least


def program_ends(junction: Junction, program: FixedProgram, now: float) -> list[End]:
    """Under fixed time every change is certain, and comes within a cycle or never."""
    (_, shown), *coming = islice(program.states(now), len(junction.program) + 1)
    times = [
        next((start for start, state in coming if state[signal] != letter), inf)
        for signal, letter in enumerate(shown)
    ]
    return [End(time, time if time < inf else None, time) for time in times]


def place_in(plan: SignalPlan, shown: str, now: float) -> int | None:
    """Which of a plan's states is showing; None if the signals do not follow this plan."""
    begun = (n for n, start in enumerate(plan.state_start) if start <= now + TICK)
    return max((n for n in begun if plan.states[n] == shown), default=None)


class PlanReader:
    """For one junction, whose changes of phase go through the clearances of its road map."""

    def __init__(self, junction: Junction, settings: Settings) -> None:
        self._junction = junction
        min_greens = Sequencer(junction, settings, 0, 0.0).min_greens
        phases = range(len(junction.phases))
        self._changes = [
            [list(_changes(junction, old, new, min_greens[new])) for new in phases]
            for old in phases
        ]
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


def _changes(junction: Junction, old: int, new: int, min_green: float) -> Iterator[Change | None]:
    """For each signal; None where it keeps its letter."""
    steps = clearance(junction, old, new, min_green)
    walks = {crossing.signal for crossing in junction.crossings}
    rest = steps.yellow + steps.all_red
    letters = zip(junction.phases[old].state, junction.phases[new].state, strict=True)
    for signal, (was, becomes) in enumerate(letters):
        if signal not in steps.ending:
            whole = steps.walk_clearance + rest
            yield Change("with the next green", whole, 0.0) if was != becomes else None
        elif signal in walks or not steps.ending & walks:
            yield Change("at once", 0.0, steps.walk_clearance + rest)
        else:
            yield Change("after the walk", steps.walk_clearance, rest)
