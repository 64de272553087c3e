"""Schedule-driven control: at every decision, search afresh for the cheapest order of greens."""

from itertools import accumulate

from hier_common.errors import InputError
from hier_common.messages.signals import NO_TIME, ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from hier_common.settings import Settings
from intersection_controller.base import Arrival, Green, Schedule, SignalController
from intersection_controller.estimation.queues import Queues
from intersection_controller.estimation.saturation import Saturation
from intersection_controller.estimation.travel import travel_time
from intersection_controller.search.branch_and_bound import MAX_PHASES, Rules
from intersection_controller.search.solver import Row, Solver
from intersection_controller.search.tables import SearchTables

DEPTH = 7
BUDGET = 300
PLATOON_GAP = 1.3  # saturation headways
SWITCH_COST = 0.5  # s per second of clearance, per vehicle a second through the junction
FLOW_MEMORY = 120.0  # s
EFFECTIVE_ACCELERATION = 0.7  # of the greatest, on average, up to the speed limit
WARY = 1.0  # s; a driver who sees red this long before the line has already braked
CAV_LOST = 0.5  # s
CAV_STOP = 0.5  # of the cost of a stop: a commanded CAV slows down early instead
YELLOW_USED = 1.0  # s of the yellow in which vehicles still cross
EXPECTED_WEIGHT = 0.5  # of a vehicle that only a neighbour has seen
PATIENCE = 90.0  # s of waiting at the front that double a vehicle's weight
WORTH_A_GREEN = 0.15  # vehicles that are likely to wait unseen in a lane
RECALL_FROM = 0.4  # of `signals.max_red`
RECALL_WEIGHT = 0.5  # vehicles, that a red as long again as `signals.max_red` would weigh
WAITS_INSIDE = 2.0  # m/s; a slower vehicle under a yielding green is waiting for a gap


