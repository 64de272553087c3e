"""One junction's control, from observation to plan, whichever controller chooses the phases."""

from collections.abc import Callable
from dataclasses import replace
from typing import cast

from hier_common.clearance import GREENS
from hier_common.errors import InputError, RunError
from hier_common.messages.signals import NO_TIME, Outflow, SignalPlan, ZoneObservation
from hier_common.plugins import load_class
from hier_common.roadmap import Junction, RoadMap
from hier_common.sequencer import TICK, Sequencer
from hier_common.settings import Settings
from intersection_controller.base import Arrival, Schedule, SignalController
from intersection_controller.broadcast import add_vehicles
from intersection_controller.controllers.fixed import FixedTime
from intersection_controller.controllers.lookahead import Lookahead
from intersection_controller.estimation.estimator import Estimator
from intersection_controller.grants.order import order_class
from intersection_controller.grants.scheduler import Scheduler
from intersection_controller.network.neighbours import Neighbours
from intersection_controller.rules.rulebook import Rulebook
from intersection_controller.staged import StagedController

CONTROLLERS = {
    "lookahead": "intersection_controller.controllers.lookahead:Lookahead",
    "paper": "intersection_controller.controllers.paper:PaperController",
    "fixed": "intersection_controller.controllers.fixed:FixedTime",
    "retimed": "intersection_controller.controllers.fixed:FixedTime",
    "max-pressure": "intersection_controller.controllers.max_pressure:MaxPressure",
    # SUMO times these itself; they are listed so that a misspelling can be put right.
    "actuated": "intersection_controller.base:SignalController",
    "actuated-skip": "intersection_controller.base:SignalController",
    "delay-based": "intersection_controller.base:SignalController",
    "own": "intersection_controller.base:SignalController",
}
OUT_OF_STEP = 2  # observations in a row that show a state we did not command


def controller_class(settings: Settings) -> type[SignalController]:
    """The class that `signals.controller` names. The chosen signals' one is checked too."""
    name, chosen = settings.signals.controller, settings.signals.chosen_controller
    if bool(chosen) != bool(settings.signals.chosen):
        raise InputError("signals.chosen: set it together with signals.chosen_controller")
    order_class(settings)
    if settings.cav.grants and not settings.sensors.exact:
        raise InputError("cav.grants: a grant needs exact sensors; leave `sensors` at its defaults")
    if chosen:
        load_class("signals.chosen_controller", chosen, CONTROLLERS, SignalController)
    found: type[SignalController] = load_class(
        "signals.controller", name, CONTROLLERS, SignalController
    )
    return found


