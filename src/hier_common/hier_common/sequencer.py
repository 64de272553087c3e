"""Turns wishes for phases into lawful states: minimum green, yellow and all-red."""

from math import ceil

from hier_common.clearance import clearance
from hier_common.roadmap import Junction
from hier_common.settings import Settings

TICK = 1e-6  # s; times closer than this are the same


def round_up(seconds: float, grain: float) -> float:
    """The next whole multiple of `grain`."""
    return round(ceil(seconds / grain - TICK) * grain, 3)


class Sequencer:
    """The phase that one junction shows, or is clearing for.

    A green ends only at a decision, every `period` seconds, so `min_green` and `intergreen`
    are whole periods: the last state of a clearance is stretched to fit.
    """

    def __init__(self, junction: Junction, settings: Settings, phase: int, now: float) -> None:
        step = settings.sim.step
        self.period = round(settings.decision_steps * step, 3)
        self.min_green = round_up(settings.signals.min_green, self.period)
        self.phase = phase
        self.green_start = now
        self._junction = junction
        phases = range(len(junction.phases))
        self._steps = [
            [
                [(state, round_up(seconds, step)) for state, seconds in clearance(junction, a, b)]
                for b in phases
            ]
            for a in phases
        ]
        self.intergreen = [
            [round_up(sum(seconds for _, seconds in steps), self.period) for steps in row]
            for row in self._steps
        ]
        self._timeline = [(now, junction.phases[phase].state)]

    @property
    def earliest_end(self) -> float:
        """When the minimum green of the present phase runs out."""
        return round(self.green_start + self.min_green, 3)

    def request(self, phase: int, now: float) -> None:
        """Begin the clearance towards `phase`, if the present one has had its minimum."""
        if phase == self.phase or now < self.earliest_end - TICK:
            return
        self._timeline, start = [], now
        for state, seconds in self._steps[self.phase][phase]:
            self._timeline.append((start, state))
            start = round(start + seconds, 3)
        self.green_start = round(now + self.intergreen[self.phase][phase], 3)
        self.phase = phase
        self._timeline.append((self.green_start, self._junction.phases[phase].state))

    def timeline(self, now: float) -> list[tuple[float, str]]:
        """The state that shows now and those that are fixed to follow, with their starts."""
        while len(self._timeline) > 1 and self._timeline[1][0] <= now + TICK:
            del self._timeline[0]
        return self._timeline
