"""The cabinet of a signal that changes its program during the run, or goes off or flashes."""

from dataclasses import replace
from math import inf

from hier_common.clearance import GREENS, TICK, clearance, round_up, shortest_yellow
from hier_common.fixed_time import FixedProgram
from hier_common.messages.signals import SignalPlan
from hier_common.roadmap import Junction, Phase
from hier_common.settings import Settings
from sumo_bridge.signals.cabinet import Cabinet

WAKING = 5.0  # s of yellow, and then as long of red, with which an unlit signal takes over


class DayCabinet:
    """Used as a `Cabinet` is. At a switch the green has its minimum, and then everybody is stopped.

    Meanwhile the controller waits, and it takes over from the new program's first green.
    """

    idle_until = -inf
    state: str
    _cabinet: Cabinet | None  # none while it is unlit, or between two programs

    def __init__(self, junction: Junction, settings: Settings, now: float) -> None:
        self._programs = [junction.under(each) for each in junction.day_programs]
        self._settings = settings
        first, *self._switches = junction.switches
        self._changeover: list[tuple[float, str]] = []
        self._promised = -inf  # the green that shows is certain until then
        self.switched = 0
        self._begin(self._programs[first.program], now)

    @property
    def fallen_back(self) -> bool:
        """Whether the cabinet is running fixed time by itself."""
        return bool(self._cabinet and self._cabinet.fallen_back)

    def takes_plans(self, now: float) -> bool:
        """Not while it is unlit, or between two programs."""
        return self._cabinet is not None and not self._is_due(now)

    def command(self, plan: SignalPlan, now: float) -> str | None:
        """Take a plan; or refuse it, and say why."""
        assert self._cabinet
        why = self._cabinet.command(plan, now)
        if not why and plan.phase:
            self._promised = plan.end_earliest[0]
        return why

    def advance(self, now: float) -> bool:
        """Move on. True if the signals changed."""
        before = self.state
        if self._cabinet:
            if self._is_due(now):
                self._cabinet.keep_awake(now)
            self._cabinet.advance(now)
            self.state = self._cabinet.state
        elif not self._changeover:
            self.state = FixedProgram(self._junction, self._settings).state_at(now)
        if self._is_due(now) and not self._changeover and self._may_end(now):
            self._changeover = self._way_over(self._programs[self._switches[0].program], now)
            self._cabinet = None
        while self._changeover and self._changeover[0][0] <= now + TICK:
            self.state = self._changeover.pop(0)[1]
            if not self._changeover:
                self.switched += 1
                self._begin(self._programs[self._switches.pop(0).program], now)
        if self.state != before:
            self._changed = now
        return self.state != before

    def _begin(self, junction: Junction, now: float) -> None:
        self._junction, self._changed = junction, now
        self._cabinet = Cabinet(junction, self._settings, now) if junction.phases else None
        self.state = (
            self._cabinet.state
            if self._cabinet
            else FixedProgram(junction, self._settings).state_at(now)
        )

    def _is_due(self, now: float) -> bool:
        return bool(self._switches) and now >= self._switches[0].time - TICK

    def _may_end(self, now: float) -> bool:
        if self._cabinet is None:
            return True
        junction, phase = self._junction, self._showing()
        if phase is None:  # a clearance ends first; but a controller may have left it anywhere
            return self._cabinet.is_idle and "y" not in self.state and "u" not in self.state
        least = max(self._settings.signals.min_green, phase.min_green)
        least = max([least, *(limit.seconds for limit in junction.min_greens)])
        return self._cabinet.is_idle and now >= max(self._changed + least, self._promised) - TICK

    def _showing(self) -> Phase | None:
        return next((p for p in self._junction.phases if p.state == self.state), None)

    def _way_over(self, new: Junction, now: float) -> list[tuple[float, str]]:
        """The states up to the new program's first, each with its start."""
        step, red = self._settings.sim.step, "r" * len(self.state)
        steps: list[tuple[str, float]] = []
        if old := self._junction.phases:
            showing = replace(self._showing() or old[0], state=self.state)
            bridge = replace(self._junction, phases=(showing, replace(showing, state=red)))
            steps = clearance(bridge, 0, 1, 0.0, step, step).steps()
        elif new.phases:
            walks = {crossing.signal for crossing in new.crossings}
            signals = range(len(red))
            yellow = max(WAKING, *(shortest_yellow(new, signal) for signal in signals))
            steps = [("".join("yr"[s in walks] for s in signals), yellow), (red, WAKING)]
        if new.phases:
            first = new.phases[0].state
            starting = [s for s, letter in enumerate(first) if letter in GREENS]
            reds = [row[signal] for row in new.red_clearances for signal in starting]
            steps.append((red, max(self._settings.decision_period, *reds)))  # a controller sees it
            bridge = replace(new, phases=(replace(new.phases[0], state=red), new.phases[0]))
            steps += clearance(bridge, 0, 1, 0.0, step, step).steps()
        timeline = []
        for state, seconds in steps:
            timeline.append((now, state))
            now += round_up(seconds, step)
        return [*timeline, (now, "")]
