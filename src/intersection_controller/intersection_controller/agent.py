"""One junction's control, from observation to plan, whichever controller chooses the phases."""

from hier_common.errors import RunError
from hier_common.messages.signals import Outflow, SignalPlan, ZoneObservation
from hier_common.plugins import load_class
from hier_common.roadmap import RoadMap
from hier_common.sequencer import TICK, Sequencer, round_up
from hier_common.settings import Settings
from intersection_controller.base import Green, Schedule, SignalController
from intersection_controller.broadcast import add_vehicles, signal_plan
from intersection_controller.estimation.neighbours import Neighbours

CONTROLLERS = {
    "lookahead": "intersection_controller.controllers.lookahead:Lookahead",
    "paper": "intersection_controller.controllers.paper:PaperController",
    "fixed": "intersection_controller.controllers.fixed:FixedTime",
    "max-pressure": "intersection_controller.controllers.max_pressure:MaxPressure",
    # SUMO times these itself; they are listed so that a misspelling can be put right.
    "actuated": "intersection_controller.base:SignalController",
    "delay-based": "intersection_controller.base:SignalController",
}
OUT_OF_STEP = 2  # observations in a row that show a state we did not command


def controller_class(settings: Settings) -> type[SignalController]:
    """The class that `signals.controller` names."""
    name = settings.signals.controller
    found: type[SignalController] = load_class(
        "signals.controller", name, CONTROLLERS, SignalController
    )
    return found


class JunctionAgent:
    """Holds any controller to the minimum green, the clearances and its own promises."""

    def __init__(self, index: int, roadmap: RoadMap, settings: Settings) -> None:
        self._junction = roadmap.junctions[index]
        self._settings = settings
        self._controller = controller_class(settings)(self._junction, settings)
        self._neighbours = Neighbours(index, roadmap, settings)
        self.hear = self._neighbours.hear
        self.ready = self._neighbours.ready
        self._signal: Sequencer | None = None
        self._promised: list[Green] = []
        self._commanded: list[str] = []
        self._strays = 0

    def step(self, zone: ZoneObservation) -> tuple[SignalPlan, Outflow | None]:
        """Answer one observation."""
        now, outflow = zone.stamp, self._neighbours.report(zone)
        expected = self._neighbours.expected(now)
        signal = self._follow(zone)
        if signal is None:  # an empty plan leaves the cabinet to finish its clearance
            return SignalPlan(now, zone.junction), outflow
        schedule = self._controller.plan(zone, signal, expected)
        greens, promised = self._keep_promises(schedule, now, signal)
        signal.request(greens[0].phase, now)
        if greens[0].phase != signal.phase:  # it must wait for the minimum green
            greens, promised = [Green(signal.phase, signal.earliest_end), *greens], 0
        self._promised = greens[:promised]
        plan = signal_plan(zone, signal, greens, promised)
        if zone.vehicles:
            add_vehicles(plan, zone, schedule.crossings)
        self._commanded = plan.states
        return plan, outflow

    def _follow(self, zone: ZoneObservation) -> Sequencer | None:
        """Take over from the green that shows: at the start, and after the cabinet has."""
        self._strays = 0 if zone.state in self._commanded else self._strays + 1
        if self._signal and self._strays > OUT_OF_STEP:
            self._signal, self._promised = None, []
            self._controller = type(self._controller)(self._junction, self._settings)
        if self._signal is None:
            for index, phase in enumerate(self._junction.phases):
                if phase.state == zone.state:
                    self._signal = Sequencer(self._junction, self._settings, index, zone.stamp)
                    self._strays = 0
                    break
        return self._signal

    def _keep_promises(
        self, schedule: Schedule, now: float, signal: Sequencer
    ) -> tuple[list[Green], int]:
        """The greens still to come, and how many of them are promised."""
        phases = len(self._junction.phases)
        greens = []
        for green in schedule.greens:
            phase, end = green
            if not (0 <= phase < phases and end == end):
                name = self._settings.signals.controller
                raise RunError(f"{name} gave {schedule.greens} at a junction with {phases} phases")
            if end > now + TICK:
                greens.append(green)
        promised = max(0, schedule.promised - (len(schedule.greens) - len(greens)))
        if not greens:
            greens = [Green(schedule.greens[-1].phase if schedule.greens else signal.phase, now)]
        if not promised and not self._promised:
            return greens, 0
        kept = [green for green in self._promised if green.end > now + TICK]
        greens = kept + [g for g in greens if not kept or g.end > kept[-1].end + TICK]
        promised = min(len(greens), max(promised, len(kept)))
        # Move new promises onto the times at which the sequencer can really change.
        for number in range(len(kept), promised):
            phase, end = greens[number]
            before = greens[number - 1] if number else Green(signal.phase, now)
            start = before.end + signal.intergreen[before.phase][phase]
            if phase == before.phase:
                start = start - signal.min_green if number else signal.green_start
            wait = max(end, start + signal.min_green) - now
            greens[number] = Green(phase, round(now + round_up(wait, signal.period), 3))
        return greens, promised