class JunctionAgent:
    """Holds any controller to the rules. Only fixed time runs as the network's program has it."""

    def __init__(
        self,
        index: int,
        roadmap: RoadMap,
        settings: Settings,
        make_controller: Callable[[Junction, Settings], SignalController] | None = None,
    ) -> None:
        self._junction = self._whole = whole = roadmap.junctions[index]
        self._switches, self._first_phase = list(whole.switches), 0
        if whole.switches:
            self._junction = whole.under(next(each for each in whole.day_programs if each.phases))
        self._settings = settings.at(self._junction.id)
        self._make_controller = make_controller or controller_class(self._settings)
        self._index, self._neighbours = index, Neighbours(index, roadmap, settings)
        self._controller = self._new_controller()
        self._staged = isinstance(self._controller, StagedController)
        self.hear = self._neighbours.hear
        self.ready = self._neighbours.ready
        self._teleport_time = roadmap.teleport_time
        self._sees_all = settings.sensors.exact
        self._estimator: Estimator | None = None
        self._rules: Rulebook | None = None
        self._scheduler: Scheduler | None = None
        if settings.cav.grants and not whole.switches:
            self._scheduler = Scheduler(roadmap, whole, settings)
        self._commanded: list[str] = []
        self._strays = 0
        self._awaits_red = False  # with which the cabinet ends the program before
        self._seen: ZoneObservation | None = None  # from `look` until `step` has answered it
        self._expected: list[Arrival] = []

    def look(self, zone: ZoneObservation) -> None:
        """The first half of `step`: all that comes before the controller's choice."""
        while self._is_switch_due(zone.stamp):
            self._switch_program()
        self._neighbours.receive(zone)
        self._seen = zone = zone if self._sees_all else self._estimate(zone)
        if type(self._controller) is not FixedTime and (rules := self._follow(zone)):
            rules.observe(zone)
            self._expected = self._neighbours.expected(zone.stamp)
            if self._staged:
                cast(StagedController, self._controller).look(zone, rules, self._expected)

    def step(self, zone: ZoneObservation) -> tuple[SignalPlan, Outflow | None]:
        """Answer one observation, which `look` may have been given already."""
        controller, rules = self._controller, self._rules
        in_step = self._seen is None and zone.state in self._commanded
        if self._switches and self._is_switch_due(zone.stamp):
            in_step = False
        if in_step and rules and type(controller) is Lookahead and not self._scheduler:
            zone = zone if self._sees_all else self._estimate(zone)
            plan, crossings = self._decide_sparingly(zone, controller, rules)
        else:
            if self._seen is None:
                self.look(zone)
            zone, self._seen = self._seen or zone, None
            plan, crossings = self._decide(zone)
        if zone.vehicles and plan.states:
            add_vehicles(plan, zone, crossings)
        if self._estimator:
            plan.dead_lanes = self._estimator.health.dead
            plan.blind_lanes = self._estimator.health.blind
            plan.stuck_lanes = self._estimator.health.stuck_lanes
        if self._lookahead and self._lookahead.is_on_the_net(zone.stamp):
            plan.safety_net = True
        self._commanded = plan.states
        if self._first_phase:
            plan = replace(plan, phase=[self._first_phase + phase for phase in plan.phase])
        return plan, self._neighbours.report(zone, crossings)

    def _decide(self, zone: ZoneObservation) -> tuple[SignalPlan, list[float] | None]:
        """The plan, and the vehicles' crossing times."""
        if type(self._controller) is FixedTime:
            return self._controller.signal_plan(zone), None
        if not (rules := self._rules):  # an empty plan leaves the cabinet to finish its clearance
            return SignalPlan(zone.stamp, zone.junction), None
        if self._scheduler:
            return self._decide_with_grants(zone, self._scheduler, rules)
        schedule = self._checked(self._controller.plan(zone, rules.signal, self._expected))
        return rules.apply(zone, schedule), schedule.crossings

    def _decide_with_grants(
        self, zone: ZoneObservation, scheduler: Scheduler, rules: Rulebook
    ) -> tuple[SignalPlan, list[float] | None]:
        """The controller is not shown those who will cross by grant. The rules see everybody."""
        shown = zone if self._staged else scheduler.needing_green(zone)
        schedule = self._checked(self._controller.plan(shown, rules.signal, self._expected))
        plan = rules.apply(zone, schedule)
        scheduler.grant(zone, rules.signal, plan)
        times = dict(zip(shown.vehicles, schedule.crossings or (), strict=False))
        times.update(zip(plan.grant_vehicles, plan.grant_start, strict=True))
        return plan, [times.get(vehicle, NO_TIME) for vehicle in zone.vehicles] if times else None

    def _decide_sparingly(
        self, zone: ZoneObservation, controller: Lookahead, rules: Rulebook
    ) -> tuple[SignalPlan, list[float] | None]:
        """While its schedule stands and no rule is near, the last plan is simply sent again."""
        self._strays = 0
        schedule = controller.again(zone, rules.signal)
        if schedule is None or zone.heard_junction:
            self._neighbours.receive(zone)
        if schedule and zone.stamp < rules.quiet_until:
            return rules.repeat(zone), schedule.crossings
        rules.observe(zone)
        if schedule is None:
            schedule = controller.search(zone, rules.signal, self._neighbours.expected(zone.stamp))
        return rules.apply(zone, schedule), schedule.crossings

    def _new_controller(self) -> SignalController:
        controller = self._make_controller(self._junction, self._settings)
        self._lookahead = controller if isinstance(controller, Lookahead) else None
        if self._lookahead:
            self._lookahead.connect(self._index, self._neighbours.blocks)
        return controller

    def _is_switch_due(self, now: float) -> bool:
        return bool(self._switches) and now >= self._switches[0].time - TICK

    def _switch_program(self) -> None:
        """Leave the change to the cabinet, and take over from a green of the new program."""
        program = self._whole.day_programs[self._switches.pop(0).program]
        self._junction, self._first_phase = self._whole.under(program), program.first_phase
        self._rules, self._commanded = None, []
        self._awaits_red = self._whole.switches[-1 - len(self._switches)] != self._whole.switches[0]
        if program.phases:
            self._controller = self._new_controller()

    def _estimate(self, zone: ZoneObservation) -> ZoneObservation:
        if self._estimator is None:
            self._estimator = Estimator(self._junction, self._settings, zone.stamp)
        room = self._neighbours.blocks.room
        self._estimator.health.spillback = bool(room) and min(room.values()) < 2
        return self._estimator.estimate(zone)

    def _follow(self, zone: ZoneObservation) -> Rulebook | None:
        """Take over from the green that shows: at the start, and after the cabinet has."""
        junction, settings = self._junction, self._settings
        self._awaits_red = self._awaits_red and any(letter in GREENS for letter in zone.state)
        self._strays = 0 if zone.state in self._commanded else self._strays + 1
        if self._rules and self._strays > OUT_OF_STEP:
            self._rules, self._controller = None, self._new_controller()
        if self._rules is None and not self._awaits_red:
            for index, phase in enumerate(junction.phases):
                if phase.state == zone.state:
                    signal = Sequencer(junction, settings, index, zone.stamp)
                    self._rules = Rulebook(junction, settings, self._teleport_time, signal)
                    self._strays = 0
                    break
        return self._rules

    def _checked(self, schedule: Schedule) -> Schedule:
        phases = len(self._junction.phases)
        for phase, end in schedule.greens:
            if not (0 <= phase < phases and end == end):
                name = self._settings.signals.controller
                raise RunError(f"{name} gave {schedule.greens} at a junction with {phases} phases")
        return schedule
