"""Breaches of the signal rules, judged by the lamps as SUMO reports them, whoever timed them."""

from collections import Counter
from typing import Any

from hier_common.roadmap import Junction
from sumo_bridge.audit.junction_audit import Breach, JunctionAudit, Terms
from sumo_bridge.simulation import Simulation

MOST_LISTED = 500

_AS_IN_THE_LINES = str.maketrans("OoY", "Ggy")


class SignalAudit:
    """Call `check` after each step."""

    def __init__(self, sim: Simulation) -> None:
        self._sim, self._shown = sim, dict(sim.world.states)
        self._junctions = {junction.id: junction for junction in sim.roadmap.junctions}
        self._switches = {name: list(each.switches[1:]) for name, each in self._junctions.items()}
        self._audits: dict[str, JunctionAudit | None] = {}
        self._coming: dict[str, Junction] = {}  # the program that a signal is changing over to
        for name, junction in self._junctions.items():
            first = junction.under(junction.day_programs[0]) if junction.switches else junction
            self._audits[name] = self._audit(first, self._shown[name])
        self._counts: Counter[str] = Counter()  # by rule
        self._listed: list[dict[str, Any]] = []

    def check(self) -> None:
        """Judge the changes of the step just made."""
        states = self._sim.world.states
        if states == self._shown:
            return
        now = round(self._sim.time - self._sim.settings.sim.step, 3)
        for name, junction in self._junctions.items():
            if (state := states[name]) != self._shown[name]:
                audit = self._audits[name]
                if self._switches[name] or name in self._coming:
                    audit = self._under_time_of_day(junction, state, now)
                for breach in audit.judge(state.translate(_AS_IN_THE_LINES), now) if audit else ():
                    self.note(junction, now, breach)
        self._shown = dict(states)

    def note(self, junction: Junction, time: float, breach: Breach) -> None:
        """Count a breach, and list the first ones."""
        self._counts[breach.rule] += 1
        if len(self._listed) < MOST_LISTED:
            x, y = junction.position
            self._listed.append(
                {"time_s": time, "junction": junction.id, "x_m": x, "y_m": y}
                | {"rule": breach.rule, "signals": list(breach.signals), "detail": breach.detail}
            )

    def figures(self, overlong_waits: dict[tuple[str, float], int]) -> dict[str, object]:
        """For the summary. Each wait beyond `signals.max_red` is who, since when, and where."""
        limit = self._sim.settings.signals.max_red
        for (who, since), index in overlong_waits.items():
            breach = Breach("max_red", (), f"{who} waited for over {limit:g} s")
            self.note(self._sim.roadmap.junctions[index], round(since + limit, 3), breach)
        return {
            "signal_rule_breaches": self._counts.total(),
            "signal_breaches_by_rule": dict(sorted(self._counts.items())),
            "signal_breaches": sorted(self._listed, key=lambda each: each["time_s"]),
        }

    def _under_time_of_day(
        self, junction: Junction, state: str, now: float
    ) -> JunctionAudit | None:
        """The old program's rules hold until everybody has been stopped, or the lamps are unlit."""
        name, switches = junction.id, self._switches[junction.id]
        if name not in self._coming and now >= switches[0].time:
            self._coming[name] = junction.under(junction.day_programs[switches.pop(0).program])
        if (coming := self._coming.get(name)) is None:
            return self._audits[name]
        old = self._audits[name]
        if coming.phases:
            has_begun = state == coming.phases[0].state and not (old and old.state.strip("rsu"))
        else:
            has_begun = any(state == step.state for step in coming.program)
        if has_begun:
            self._audits[name] = self._audit(self._coming.pop(name), state)
        if has_begun or (old and not old.state.strip("rs") and "u" in state):
            return None
        return old

    def _audit(self, junction: Junction, state: str) -> JunctionAudit | None:
        if not junction.lines:  # off or flashing
            return None
        settings, name = self._sim.settings, junction.id
        terms = Terms(
            step=settings.sim.step,
            slack=settings.sim.step - 0.002 if settings.sumo_runs(name) else 0.0,
            walking_speed=0.0 if settings.keeps_own_times(name) else settings.signals.walking_speed,
            keeps_left=self._sim.roadmap.left_hand,
        )
        return JunctionAudit(junction, state.translate(_AS_IN_THE_LINES), terms)
