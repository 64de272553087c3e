"""The network's signal heads: driven by cabinets, or left to SUMO's own logic."""

import logging
from collections import Counter
from operator import attrgetter

from hier_common.messages.signals import SignalPlan
from sumo_bridge.signals.cabinet import Cabinet
from sumo_bridge.signals.saved_greens import resume_greens
from sumo_bridge.signals.sensor_alarms import SensorAlarms
from sumo_bridge.signals.time_of_day import DayCabinet
from sumo_bridge.simulation import Simulation

log = logging.getLogger(__name__)

_IN_ORDER = attrgetter("stamp", "junction")


class SignalHeads:
    """`states` holds what each junction's signals show, here and in SUMO."""

    def __init__(self, sim: Simulation, from_state: bool = False) -> None:
        self._sim = sim
        first = resume_greens(sim) if from_state else [0] * len(sim.roadmap.junctions)
        self._ids = [junction.id for junction in sim.roadmap.junctions]
        self._cabinets: dict[int, Cabinet | DayCabinet] = {
            index: DayCabinet(junction, sim.settings.at(junction.id), sim.time)
            if junction.switches
            else Cabinet(junction, sim.settings.at(junction.id), sim.time, first[index])
            for index, junction in enumerate(sim.roadmap.junctions)
            if not sim.settings.sumo_runs(junction.id)
        }
        self.controlled = frozenset(self._cabinets)  # the junctions that have a controller
        self._sumos = [index for index in range(len(self._ids)) if index not in self._cabinets]
        self._warned: set[int] = set()
        self.fallen_back: set[int] = set()
        self.counts = Counter(refused_commands=0, signal_fallbacks=0, signal_safety_net_uses=0)
        self._on_the_net: set[int] = set()
        self._time_on_the_net: Counter[str] = Counter()  # in decisions, by junction
        self.states = [""] * len(self._ids)
        self._overruled: Counter[str] = Counter()  # by rule
        self._last_rule: dict[int, str] = {}  # by junction
        self.alarms = SensorAlarms(sim.roadmap)
        self._signals = len(sim.world.states)
        self.sense()
        for index, cabinet in self._cabinets.items():
            self.states[index] = cabinet.state
            sim.sumo.trafficlight.setRedYellowGreenState(self._ids[index], cabinet.state)
            sim.world.show(self._ids[index], cabinet.state)

    def sense(self) -> None:
        """Read the states that SUMO chose, where it chooses them."""
        for index in self._sumos:
            self.states[index] = self._sim.world.states[self._ids[index]]

    def actuate(self, plans: list[SignalPlan]) -> list[SignalPlan]:
        """Set the signals for the coming step. Returns the plans that were accepted."""
        sim, now = self._sim, self._sim.time
        accepted = [*filter(self._take, sorted(plans, key=_IN_ORDER))]
        for plan in accepted:
            self.alarms.note(plan)
            if plan.safety_net or self._on_the_net:
                self._note_safety_net(plan)
        for index, cabinet in self._cabinets.items():
            if now <= cabinet.idle_until:
                continue
            if cabinet.advance(now):
                self.states[index] = cabinet.state
                sim.sumo.trafficlight.setRedYellowGreenState(self._ids[index], cabinet.state)
            if not cabinet.fallen_back:
                self.fallen_back.discard(index)
            elif index not in self.fallen_back:
                self.fallen_back.add(index)
                self.counts["signal_fallbacks"] += 1
                log.warning("junction %s has no controller; running fixed time", self._ids[index])
        return accepted

    def figures(self) -> dict[str, object]:
        """For the summary: who ran the signals, and how often each rule overruled a controller."""
        days = [each for each in self._cabinets.values() if isinstance(each, DayCabinet)]
        return {
            **({"signal_program_switches": sum(each.switched for each in days)} if days else {}),
            "signals_controlled": len(self._cabinets),
            "signals_left_to_sumo": self._signals - len(self._cabinets),
            "signal_safety_net_s": {
                name: round(decisions * self._sim.settings.decision_period, 3)
                for name, decisions in sorted(self._time_on_the_net.items())
            },
            "signal_overrules": dict(sorted(self._overruled.items())),
            **self.alarms.figures(),
        }

    def _note_safety_net(self, plan: SignalPlan) -> None:
        if not plan.safety_net:
            self._on_the_net.discard(plan.junction)
            return
        name = self._ids[plan.junction]
        if name not in self._time_on_the_net:
            log.warning("junction %s was doing badly, and actuates its program's order", name)
        self._time_on_the_net[name] += 1
        self.counts["signal_safety_net_uses"] += plan.junction not in self._on_the_net
        self._on_the_net.add(plan.junction)

    def _take(self, plan: SignalPlan) -> bool:
        if not plan.states:  # a controller that is waiting to take over
            return False
        why: str | None = "there is no such junction"
        if cabinet := self._cabinets.get(plan.junction):
            if not cabinet.takes_plans(self._sim.time):
                return False
            why = cabinet.command(plan, self._sim.time)
        if why:
            self.counts["refused_commands"] += 1
            if plan.junction not in self._warned:
                self._warned.add(plan.junction)
                log.warning("refused a plan for junction number %d: %s", plan.junction, why)
        elif plan.rule != self._last_rule.get(plan.junction, ""):
            self._last_rule[plan.junction] = plan.rule
            self._overruled.update([plan.rule] if plan.rule else [])
        return why is None
