"""Schedule-driven control: search for the cheapest order of greens, whenever things change."""

from hier_common.errors import InputError
from hier_common.messages.signals import NO_TIME, ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from hier_common.settings import Settings
from intersection_controller.base import Arrival, Green, Schedule, SignalController
from intersection_controller.controllers.safety_net import SafetyNet
from intersection_controller.estimation.queues import Queues
from intersection_controller.estimation.saturation import Saturation
from intersection_controller.network.short_blocks import ShortBlocks, inner_links
from intersection_controller.search.branch_and_bound import MAX_PHASES, Rules
from intersection_controller.search.favour import favour
from intersection_controller.search.kept_schedule import KeptSchedule
from intersection_controller.search.overload import is_overloaded, saturated_until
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
        self._net = SafetyNet(junction)
        self._kept = KeptSchedule()
        self._flow = 0.0  # vehicles per second
        self._favour = {m.lane: m.weight for m in junction.movements if m.weight != 1}  # by lane

    def connect(self, index: int, blocks: ShortBlocks) -> None:
        """Tell it which junction of the road map it is, and of the room on the roads from it."""
        self._rows.downstream.connect(blocks, inner_links(self.junction, index))

    def is_on_the_net(self, now: float) -> bool:
        """Whether the safety net is in charge."""
        return now < self._net.until

    def plan(self, zone: ZoneObservation, signal: Sequencer, expected: list[Arrival]) -> Schedule:
        """The cheapest schedule."""
        return self.again(zone, signal) or self.search(zone, signal, expected)

    def again(self, zone: ZoneObservation, signal: Sequencer) -> Schedule | None:
        """Call at every decision. The last schedule, if it still stands."""
        if zone.left_lane:
            self._queues.use.learn(zone)
            self._saturation.count(zone)
            if max(zone.left_movement) >= 0:
                self._net.last_crossing = zone.stamp
        if zone.unseen:
            self._rows.note_green(signal.phase, zone.stamp)
        self._flow += (len(zone.left_lane) - self._flow * signal.period) / FLOW_MEMORY
        return None if zone.stamp < self._net.until else self._kept.again(zone, signal)

    def search(self, zone: ZoneObservation, signal: Sequencer, expected: list[Arrival]) -> Schedule:
        """A new schedule."""
        if self.is_on_the_net(zone.stamp):
            return self._net.plan(zone, signal)
        now, queues, overrun = zone.stamp, self._queues, self._tables.overrun
        queues.update(zone, signal)
        self._saturation.note_queues(zone, queues.lanes)
        greens, crossings = [Green(signal.phase, now + signal.period)], [NO_TIME] * len(zone.lane)
        lanes, observed = self._rows.of(zone, expected)
        if queues.fronts and self.settings.signals.safety_net:
            self._net.watch(zone, signal, has_room=not self._rows.downstream.blocked)
        if self._favour:
            favour(lanes, self._favour, queues, now)
        if self._walks.stand_ins:
            lanes = self._walks.only_called(lanes, zone, signal.phase)
        if any(lanes):
            self._solver.set_lanes(self._saturation.headways, self._rows.waiting_inside(zone))
            soonest = max(signal.earliest_end - now, 0.0)
            if is_overloaded(zone.speed) and not zone.priority_lane:
                start, headways = signal.green_start - now, self._saturation.headways
                kept = saturated_until(lanes, headways, signal.phase, start)
                soonest = max(soonest, kept // signal.period * signal.period)
            _, order, ends, times = self._solver.solve(
                lanes,
                signal.phase,
                signal.green_start - now,
                soonest + overrun[signal.phase],
                SWITCH_COST * self._flow,
            )
            greens = [Green(p, now + end - overrun[p]) for p, end in zip(order, ends, strict=True)]
            first = 0
            for rows, queue, count in zip(lanes, queues.lanes, observed, strict=False):
                for place in range(count):
                    if times[first + place] >= 0:
                        crossings[queue[place]] = now + times[first + place]
                first += len(rows)
        if len(greens) == 1:
            greens = self._resting(greens[0], signal, now)
        self._kept.keep(zone, greens, crossings)
        return Schedule(greens, 0, crossings)

    def _resting(self, green: Green, signal: Sequencer, now: float) -> list[Green]:
        """Nobody needs another phase. But a walk ends, so that it is clear when traffic comes; and
        a green ends that would feed a ring of blocks."""
        end, instead = max(signal.earliest_end, now), self._walks.stand_ins.get(signal.phase)
        if (closing := self._rows.downstream.closing(signal.phase)) is not None:
            end, instead = max(end, green.end - signal.period), closing
        if instead is None:
            return [green]
        least = end + signal.intergreen[signal.phase][instead] + signal.min_greens[instead]
        return [Green(signal.phase, end), Green(instead, max(green.end, least))]
