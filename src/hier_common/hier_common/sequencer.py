"""Turns wishes for phases into lawful states: minimum green, yellow and all-red."""

from itertools import pairwise
from math import ceil

from hier_common.clearance import Clearance, clearance
from hier_common.roadmap import Junction
from hier_common.settings import Settings

TICK = 1e-6  # s; times closer than this are the same


def round_up(seconds: float, grain: float) -> float:
    """The next whole multiple of `grain`."""
    return round(ceil(seconds / grain - TICK) * grain, 3)


class Sequencer:
    """The phase that one junction shows, or is clearing for.

    A green ends only at a decision, every `period` seconds, so `min_green` and `intergreen`
    are whole periods: the all-red is stretched to fit.
    """

    def __init__(self, junction: Junction, settings: Settings, phase: int, now: float) -> None:
        self._junction, self._step = junction, settings.sim.step
        self.period = round(settings.decision_steps * self._step, 3)
        self.min_green = round_up(settings.signals.min_green, self.period)
        self.min_greens = [
            max(self.min_green, round_up(each.min_green, self.period)) for each in junction.phases
        ]
        phases = range(len(junction.phases))
        self.clearances = [
            [self._on_the_clock(clearance(junction, a, b, self.min_greens[b])) for b in phases]
            for a in phases
        ]
        self.intergreen = [
            [round_up(c.walk_clearance + c.yellow + c.all_red, self.period) for c in row]
            for row in self.clearances
        ]
        self.phase = phase
        self.clearance = self.clearances[phase][phase]  # the one that leads to `phase`
        self._began = self.yellow_start = self.red_start = self.green_start = now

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
        self.clearance = self.clearances[self.phase][phase]
        self._began = now
        self.yellow_start = round(now + self.clearance.walk_clearance, 3)
        self.red_start = round(self.yellow_start + self.clearance.yellow, 3)
        self.green_start = round(now + self.intergreen[self.phase][phase], 3)
        self.phase = phase

    def delay_yellow(self) -> None:
        """Put off the yellow, and all that follows it, by one period."""
        self.yellow_start = round(self.yellow_start + self.period, 3)
        self.delay_red()

    def delay_red(self) -> None:
        """Lengthen the yellow by one period."""
        self.red_start = round(self.red_start + self.period, 3)
        self.delay_green()

    def delay_green(self) -> None:
        """Lengthen the all-red by one period."""
        self.green_start = round(self.green_start + self.period, 3)

    def timeline(self, now: float) -> list[tuple[float, str]]:
        """The state that shows now and those that follow up to the green, with their starts."""
        green = self.green_start, self._junction.phases[self.phase].state
        if now >= self.green_start - TICK:
            return [green]
        stages = [
            (self._began, self.clearance.walk_state),
            (self.yellow_start, self.clearance.yellow_state),
            (self.red_start, self.clearance.red_state),
            green,
        ]
        coming = [stage for stage, (end, _) in pairwise(stages) if end > max(stage[0], now) + TICK]
        return [*coming, green]

    def states_ahead(self, now: float) -> tuple[list[str], list[float]]:
        """The timeline as a plan has it: the states, and their starts."""
        if now >= self.green_start - TICK:
            return [self._junction.phases[self.phase].state], [self.green_start]
        starts, states = zip(*self.timeline(now), strict=True)
        return list(states), list(starts)

    def _on_the_clock(self, exact: Clearance) -> Clearance:
        """A yellow begins at a decision, so that it can still be put off, and ends on a step."""
        return exact._replace(
            walk_clearance=round_up(exact.walk_clearance, self.period),
            yellow=round_up(exact.yellow, self._step),
        )
