"""Fixed time: the network's own program, line by line and with its offset."""

from collections.abc import Iterator
from itertools import islice, pairwise

from hier_common.fixed_time import FixedProgram
from hier_common.messages.signals import SignalPlan, ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from hier_common.settings import Settings
from intersection_controller.base import Arrival, Green, Schedule, SignalController


class FixedTime(SignalController):
    """The program as it is. No rule changes it, so a whole cycle ahead is certain."""

    def __init__(self, junction: Junction, settings: Settings) -> None:
        super().__init__(junction, settings)
        self._program = FixedProgram(junction, settings)
        self._phase_of = {phase.state: number for number, phase in enumerate(junction.phases)}
        self._lines = len(junction.program) or 4 * len(junction.phases)

    def signal_plan(self, zone: ZoneObservation) -> SignalPlan:
        """The states up to the next green and past the next decision, and a cycle of greens."""
        plan = SignalPlan(zone.stamp, zone.junction)
        next_decision = zone.stamp + self.settings.decision_steps * self.settings.sim.step
        for (start, state), (end, _) in self._cycle(zone.stamp):
            if not plan.phase or start <= next_decision:
                plan.states.append(state)
                plan.state_start.append(start)
            if state in self._phase_of:
                plan.phase.append(self._phase_of[state])
                for starts in (plan.start_earliest, plan.start_likely, plan.start_latest):
                    starts.append(start)
                for ends in (plan.end_earliest, plan.end_likely, plan.end_latest):
                    ends.append(end)
        return plan

    def plan(self, zone: ZoneObservation, signal: Sequencer, expected: list[Arrival]) -> Schedule:
        """The same greens, for a controller that builds on this one and is held to the rules."""
        plan = self.signal_plan(zone)
        return Schedule(list(map(Green, plan.phase, plan.end_likely)))

    def _cycle(self, now: float) -> Iterator[tuple[tuple[float, str], tuple[float, str]]]:
        return islice(pairwise(self._program.states(now)), self._lines + 1)
