"""Breaches of the signal rules, judged by what the signals showed, whoever timed them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf

from hier_common.roadmap import Junction
from hier_common.sequencer import TICK
from sumo_bridge.signals.conflict_monitor import ConflictMonitor
from sumo_bridge.simulation import Simulation

_AS_ON_THE_MAP = str.maketrans("OoYu", "Ggyr")


class SignalConduct:
    """Call `check` after each step."""

    def __init__(self, sim: Simulation, states: Sequence[str]) -> None:
        self._sim, self._states = sim, states
        self._shown = list(states)
        self._since = [-inf] * len(states)
        self._monitors = [
            ConflictMonitor(junction, state.translate(_AS_ON_THE_MAP))
            for junction, state in zip(sim.roadmap.junctions, states, strict=True)
        ]
        self.breaches: Counter[str] = Counter()  # by rule

    def check(self) -> None:
        """Judge the changes of the step just made."""
        if self._states == self._shown:
            return
        for index, junction in enumerate(self._sim.roadmap.junctions):
            if self._states[index] != self._shown[index]:
                self._shown[index] = self._states[index]
                state, monitor = self._shown[index].translate(_AS_ON_THE_MAP), self._monitors[index]
                self.breaches.update(self._broken(junction, monitor, state, self._since[index]))
                monitor.show(state, self._sim.time)
                self._since[index] = self._sim.time

    def figures(self, overlong_waits: int) -> dict[str, object]:
        """For the summary, with the waits that went beyond `signals.max_red`."""
        breaches = self.breaches + Counter(max_red=overlong_waits)
        return {
            "signal_rule_breaches": breaches.total(),
            "signal_breaches_by_rule": dict(sorted(breaches.items())),
        }

    def _broken(
        self, junction: Junction, monitor: ConflictMonitor, state: str, since: float
    ) -> Iterator[str]:
        now, before = self._sim.time, monitor.state
        if monitor.conflict(state):
            yield "conflict"
        elif monitor.too_soon(state, now):
            yield "clearance"
        if any(p.state == before and now - since < p.min_green - TICK for p in junction.phases):
            yield "min_green"
        for turn, oncoming in junction.traps:
            if before[turn] + state[turn] == "gy" and before[oncoming] + state[oncoming] == "GG":
                yield "yellow_trap"
                return
