"""Turns what is sensed and announced into the rows that the search works on."""

from hier_common.messages.signals import NO_TIME, ZoneObservation
from hier_common.roadmap import Junction
from hier_common.settings import Settings
from intersection_controller.base import Arrival
from intersection_controller.estimation.priority import Claim, claims
from intersection_controller.estimation.queues import Queues
from intersection_controller.estimation.travel import travel_time
from intersection_controller.rules.unseen import longest_red
from intersection_controller.search.downstream import Downstream
from intersection_controller.search.solver import Row

EFFECTIVE_ACCELERATION = 0.7  # of the greatest, on average, up to the speed limit
WARY = 1.0  # s; a driver who sees red this long before the line has already braked
CAV_LOST = 0.5  # s
CAV_STOP = 0.5  # of the cost of a stop: a commanded CAV slows down early instead
YELLOW_USED = 1.0  # s of the yellow in which vehicles still cross
EXPECTED_WEIGHT = 0.5  # of a vehicle that only a neighbour has seen
PATIENCE = 90.0  # s of waiting at the front that double a vehicle's weight
WORTH_A_GREEN = 0.15  # vehicles that are likely to wait unseen in a lane
NEXT_WALKER = 30.0  # s; a button does not tell how many wait, but more keep coming
SEEKS_A_GAP = 60.0  # s before a recall is forced
RECALL_WEIGHT = 0.3  # vehicles, that it weighs by then
WAITS_INSIDE = 2.0  # m/s; a slower vehicle under a yielding green is waiting for a gap


class Rows:
    """One junction's: a list for each stop-line lane, and then one for each crossing."""

    def __init__(self, junction: Junction, settings: Settings, queues: Queues) -> None:
        self._junction, self._signals, self._queues = junction, settings.signals, queues
        self._acceleration = EFFECTIVE_ACCELERATION * settings.drivers.acceleration
        self._braking = 2 * settings.drivers.deceleration
        self._lost = settings.signals.lost_time + WARY
        self._shown_at: dict[int, float] = {}  # when each phase was last green
        self._claims: dict[int, Claim] = {}
        self.downstream = Downstream(junction, queues.use)

    def note_green(self, phase: int, now: float) -> None:
        """Call at every decision at which somebody may be unseen."""
        self._shown_at = self._shown_at or dict.fromkeys(range(len(self._junction.phases)), now)
        self._shown_at[phase] = now

    def of(
        self, zone: ZoneObservation, expected: list[Arrival]
    ) -> tuple[list[list[Row]], list[int]]:
        """The rows, and how many of each queue's vehicles they begin with."""
        queues, asked = self._queues.lanes, zone.buses or zone.priority_lane
        self._claims = claims(zone, self._junction, self._signals) if asked else {}
        lanes = [self._observed(zone, lane) if queue else [] for lane, queue in enumerate(queues)]
        self.downstream.adjust(lanes, queues, zone)
        observed = [*map(min, map(len, lanes), map(len, queues))]
        if expected:
            self._add_expected(lanes, expected, zone.stamp)
        if zone.unseen:
            self._add_unseen(lanes, zone)
        for crossing in range(len(self._junction.crossings)):
            lanes.append(self._pedestrians(crossing, zone.stamp))
        return lanes, observed

    def waiting_inside(self, zone: ZoneObservation) -> list[float]:
        """How many vehicles from each lane wait for a gap."""
        waiting = [0.0] * self._junction.stop_lanes
        for number, speed in enumerate(zone.inside_speed):
            if speed < WAITS_INSIDE:
                movement = self._junction.movements[zone.inside_movement[number]]
                waiting[movement.lane] += zone.state[movement.signal] in "gs"
        return waiting

    def _observed(self, zone: ZoneObservation, lane: int) -> list[Row]:
        """Up to the first vehicle that no green would move."""
        queues, signals, use = self._queues, self._signals, self._queues.use
        limit, front, arrival = self._junction.lanes[lane].speed, queues.fronts.get(lane), 0.0
        unknown = use.of_lane[lane]
        if front and front.retry > zone.stamp:
            arrival = front.retry - zone.stamp
        rows: list[Row] = []
        for number in queues.lanes[lane]:
            movement = zone.movement[number]
            phases, yielding, turns = use.of_movement[movement] if movement >= 0 else unknown
            if not phases:
                break
            distance, speed = zone.distance[number], zone.speed[number]
            arrival = max(arrival, travel_time(distance, speed, limit, self._acceleration))
            weight = 1.0 if movement >= 0 else use.crossing_share[zone.lane[number]]
            claim = self._claims.get(number)
            if front and not (claim and claim.ready):  # a bus at its stop waits for no green
                weight = (1.0 if speed < 1 else weight) * (
                    1 + (zone.stamp - front.since) / PATIENCE
                )
                phases = phases if rows else front.phases
            if claim:
                weight, arrival = weight * claim.weight, max(arrival, claim.ready)
            lost, stop_cost = (
                self._lost,
                signals.stop_cost * (speed / limit if speed < limit else 1),
            )
            if speed > 2 and zone.planned_crossing[number] != NO_TIME:
                lost, stop_cost = CAV_LOST, CAV_STOP * stop_cost
            # One who can no longer stop needs no more green; any other needs some.
            cannot_stop = distance * self._braking < speed * speed
            slack = arrival if cannot_stop else min(YELLOW_USED, arrival - 0.01)
            rows.append((arrival, weight, phases, yielding, lost, slack, stop_cost, turns))
        return rows

    def _pedestrians(self, crossing: int, now: float) -> list[Row]:
        """Those who wait at a crossing count as standing vehicles."""
        since, phases = (
            self._queues.calls.get(crossing),
            self._queues.use.of_crossing[crossing].phases,
        )
        if since is None or not phases:
            return []
        return [(0.0, 1 + (now - since) / NEXT_WALKER, phases, 0, 0.0, 0.0, 0.0, 0.0)]

    def _add_unseen(self, lanes: list[list[Row]], zone: ZoneObservation) -> None:
        """Somebody whom the sensors have missed may stand in a lane that looks empty.

        The rules will force a green for that, so a gap in the traffic is sought first.
        """
        for lane, (rows, chance) in enumerate(zip(lanes, zone.unseen, strict=False)):
            phases, yielding, turns = self._queues.use.of_lane[lane]
            if rows or not (phases and chance):
                continue
            served = max(time for phase, time in self._shown_at.items() if phases >> phase & 1)
            limit = longest_red(chance, self._signals)
            overdue = 1 - (served + limit - zone.stamp) / min(SEEKS_A_GAP, limit / 2)
            if chance >= WORTH_A_GREEN or overdue >= 0:
                weight = chance + RECALL_WEIGHT * max(overdue, 0.0)
                rows.append((0.0, weight, phases, yielding, 0.0, 0.0, 0.0, turns))

    def _add_expected(self, lanes: list[list[Row]], expected: list[Arrival], now: float) -> None:
        use, signals = self._queues.use, self._signals
        services = use.of_lane
        for turn, (time, choices) in enumerate(expected):
            lane = choices[turn % len(choices)]
            phases, yielding, turns = services[lane]
            if phases and lane not in self.downstream.blocked:
                rows, lost = lanes[lane], self._lost
                arrival = max(time - now, rows[-1][0] if rows else 0.0)
                weight = EXPECTED_WEIGHT * use.crossing_share[lane]
                rows.append(
                    (arrival, weight, phases, yielding, lost, YELLOW_USED, signals.stop_cost, turns)
                )
