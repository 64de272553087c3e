"""Every rule, in its order of precedence, between a controller's wish and the signals."""

from math import inf

from hier_common.messages.signals import (
    MAX_GREEN,
    MAX_RED,
    MIN_GREEN,
    PHASE_ORDER,
    PREEMPTION,
    RECALL,
    SignalPlan,
    ZoneObservation,
)
from hier_common.roadmap import Junction
from hier_common.sequencer import TICK, Sequencer
from hier_common.settings import Settings
from intersection_controller.base import Green, Schedule
from intersection_controller.broadcast import Bounds, forecast, renewed, signal_plan
from intersection_controller.rules.max_green import MaxGreens
from intersection_controller.rules.max_red import MaxRed
from intersection_controller.rules.min_green import MinGreens
from intersection_controller.rules.preemption import preempting_phase
from intersection_controller.rules.promises import Promises
from intersection_controller.rules.recalls import Recalls
from intersection_controller.rules.safe_change import SafeChange
from intersection_controller.rules.waits import Waits

QUIET = 6.0  # s, the longest that the rules look away


class Rulebook:
    """At each decision call `observe`, let the controller plan, and then call `apply`."""

    def __init__(
        self, junction: Junction, settings: Settings, teleport_time: float, signal: Sequencer
    ) -> None:
        self._junction, self._settings, self.signal = junction, settings.signals, signal
        self._promises = Promises(signal)
        self._change = SafeChange(junction, settings, signal)
        self._waits = Waits(junction, settings.signals, teleport_time)
        self._max_red = MaxRed(junction, signal, self._change.stretch, settings.signals.keep_order)
        self._max_greens = MaxGreens(junction)
        self._min_greens, self._recalls = MinGreens(junction), Recalls(junction)
        self._has_more = bool(junction.min_greens or junction.recalls)
        signals = settings.signals
        self._always_rules = signals.preemption or signals.keep_order or self._has_more
        self._certain_until = -inf  # what has been broadcast as certain ends here
        self._plan: SignalPlan | None = None  # the last
        self.quiet_until = -inf  # no rule can come into play before this time
        by_max_red = self._waits.limit - self._max_red.longest_round
        by_max_green = self._max_greens.free_until([], 0.0) - self._change.extension
        self._quiet = min(QUIET, by_max_red, by_max_green)  # even for one who comes meanwhile

    def observe(self, zone: ZoneObservation) -> None:
        """Note who waits, and stretch a clearance that somebody is in the way of."""
        self._change.follow(zone)
        self._waits.update(zone, self.signal)
        self._max_greens.update(self.signal)
        if self._has_more:
            self._min_greens.update(self.signal)
            self._recalls.update(self.signal)

    def allowed(self, zone: ZoneObservation) -> list[bool]:
        """For each phase, whether `apply` would now let it be chosen. Changes nothing.

        A change that is allowed may still be put off for a moment, for a driver who cannot stop.
        """
        signal, now, phases = self.signal, zone.stamp, range(len(self._junction.phases))
        if not signal.may_change(now) or now < self._certain_until - TICK:
            return [phase == signal.phase for phase in phases]
        if self._free_until(now) > now + TICK:
            return [True] * len(phases)
        outcomes = [self._lawful_phase(zone, [Green(phase, now)])[0] for phase in phases]
        kept = [phase for phase in phases if outcomes[phase] == phase] or [outcomes[signal.phase]]
        return [phase in kept for phase in phases]

    def apply(self, zone: ZoneObservation, schedule: Schedule) -> SignalPlan:
        """Follow the schedule as far as the rules allow."""
        signal, change, now = self.signal, self._change, zone.stamp
        greens, promised = self._promises.keep(schedule, now)
        rule = ""
        may_change = signal.may_change(now)
        if may_change and now >= self._certain_until - TICK and self._may_overrule(now):
            phase, rule = self._lawful_phase(zone, greens)
            self._max_red.remember()
            if phase != greens[0].phase:
                self._promises.withdraw()
                greens, promised = [Green(phase, now + signal.period)], 0
        if may_change and greens[0].phase != signal.phase:
            change.change(zone, greens[0].phase, self._deadline(now))
        else:
            change.stay()
        if greens[0].phase != signal.phase:  # the change has to wait
            greens, promised = [Green(signal.phase, now), *greens], promised + bool(promised)

        if promised:
            certain_until = self._free_until(now)
            self._certain_until = min(certain_until, greens[promised - 1].end)
            bounds = Bounds(
                promised=promised,
                certain_until=certain_until,
                latest_start=change.latest_start,
                overdue_since=change.wanted_since,
                extension=change.extension,
                stretch=change.stretch,
            )
            plan = signal_plan(zone, signal, greens, bounds)
        else:
            plan = forecast(zone, signal, greens, change.latest_start)
        plan.rule = rule or change.rule
        self._plan, self.quiet_until = plan, -inf
        is_showing = zone.state == plan.states[-1] and now > signal.green_start
        if is_showing and not (promised or plan.rule or self._may_overrule(now + QUIET)):
            self.quiet_until = now + self._quiet
        return plan

    def repeat(self, zone: ZoneObservation) -> SignalPlan:
        """In place of `observe` and `apply`: before `quiet_until`, and for the same schedule."""
        assert self._plan
        return renewed(self._plan, zone.stamp, zone.stamp + self.signal.period)

    def _may_overrule(self, now: float) -> bool:
        """Mostly no limit is anywhere near, and nobody need list who waits."""
        if self._always_rules or self._waits.nobody:
            return self._always_rules
        return (
            now + self._change.extension >= self._max_greens.soonest - TICK
            or not self._waits.none_due_by(now + self._max_red.longest_round)
        )

    def _deadline(self, now: float) -> float:
        """Of the present green, where it is near enough to matter."""
        is_near = now + self._change.extension + self.signal.period >= self._max_greens.soonest
        return self._max_greens.deadline(self._waits.calls) if is_near else inf

    def _lawful_phase(self, zone: ZoneObservation, greens: list[Green]) -> tuple[int, str]:
        """The phase to show next, and the rule that chose it if the controller did not."""
        signal, waits, now = self.signal, self._waits.calls, zone.stamp
        phase, rule = greens[0].phase, ""

        def overrule(by: str, instead: int | None) -> None:
            nonlocal phase, rule
            if instead is not None and instead != phase:
                phase, rule = instead, by

        emergency = None
        if self._settings.preemption:
            emergency = preempting_phase(self._junction, zone, signal.phase)
        if emergency is None and now + self._change.extension >= self._deadline(now) - TICK:
            overrule(
                MAX_GREEN, self._max_greens.instead_of(phase, waits, [g.phase for g in greens])
            )
        if phase != signal.phase:
            overrule(RECALL, self._recalls.instead_of(phase))
        overrule(PREEMPTION, emergency)
        order = [green.phase for green in greens] if phase == greens[0].phase else [phase]
        overrule(MAX_RED, self._max_red.overdue(waits, order, now))
        if self._settings.keep_order and phase not in (signal.phase, emergency):
            overrule(PHASE_ORDER, self._junction.after(signal.phase))
        if phase != emergency and not self._min_greens.allows(phase, now):
            overrule(MIN_GREEN, signal.phase)
        return phase, rule if phase != greens[0].phase else ""

    def _free_until(self, now: float) -> float:
        """How far a promise may reach: up to then, no rule can have to break it."""
        if self._always_rules:
            return -inf
        by_max_red = self._max_red.free_until(self._waits.calls, now, self._waits.limit)
        by_max_green = self._max_greens.free_until(self._waits.calls, now) - self._change.extension
        return max(min(by_max_red, by_max_green), self._certain_until)
