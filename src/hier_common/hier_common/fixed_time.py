"""A network's own program on the clock, as SUMO runs it under fixed time."""

from collections.abc import Iterator
from itertools import cycle

from hier_common.roadmap import Junction, ProgramStep
from hier_common.sequencer import Sequencer
from hier_common.settings import Settings


class FixedProgram:
    """Times are kept in whole milliseconds, so that no error builds up over the cycles."""

    def __init__(self, junction: Junction, settings: Settings) -> None:
        steps = junction.program or _from_phases(junction, settings)
        self._steps = [(step.state, round(step.duration * 1000)) for step in steps]
        self._tick = round(settings.sim.step * 1000)
        self._round_clearances({phase.state for phase in junction.phases})
        self._cycle = max(sum(duration for _, duration in self._steps), 1)
        self._offset = round(junction.offset * 1000)

    def states(self, now: float) -> Iterator[tuple[float, str]]:
        """The state that shows now and, without end, those that follow; each with its start.

        A change that falls inside a simulation step shows from the start of that step.
        """
        clock = round(now * 1000)
        start = clock - (clock - self._offset) % self._cycle
        for state, duration in cycle(self._steps):
            first, last = (time - (time - clock) % self._tick for time in (start, start + duration))
            if last > max(first, clock):
                yield first / 1000, state
            start += duration

    def _round_clearances(self, greens: set[str]) -> None:
        """A yellow of 4.3 s must not show for 4. The longest green pays, so the cycle is kept."""
        steps = self._steps
        longest = max(range(len(steps)), key=lambda n: (steps[n][0] in greens, steps[n][1]))
        for number, (state, duration) in enumerate(steps):
            more = -duration % self._tick
            if state not in greens and number != longest and steps[longest][1] > more + self._tick:
                steps[number] = state, duration + more
                steps[longest] = steps[longest][0], steps[longest][1] - more

    def state_at(self, now: float) -> str:
        """What shows in the step that begins now."""
        return next(self.states(now))[1]


def _from_phases(junction: Junction, settings: Settings) -> list[ProgramStep]:
    """For a road map that holds no program."""
    clearances, steps = Sequencer(junction, settings, 0, 0.0).clearances, []
    for number, phase in enumerate(junction.phases):
        following = clearances[number][(number + 1) % len(junction.phases)]
        steps += [ProgramStep(*step) for step in [(phase.state, phase.green), *following.steps()]]
    return steps
