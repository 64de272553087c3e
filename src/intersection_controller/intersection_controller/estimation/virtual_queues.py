"""Vehicles that no sensor tracks, driven along their lanes by a car-following model.

Each enters at an advance loop's pulse, or by the lane's usual flow where there is no such loop. It
leaves at the stop line's pulse, or by the model where nothing counts there. A CAV's announcement
gives one of them a name, a place and a speed.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from math import inf, sqrt

from hier_common.messages.zone_rows import CAR_LENGTH, Body
from hier_common.roadmap import Junction
from hier_common.settings import Settings

SPACING = 7.5  # m from front to front in a standing queue
AT_LINE = 1.0  # m short of the line, where a driver stops
REACTION = 1.3  # s, with which a queue leaves at about the usual saturation headway
PACE = 0.95  # of the speed limit
FASTEST = 1.3  # of that, which a loop's measure of speed is believed up to
RUN_UP = 12.0  # m; a CAV may wait this far short of the line with nobody ahead
LATE = 2.0  # s that a vehicle may be overdue at a stop-line loop
LATE_AT_RED = 6.0  # s; drivers roll up to a red light as they please
QUIET = 3.0  # s without a vehicle on a stop-line loop, after which its queue has gone
NEAR = 40.0  # m; a vehicle that the model has farther away is not the one that a sensor reports
FOLLOWERS = (20.0, 38.0)  # m from the line, behind an unexpected vehicle
FOLLOWING_SPEED = 8.0  # m/s
LONGEST_QUEUE = 60  # vehicles


@dataclass(slots=True)
class Virtual:
    """One modelled vehicle."""

    name: str
    distance: float
    speed: float
    announced: Body | None = None
    overdue: float = 0.0  # s at the line, with no sensor to confirm it
    counted: bool = False  # by an advance loop
    pace: float = 1.0  # the speed that it keeps to, as a share of the lane's usual one
    strayed: bool = False  # has been moved to another lane once
    stopping: bool = False  # for a red light


@dataclass(slots=True)
class Lane:
    """One stop-line lane's vehicles, front first, and what is known at its line."""

    limit: float
    beside: list[int]
    vehicles: list[Virtual] = field(default_factory=list)
    is_open: bool = False
    occupied: bool | None = None  # the stop-line loop; None where none works
    busy_at: float = -inf  # when that loop last had a vehicle
    owed: float = 0.0  # of the next arrival by the usual flow
    has_lost_one: bool = False  # in this red, a vehicle has not turned up at the loop


def _is_missing(front: Virtual, lane: Lane, now: float) -> bool:
    """Whether an empty stop-line loop shows that the first vehicle is not there.

    Under a green that has long been unused, it is given no time to be late.
    """
    is_unused = lane.is_open and now >= lane.busy_at + 2 * QUIET
    is_late = front.overdue > (0.0 if is_unused else LATE if lane.is_open else LATE_AT_RED)
    return is_late and not front.announced and now >= lane.busy_at + QUIET


