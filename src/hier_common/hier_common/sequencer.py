"""Turns wishes for phases into lawful states: minimum green, yellow and all-red."""

from functools import lru_cache

from hier_common.clearance import TICK, Clearance, clearance, round_up
from hier_common.roadmap import Junction
from hier_common.settings import Settings

__all__ = ["TICK", "Sequencer", "round_up"]


@lru_cache(512)
def _clearances(
    junction: Junction, min_greens: tuple[float, ...], step: float, period: float
) -> list[list[Clearance]]:
    phases = range(len(junction.phases))
    return [
        [clearance(junction, a, b, min_greens[b], step, period) for b in phases] for a in phases
    ]


class Sequencer:
    """The phase that one junction shows, or is clearing for.

    A green ends only at a decision, every `period` seconds, so `min_green` and `intergreen`
    are whole periods: the all-red is stretched to fit.
    """

    def __init__(self, junction: Junction, settings: Settings, phase: int, now: float) -> None:
        self._junction, step = junction, settings.sim.step
        self.period = settings.decision_period
        self.min_green = round_up(settings.signals.min_green, self.period)
        self.min_greens = [
            max(self.min_green, round_up(each.min_green, self.period)) for each in junction.phases
        ]
        self.clearances = _clearances(junction, tuple(self.min_greens), step, self.period)
        self.intergreen = [[each.length for each in row] for row in self.clearances]
        self.phase = self.before = phase
        self.clearance = self.clearances[phase][phase]  # the one that leads to `phase`
        self.yellow_start = self.red_start = self.green_start = now
        self._starts, self._states = [now], [junction.phases[phase].state]
        self.openings: dict[float, frozenset[int]] = {}  # as the clearance's, by simulation time

    @property
    def earliest_end(self) -> float:
        """When the minimum green of the present phase runs out."""
        return round(self.green_start + self.min_greens[self.phase], 3)

    def may_change(self, now: float) -> bool:
        """Whether the present phase has had its minimum."""
        return now >= self.green_start + self.min_greens[self.phase] - TICK

    def request(self, phase: int, now: float) -> None:
        """Begin the clearance towards `phase`, if the present one has had its minimum."""
        if phase == self.phase or not self.may_change(now):
            return
        self.clearance = change = self.clearances[self.phase][phase]
        self.before, self.phase = self.phase, phase
        self.yellow_start = round(now + change.walk_clearance, 3)
        self.red_start = round(self.yellow_start + change.yellow, 3)
        self.green_start = round(now + change.length, 3)
        self._starts = [*(round(now + time, 3) for time, _ in change.stages), self.green_start]
        self._states = [*(state for _, state in change.stages), self._junction.phases[phase].state]
        self.openings = {round(now + time, 3): each for time, each in change.openings.items()}

    def put_off(self, since: float) -> None:
        """Move all that is due from this time on by one period. No yellow grows by that."""

        def moved(time: float) -> float:
            return round(time + self.period, 3) if time > since - TICK else time

        due = sum(start <= since - TICK for start in self._starts)
        shown = self._states[due - 1] if due else self._junction.phases[self.before].state
        walks = self.clearance.ending & {crossing.signal for crossing in self._junction.crossings}
        held = "".join("r" if x == "y" or s in walks else x for s, x in enumerate(shown))
        self._starts = [*map(moved, self._starts)]
        if held != shown or not due:
            self._starts.insert(due, since)
            self._states.insert(due, held)
        self.yellow_start, self.green_start = moved(self.yellow_start), moved(self.green_start)
        self.red_start = round(self.yellow_start + self.clearance.yellow, 3)
        self.openings = {moved(time): each for time, each in self.openings.items()}

    def timeline(self, now: float) -> list[tuple[float, str]]:
        """The state that shows now and those that follow up to the green, with their starts."""
        states, starts = self.states_ahead(now)
        return list(zip(starts, states, strict=True))

    def states_ahead(self, now: float) -> tuple[list[str], list[float]]:
        """The timeline as a plan has it: the states, and their starts."""
        showing = len(self._starts) - 1
        while showing and self._starts[showing] > now + TICK:
            showing -= 1
        return self._states[showing:], self._starts[showing:]
