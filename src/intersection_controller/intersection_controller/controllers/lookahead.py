"""Schedule-driven control: search for the cheapest order of greens, whenever things change."""

from hier_common.errors import InputError
from hier_common.messages.signals import NO_TIME, ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from hier_common.settings import Settings
from intersection_controller.base import Arrival, Green, Schedule, SignalController
from intersection_controller.estimation.queues import Queues
from intersection_controller.estimation.saturation import Saturation
from intersection_controller.search.branch_and_bound import MAX_PHASES, Rules
from intersection_controller.search.favour import favour
from intersection_controller.search.kept_schedule import KeptSchedule
from intersection_controller.search.rows import Rows
from intersection_controller.search.solver import Solver
from intersection_controller.search.tables import SearchTables
from intersection_controller.search.walks_on_call import WalksOnCall

DEPTH = 7
BUDGET = 300
PLATOON_GAP = 1.3  # saturation headways
SWITCH_COST = 0.5  # s per second of clearance, per vehicle a second through the junction
FLOW_MEMORY = 120.0  # s


class Lookahead(SignalController):
    """It counts who crosses at every decision, and looks at the rest only for a search."""

    def __init__(self, junction: Junction, settings: Settings) -> None:
        super().__init__(junction, settings)
        if len(junction.phases) > MAX_PHASES:
            raise InputError(f"signal {junction.id} has more than {MAX_PHASES} phases")
        self._queues = Queues(junction)
        self._saturation = Saturation(junction, settings.signals.saturation_headway)
        signal = Sequencer(junction, settings, 0, 0.0)
        self._tables = tables = SearchTables(junction, signal)
        rules = Rules(
            intergreen=tables.intergreen,
            min_green=tables.min_green,
            keep_order=settings.signals.keep_order,
            platoon_gap=PLATOON_GAP * settings.signals.saturation_headway,
            period=signal.period,
            depth=DEPTH,
            budget=BUDGET,
        )
        self._solver = Solver(tables.lanes(), rules)
        self._rows = Rows(junction, settings, self._queues)
        self._walks = WalksOnCall(junction)
        self._kept = KeptSchedule()
        self._flow = 0.0  # vehicles per second
        self._favour = {m.lane: m.weight for m in junction.movements if m.weight != 1}  # by lane

    def plan(self, zone: ZoneObservation, signal: Sequencer, expected: list[Arrival]) -> Schedule:
        """The cheapest schedule."""
        return self.again(zone, signal) or self.search(zone, signal, expected)

    def again(self, zone: ZoneObservation, signal: Sequencer) -> Schedule | None:
        """Call at every decision. The last schedule, if it still stands."""
        if zone.left_lane:
            self._queues.use.learn(zone)
            self._saturation.count(zone)
        if zone.unseen:
            self._rows.note_green(signal.phase, zone.stamp)
        self._flow += (len(zone.left_lane) - self._flow * signal.period) / FLOW_MEMORY
        return self._kept.again(zone, signal)

    def search(self, zone: ZoneObservation, signal: Sequencer, expected: list[Arrival]) -> Schedule:
        """A new schedule."""
        now, queues, overrun = zone.stamp, self._queues, self._tables.overrun
        queues.update(zone, signal)
        self._saturation.note_queues(zone, queues.lanes)
        greens, crossings = [Green(signal.phase, now + signal.period)], [NO_TIME] * len(zone.lane)
        lanes, observed = self._rows.of(zone, expected)
        if self._favour:
            favour(lanes, self._favour, queues, now)
        if self._walks.stand_ins:
            lanes = self._walks.only_called(lanes, zone, signal.phase)
        if any(lanes):
            self._solver.set_lanes(self._saturation.headways, self._rows.waiting_inside(zone))
            _, order, ends, times = self._solver.solve(
                lanes,
                signal.phase,
                signal.green_start - now,
                max(signal.earliest_end - now, 0.0) + overrun[signal.phase],
                SWITCH_COST * self._flow,
            )
            greens = [Green(p, now + end - overrun[p]) for p, end in zip(order, ends, strict=True)]
            first = 0
            for rows, queue, count in zip(lanes, queues.lanes, observed, strict=False):
                for place in range(count):
                    if times[first + place] >= 0:
                        crossings[queue[place]] = now + times[first + place]
                first += len(rows)
        if len(greens) == 1 and signal.phase in self._walks.stand_ins:
            greens = self._walks.resting(greens[0], signal, now)
        self._kept.keep(zone, greens, crossings)
        return Schedule(greens, 0, crossings)