class VirtualQueues:
    """At each decision set `lanes[...]`, call `drive`, and then tell it what was sensed."""

    def __init__(self, junction: Junction, settings: Settings) -> None:
        self._drivers = settings.drivers
        self._period = settings.decision_period
        stops = junction.lanes[: junction.stop_lanes]
        self.lanes = [
            Lane(
                PACE * lane.speed,
                [n for n, s in enumerate(stops) if s.edge == lane.edge and n != i],
            )
            for i, lane in enumerate(stops)
        ]
        self._numbers = count()

    def drive(self) -> list[int]:
        """Move everybody on. Returns the lane of each that crossed with no loop to count it."""
        crossed = []
        for number, lane in enumerate(self.lanes):
            ahead: tuple[float, float] | None = None  # the leader, before it moves
            for car in lane.vehicles:
                ahead, leader = (car.distance, car.speed), ahead
                self._move(lane, car, leader)
            while lane.occupied is None and lane.vehicles and lane.vehicles[0].distance < 0:
                del lane.vehicles[0]
                crossed.append(number)
        return crossed

    def arrive(self, lane: int, distance: float, speed: float = inf, counted: bool = False) -> None:
        """A vehicle has passed this point."""
        queue, limit = self.lanes[lane].vehicles, self.lanes[lane].limit
        speed = min(speed, limit * (FASTEST if counted else 1))
        pace = max(speed / limit, 1.0)
        if len(queue) >= LONGEST_QUEUE:
            return
        if queue:
            distance = max(distance, queue[-1].distance + SPACING)
            speed = min(speed, self._safe(distance - queue[-1].distance - SPACING, queue[-1].speed))
        queue.append(self._new(distance, speed))
        queue[-1].counted, queue[-1].pace = counted, pace

    def arrive_by_flow(self, lane: int, distance: float, flow: float) -> None:
        """Vehicles come evenly, so many a second."""
        self.lanes[lane].owed += flow * self._period
        if self.lanes[lane].owed >= 1:
            self.lanes[lane].owed -= 1
            self.arrive(lane, distance)

    def reach_back(self, lane: int, distance: float) -> None:
        """A vehicle stands at this point, so the queue is at least that long."""
        queue = self.lanes[lane].vehicles
        if not queue or queue[-1].distance < distance - 2 * SPACING:
            last = queue[-1] if queue else self._new(AT_LINE - SPACING, 0.0)
            queue.append(self._new(last.distance + SPACING, last.speed))

    def hold(self, lane: int) -> None:
        """Somebody waits beyond the line, so nobody passes it, and another may well wait behind."""
        own = self.lanes[lane]
        own.is_open = False
        if not (own.vehicles and own.vehicles[0].distance < NEAR):
            own.vehicles.insert(0, self._new(AT_LINE, 0.0))

    def leave(self, lane: int, now: float) -> None:
        """A vehicle has crossed from this lane. It may have come from the one beside it."""
        own = self.lanes[lane]
        own.busy_at = now
        car = self._take_front(own)
        if car is None or not car.counted:
            self.keep_coming(lane)

    def keep_coming(self, lane: int) -> None:
        """Somebody whom nothing had counted has crossed, so the queue may well go on."""
        own = self.lanes[lane]
        if own.is_open and not (own.vehicles and own.vehicles[0].distance < NEAR):
            own.vehicles[:0] = [self._new(distance, FOLLOWING_SPEED) for distance in FOLLOWERS]

    def settle(self, now: float) -> None:
        """Make the front of each lane agree with its stop-line loop."""
        for lane in self.lanes:
            front = lane.vehicles[0] if lane.vehicles else None
            if lane.occupied:
                lane.busy_at = now
                if front is None or front.distance > 2 * SPACING:
                    car = self._take_front(lane) or self._new(AT_LINE, 0.0)
                    car.distance, car.speed = AT_LINE, car.speed * lane.is_open
                    lane.vehicles.insert(0, car)
                elif front.overdue > LATE:  # it is there, and cannot go
                    front.speed = 0.0
            elif lane.occupied is not None and front and _is_missing(front, lane, now):
                self._give_up(lane)

    def announce(self, heard: dict[str, Body]) -> None:
        """Each CAV takes the place of the nearest nameless vehicle. One gone silent is nameless."""
        new = dict(heard)
        for lane in self.lanes:
            for car in lane.vehicles:
                car.announced = new.pop(car.name, None)
                if car.announced:
                    car.distance, car.speed, car.overdue = *car.announced[1:3], 0.0
        for name, body in new.items():
            lane = self.lanes[body.lane]
            nameless = [
                (abs(car.distance - body.distance), other, place)
                for other in (body.lane, *lane.beside)
                for place, car in enumerate(self.lanes[other].vehicles)
                if not car.announced and abs(car.distance - body.distance) < NEAR
            ]
            if nameless and lane.occupied is not None:  # a loop has counted it already
                _, other, place = min(nameless)
                del self.lanes[other].vehicles[place]
            lane.vehicles.append(Virtual(name, body.distance, body.speed, body, counted=True))
        for lane in self.lanes if heard else ():
            lane.vehicles.sort(key=lambda car: car.distance)
            if lane.occupied is None:
                self._fill_ahead(lane)

    def bodies(self) -> Iterator[tuple[str, Body]]:
        """Everybody, as a tracking sensor would report them."""
        for number, lane in enumerate(self.lanes):
            for car in lane.vehicles:
                nameless = Body(number, max(car.distance, 0.0), car.speed, CAR_LENGTH)
                yield car.name, car.announced or nameless

    def _fill_ahead(self, lane: Lane) -> None:
        """A CAV that stands far from the line, or from the vehicle ahead, stands in a queue."""
        filled: list[Virtual] = []
        for car in lane.vehicles:
            place = filled[-1].distance + SPACING if filled else AT_LINE
            while car.announced and car.speed < 0.5 and car.distance > place + RUN_UP:
                filled.append(self._new(place, 0.0))
                place += SPACING
            filled.append(car)
        lane.vehicles = filled

    def _move(self, lane: Lane, car: Virtual, leader: tuple[float, float] | None) -> None:
        drivers, period = self._drivers, self._period
        speed = min(car.speed + 0.8 * drivers.acceleration * period, car.pace * lane.limit)
        if leader:
            speed = min(speed, self._safe(car.distance - leader[0] - SPACING, leader[1]))
            room = car.distance - leader[0] - SPACING + leader[1] * period
            speed = min(speed, max(room, 0.0) / period)
        can_stop = car.speed**2 <= 2 * drivers.deceleration * max(car.distance, AT_LINE)
        car.stopping = not lane.is_open and (can_stop or car.stopping)
        if car.stopping:
            room = max(car.distance - AT_LINE, 0.0)
            speed = min(speed, room / period, sqrt(2 * drivers.deceleration * room) * 0.8)
        car.speed, car.distance = speed, car.distance - speed * period
        if lane.occupied is not None and car.distance <= AT_LINE + 0.5:
            car.distance, car.overdue = max(car.distance, 0.0), car.overdue + period

    def _safe(self, gap: float, leader_speed: float) -> float:
        """Krauss's speed, from which a follower can still stop behind its leader."""
        braking = self._drivers.deceleration
        lag = braking * REACTION
        return max(sqrt(lag**2 + leader_speed**2 + 2 * braking * max(gap, 0.0)) - lag, 0.0)

    def _take_front(self, lane: Lane) -> Virtual | None:
        """The lane's own first vehicle, or else one that a lane beside it cannot account for."""
        others = [self.lanes[number] for number in lane.beside]
        for source in (lane, *(other for other in others if other.occupied is False)):
            for place, car in enumerate(source.vehicles[:2]):
                if car.distance < NEAR and not car.announced:
                    return source.vehicles.pop(place)
        return None

    def _give_up(self, lane: Lane) -> None:
        """The first vehicle is not there. At a red light it may have joined the next lane."""
        car = lane.vehicles.pop(0)
        queues = [self.lanes[n] for n in lane.beside if self.lanes[n].occupied]
        queues = [other for other in queues if not other.is_open]
        if queues and not car.strayed:
            queue = min(queues, key=lambda other: len(other.vehicles)).vehicles
            standing = sum(other.speed < 1 for other in queue)
            car.distance, car.speed = AT_LINE + SPACING * standing, 0.0
            car.overdue, car.strayed = 0.0, True
            queue.insert(standing, car)
        elif car.counted and not lane.is_open:
            lane.has_lost_one = True

    def _new(self, distance: float, speed: float) -> Virtual:
        return Virtual(f"estimated {next(self._numbers)}", distance, speed)
