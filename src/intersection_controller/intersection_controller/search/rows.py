"""Turns what is sensed and announced into the rows that the search works on."""

from hier_common.messages.signals import NO_TIME, ZoneObservation
from hier_common.roadmap import Junction
from hier_common.settings import Settings
from intersection_controller.base import Arrival
from intersection_controller.estimation.priority import Claim, claims
from intersection_controller.estimation.queues import Queues
from intersection_controller.estimation.travel import travel_time
from intersection_controller.search.solver import Row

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


class Rows:
    """One junction's: a list for each stop-line lane, and then one for each crossing."""

    def __init__(self, junction: Junction, settings: Settings, queues: Queues) -> None:
        self._junction, self._signals, self._queues = junction, settings.signals, queues
        self._acceleration = EFFECTIVE_ACCELERATION * settings.drivers.acceleration
        self._braking = 2 * settings.drivers.deceleration
        self._lost = settings.signals.lost_time + WARY
        self._shown_at: dict[int, float] = {}  # when each phase was last green
        self._claims: dict[int, Claim] = {}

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
        observed = [*map(len, lanes)]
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
        rows: list[Row] = []
        for number in queues.lanes[lane]:
            movement = zone.movement[number]
            phases, yielding, turns = use.of_movement[movement] if movement >= 0 else unknown
            if not phases or (zone.full_exits and self._blocked(zone, lane, number)):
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
        """Those who wait at a crossing count as one standing vehicle."""
        since, phases = (
            self._queues.calls.get(crossing),
            self._queues.use.of_crossing[crossing].phases,
        )
        if since is None or not phases:
            return []
        return [(0.0, 1 + (now - since) / PATIENCE, phases, 0, 0.0, 0.0, 0.0, 0.0)]

    def _blocked(self, zone: ZoneObservation, lane: int, number: int) -> bool:
        """Whether the vehicle is, or is likely to be, bound for a full link."""
        movement = zone.movement[number]
        if movement >= 0:
            return self._junction.movements[movement].exit in zone.full_exits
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
            used = (zone.stamp - served) / self._signals.max_red
            if chance >= WORTH_A_GREEN or used >= RECALL_FROM:
                weight = chance + RECALL_WEIGHT * max(used - RECALL_FROM, 0.0)
                rows.append((0.0, weight, phases, yielding, 0.0, 0.0, 0.0, turns))

    def _add_expected(self, lanes: list[list[Row]], expected: list[Arrival], now: float) -> None:
        use, signals = self._queues.use, self._signals
        services = use.of_lane
        for turn, (time, choices) in enumerate(expected):
            lane = choices[turn % len(choices)]
            phases, yielding, turns = services[lane]
            if phases:
                rows, lost = lanes[lane], self._lost
                arrival = max(time - now, rows[-1][0] if rows else 0.0)
                weight = EXPECTED_WEIGHT * use.crossing_share[lane]
                rows.append(
                    (arrival, weight, phases, yielding, lost, YELLOW_USED, signals.stop_cost, turns)
                )