class Lookahead(SignalController):
    """Turns what is sensed and announced into the table that `search` works on."""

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
        self._shown_at: dict[int, float] = {}  # when each phase was last green
        self._flow = 0.0  # vehicles per second

    def plan(self, zone: ZoneObservation, signal: Sequencer, expected: list[Arrival]) -> Schedule:
        """The cheapest schedule."""
        now, queues = zone.stamp, self._queues
        queues.update(zone, signal)
        if zone.unseen:
            self._shown_at = self._shown_at or dict.fromkeys(range(len(signal.min_greens)), now)
            self._shown_at[signal.phase] = now
        if zone.vehicles or zone.left_lane:
            self._saturation.update(zone, queues.lanes)
        self._flow += (len(zone.left_lane) - self._flow * signal.period) / FLOW_MEMORY
        if not (zone.vehicles or expected or queues.calls or zone.unseen):
            return _rest(signal, now)
        lanes, numbers = self._observed(zone)
        self._add_expected(lanes, expected, now)
        self._add_unseen(lanes, zone)
        lanes += [
            self._pedestrians(crossing, now) for crossing in range(len(self.junction.crossings))
        ]
        if not any(lanes):
            return _rest(signal, now)
        greens, times = self._solve(lanes, self._waiting_inside(zone), signal, now)
        crossings = [NO_TIME] * len(zone.lane)
        for row, lane in zip(accumulate(map(len, lanes), initial=0), numbers, strict=False):
            for number, time in zip(lane, times[row:], strict=False):
                if time >= 0:
                    crossings[number] = now + time
        return Schedule(greens, crossings=crossings)

    def _solve(
        self, lanes: list[list[Row]], waiting: list[float], signal: Sequencer, now: float
    ) -> tuple[list[Green], list[float]]:
        """The greens, and how long from now each row crosses."""
        overrun = self._tables.overrun
        self._solver.set_lanes(self._saturation.headways, waiting)
        _, order, ends, times = self._solver.solve(
            lanes,
            signal.phase,
            signal.green_start - now,
            max(signal.earliest_end - now, 0.0) + overrun[signal.phase],
            SWITCH_COST * self._flow,
        )
        greens = zip(order, ends, strict=True)
        return [Green(phase, now + end - overrun[phase]) for phase, end in greens], times

    def _pedestrians(self, crossing: int, now: float) -> list[Row]:
        """Those who wait at a crossing count as one standing vehicle."""
        since, phases = (
            self._queues.calls.get(crossing),
            self._queues.use.of_crossing[crossing].phases,
        )
        if since is None or not phases:
            return []
        return [(0.0, 1 + (now - since) / PATIENCE, phases, 0, 0.0, 0.0, 0.0, 0.0)]

    def _waiting_inside(self, zone: ZoneObservation) -> list[float]:
        """How many vehicles from each lane wait for a gap."""
        waiting = [0.0] * len(self._tables.room)
        for number, speed in zip(zone.inside_movement, zone.inside_speed, strict=True):
            movement = self.junction.movements[number]
            if speed < WAITS_INSIDE and zone.state[movement.signal] in "gs":
                waiting[movement.lane] += 1
        return waiting

    def _observed(self, zone: ZoneObservation) -> tuple[list[list[Row]], list[list[int]]]:
        """The rows of each lane, and which observed vehicle each is."""
        queues, junction, signals = self._queues, self.junction, self.settings.signals
        acceleration = EFFECTIVE_ACCELERATION * self.settings.drivers.acceleration
        braking = 2 * self.settings.drivers.deceleration
        lanes: list[list[Row]] = [[] for _ in queues.lanes]
        for lane, queue in enumerate(queues.lanes):
            if not queue:
                continue
            rows, limit, ahead = lanes[lane], junction.lanes[lane].speed, 0.0
            front = queues.fronts.get(lane)
            for number in queue:
                phases, yielding, turns = queues.service(zone, lane, number)
                if not phases or (zone.full_exits and self._blocked(zone, lane, number)):
                    break
                distance, speed = zone.distance[number], zone.speed[number]
                ahead = arrival = max(ahead, travel_time(distance, speed, limit, acceleration))
                known = zone.movement[number] >= 0
                weight = 1.0 if known else queues.use.crossing_share[zone.lane[number]]
                if front:
                    weight = max(weight, speed < 1) * (1 + (zone.stamp - front.since) / PATIENCE)
                    phases = phases if rows else front.phases
                if number in zone.buses:
                    weight *= signals.bus_weight
                lost, stop_cost = (
                    signals.lost_time + WARY,
                    signals.stop_cost * min(1, speed / limit),
                )
                if zone.planned_crossing[number] != NO_TIME and speed > 2:
                    lost, stop_cost = CAV_LOST, CAV_STOP * stop_cost
                # One who can no longer stop needs no more green; any other needs some.
                slack = (
                    arrival
                    if distance * braking < speed * speed
                    else min(YELLOW_USED, arrival - 0.01)
                )
                rows.append((arrival, weight, phases, yielding, lost, slack, stop_cost, turns))
        return lanes, [queue[: len(rows)] for queue, rows in zip(queues.lanes, lanes, strict=True)]

    def _blocked(self, zone: ZoneObservation, lane: int, number: int) -> bool:
        """Whether the vehicle is, or is likely to be, bound for a full link."""
        movement = zone.movement[number]
        if movement >= 0:
            return self.junction.movements[movement].exit in zone.full_exits
        return self._queues.use.share_into(lane, zone.full_exits) > 0.5

    def _add_unseen(self, lanes: list[list[Row]], zone: ZoneObservation) -> None:
        """Somebody whom the sensors have missed may stand in a lane that looks empty.

        `signals.max_red` will force a green for that, so a gap in the traffic is sought first.
        """
        for lane, (rows, chance) in enumerate(zip(lanes, zone.unseen, strict=False)):
            phases, yielding, turns = self._queues.use.of_lane[lane]
            if rows or not (phases and chance):
                continue
            served = max(time for phase, time in self._shown_at.items() if phases >> phase & 1)
            used = (zone.stamp - served) / self.settings.signals.max_red
            if chance >= WORTH_A_GREEN or used >= RECALL_FROM:
                weight = chance + RECALL_WEIGHT * max(used - RECALL_FROM, 0.0)
                rows.append((0.0, weight, phases, yielding, 0.0, 0.0, 0.0, turns))

    def _add_expected(self, lanes: list[list[Row]], expected: list[Arrival], now: float) -> None:
        use, signals = self._queues.use, self.settings.signals
        for turn, (time, choices) in enumerate(expected):
            lane = choices[turn % len(choices)]
            phases, yielding, turns = use.of_lane[lane]
            if phases:
                rows, lost = lanes[lane], signals.lost_time + WARY
                arrival = max(time - now, rows[-1][0] if rows else 0.0)
                weight = EXPECTED_WEIGHT * use.crossing_share[lane]
                rows.append(
                    (arrival, weight, phases, yielding, lost, YELLOW_USED, signals.stop_cost, turns)
                )


def _rest(signal: Sequencer, now: float) -> Schedule:
    return Schedule([Green(signal.phase, now + signal.period)])
