"""One junction's roadside cabinet: shows what its controller asks, within the monitor's rules.

When the controller falls silent, or asks for what may not be shown, the cabinet runs fixed time
by itself until a controller's plan fits what it shows again.
"""

from math import inf, isfinite

from hier_common.clearance import GREENS
from hier_common.fixed_time import FixedProgram
from hier_common.messages.signals import SignalPlan
from hier_common.roadmap import Junction
from hier_common.sequencer import TICK, Sequencer
from hier_common.settings import Settings
from sumo_bridge.signals.conflict_monitor import ConflictMonitor

SILENT_PERIODS = 3  # decisions that a controller may miss


class Cabinet:
    """Decides what the signal heads show at each step."""

    def __init__(self, junction: Junction, settings: Settings, now: float, phase: int = 0) -> None:
        self._junction = junction
        self._settings = settings
        # Under fixed time the network's own program is the law, whatever it shows.
        is_fixed = settings.signals.controller == "fixed"
        self._program = FixedProgram(junction, settings) if is_fixed else None
        first = self._program.state_at(now) if self._program else junction.phases[phase].state
        self._monitor = ConflictMonitor(junction, first)
        self._phase_of = {phase.state: index for index, phase in enumerate(junction.phases)}
        self._lawful = set(self._phase_of)  # states found free of conflicts
        self._lawful.update(step.state for step in junction.program if is_fixed)
        self._pending: list[tuple[float, str]] = []
        self._stamp = now - settings.sim.step  # of the last accepted plan
        self._changed = now
        self._patience = SILENT_PERIODS * max(1.0, settings.decision_steps * settings.sim.step)
        self._fallback: Sequencer | None = None
        self._on_its_own = False
        self.idle_until = -inf  # `advance` has nothing to do up to this time

    @property
    def state(self) -> str:
        """What the signal heads show."""
        return self._monitor.state

    @property
    def fallen_back(self) -> bool:
        """Whether the cabinet is running fixed time by itself."""
        return self._on_its_own

    @property
    def is_idle(self) -> bool:
        """Whether no change of state is still to come."""
        return not self._pending

    def takes_plans(self, now: float) -> bool:
        """Always."""
        return True

    def keep_awake(self, now: float) -> None:
        """The controller's silence is no fault just now."""
        self._stamp, self._on_its_own = now, False

    def command(self, plan: SignalPlan, now: float) -> str | None:
        """Take a plan; or refuse it, and say why."""
        if not self._stamp < plan.stamp <= now or now - plan.stamp >= self._patience / 3:
            return "it is late or repeated"
        starts, self.idle_until = plan.state_start, -inf
        if len(starts) == 1 and plan.states == [self._monitor.state] and -inf < starts[0] <= now:
            self._accept(plan, [])  # as most plans are: go on as before
            return None
        if not 0 < len(starts) == len(plan.states) or not all(map(isfinite, starts)):
            return "its times are malformed"
        if starts[0] > now + TICK or sorted(starts) != list(starts):
            return "its times are out of order"
        for state in plan.states:
            if state not in self._lawful:
                if why := self._monitor.conflict(state):
                    return why
                self._lawful.add(state)
        wanted = plan.states[0]
        unfinished = []
        if wanted != self.state:
            coming = [state for _, state in self._pending]
            if wanted in coming:  # after a late start
                unfinished = self._pending[: coming.index(wanted)]
            elif why := self._too_soon(wanted, now):
                return why
        self._accept(plan, [*unfinished, *zip(starts, plan.states, strict=True)])
        return None

    def _accept(self, plan: SignalPlan, pending: list[tuple[float, str]]) -> None:
        if not pending and not self._on_its_own:
            self.idle_until = plan.stamp + self._patience - TICK
        self._pending, self._stamp = pending, plan.stamp
        self._fallback, self._on_its_own = None, False

    def advance(self, now: float) -> bool:
        """Move on to the next state if it is due and lawful. True if the signals changed."""
        if now - self._stamp > self._patience:
            self._run_fixed_time(now)
        if not self._pending:
            return False
        before = self.state
        while self._pending and self._pending[0][0] <= now + TICK:
            state = self._pending[0][1]
            if state != self.state:
                if self._too_soon(state, now):
                    break
                self._monitor.show(state, now)
                self._changed = now
            del self._pending[0]
        return self.state != before

    def _too_soon(self, state: str, now: float) -> str | None:
        if self._program and state == self._program.state_at(now):
            return None
        return self._monitor.too_soon(state, now)

    def _run_fixed_time(self, now: float) -> None:
        """Finish any clearance that has begun, then go round the phases."""
        if self._program:
            self._pending, self._on_its_own = [(now, self._program.state_at(now))], True
        if self._pending:
            return
        phase = self._phase_of.get(self.state)
        if phase is None:  # left in a state of the controller's own making
            walks = {crossing.signal for crossing in self._junction.crossings}
            yellow = "".join(
                letter if letter not in GREENS else "r" if signal in walks else "y"
                for signal, letter in enumerate(self.state)
            )
            first = self._junction.phases[0].state
            self._pending = [(now, yellow), (now, yellow.replace("y", "r")), (now, first)]
            return
        if self._fallback is None:
            self._fallback = Sequencer(self._junction, self._settings, phase, self._changed)
            self._on_its_own = True
        if now >= self._changed + self._junction.phases[phase].green:
            self._fallback.request(self._junction.after(phase), now)
            self._pending = list(self._fallback.timeline(now))
