"""Gives CAVs at a red light times to cross, between those who have the right of way.

A grant begins as a forecast, to which the CAV plans. Shortly before its time it is made firm, if
nobody could then be in the way even at worst. A firm grant stays booked whatever follows, since
the CAV may never hear that it was withdrawn.
"""

from dataclasses import dataclass, field
from math import inf, sqrt

from hier_common.errors import RunError
from hier_common.messages.signals import SignalPlan, ZoneObservation
from hier_common.messages.zone_rows import bodies, with_vehicles
from hier_common.roadmap import Junction, RoadMap
from hier_common.sequencer import TICK, Sequencer
from hier_common.settings import Settings
from hier_common.shared_areas import SharedAreas
from intersection_controller.grants.bookings import (
    BRISKLY,
    GENTLY,
    Booking,
    Timetable,
    time_to_cover,
)
from intersection_controller.grants.order import Request, order_class
from intersection_controller.grants.priority_traffic import Lights, PriorityTraffic

EARLY, LATE = 0.2, 0.9  # s by which a CAV may be before and after its time
FIRM_WITHIN = 4.0  # s of its time
LAST_CALL = 2.0  # s before its time; a grant that is not firm by then makes a CAV brake
LONGEST_WAIT = 15.0  # s; no grant is planned for later than that after a CAV could come
PATIENCE = 5.0  # s of delay, beyond which a CAV asks for a green as well
HEADWAY = 1.3  # s between two in a lane
STOPS_AT = 4.0  # m/s²; a CAV that needs more may go on at a yellow
SLOW = 3.0  # m/s


@dataclass(slots=True)
class _Round:
    """What one decision knows, and has booked so far."""

    zone: ZoneObservation
    lights: Lights
    likely: list[Booking] = field(default_factory=list)
    worst: list[Booking] = field(default_factory=list)
    cavs: list[Booking] = field(default_factory=list)  # and all who are inside
    times: dict[int, float] = field(default_factory=dict)  # at the line, by place in the zone


class Scheduler:
    """One junction's."""

    def __init__(self, roadmap: RoadMap, junction: Junction, settings: Settings) -> None:
        self._junction, self._order = junction, order_class(settings)(junction, settings)
        self._timetable = Timetable(junction, SharedAreas(roadmap, junction))
        self._traffic = PriorityTraffic(roadmap, junction, settings)
        self._radio = max(settings.sim.step, settings.v2x.latency)
        self._firm: dict[str, Booking] = {}
        self._due: dict[str, float] = {}
        self._lengths: dict[str, float] = {}
        self._need_no_green: set[str] = set()

    def needing_green(self, zone: ZoneObservation) -> ZoneObservation:
        """The zone as the signal's controller is to see it."""
        if self._need_no_green.isdisjoint(zone.vehicles):
            return zone
        rest = {v: body for v, body in bodies(zone).items() if v not in self._need_no_green}
        return with_vehicles(zone, rest)

    def grant(self, zone: ZoneObservation, signal: Sequencer, plan: SignalPlan) -> None:
        """Add this decision's grants to its plan."""
        self._need_no_green = set()
        self._remember(zone)
        if not zone.request_vehicles or zone.emergency:
            return
        this = _Round(zone, Lights(self._junction, signal, plan))
        this.cavs = self._traffic.inside(zone, self._lengths) + list(self._firm.values())
        waiting = self._sort_out(this)
        for number, request in list(waiting.items()):
            if booking := self._firm.get(request.vehicle):
                this.times[number] = booking.start + EARLY
                del waiting[number]
                if self._is_safe(this, booking, spare=0.0):
                    self._issue(plan, request, booking, firm=True)
        numbers = {request: number for number, request in waiting.items()}
        order = self._order.order(zone.stamp, list(numbers))
        if not (isinstance(order, list) and all(request in list(numbers) for request in order)):
            name = type(self._order).__name__
            raise RunError(f"cav.crossing_order: {name} must return a list of its requests")
        chosen = {numbers[request]: request for request in order}
        for number in chosen:
            self._serve(this, plan, number, chosen)

    def _remember(self, zone: ZoneObservation) -> None:
        """A firm grant lapses once it is used, has run out, or cannot be reached."""
        numbers = {vehicle: number for number, vehicle in enumerate(zone.vehicles)}
        inside = {v: self._lengths[v] for v in zone.inside_vehicles if v in self._lengths}
        self._lengths = dict(zip(zone.vehicles, zone.length, strict=False)) | inside
        self._due = {vehicle: due for vehicle, due in self._due.items() if vehicle in numbers}
        self._firm = {
            vehicle: booking
            for vehicle, booking in self._firm.items()
            if vehicle in numbers and self._soonest(zone, numbers[vehicle]) <= booking.end
        }

    def _soonest(self, zone: ZoneObservation, number: int) -> float:
        limit = self._junction.lanes[zone.lane[number]].speed
        return zone.stamp + time_to_cover(zone.distance[number], zone.speed[number], BRISKLY, limit)

    def _sort_out(self, this: _Round) -> dict[int, Request]:
        """Book those who go by the lights, and return the requests of the others."""
        zone, waiting = this.zone, {}
        asked = dict(zip(zone.request_vehicles, zone.request_time, strict=True))
        for number in sorted(range(len(zone.vehicles)), key=zone.distance.__getitem__):
            vehicle, movement = zone.vehicles[number], zone.movement[number]
            soonest = self._soonest(zone, number)
            if vehicle not in asked or movement < 0:
                likely, worst = self._traffic.driver(zone, number, this.lights)
                this.likely += likely
                this.worst += worst
                continue
            earliest = max(asked[vehicle], soonest)
            due = self._due[vehicle] = min(self._due.get(vehicle, inf), earliest)
            signal = self._junction.movements[movement].signal
            opens = this.lights.certain[signal]
            too_fast = zone.speed[number] ** 2 > 2 * STOPS_AT * zone.distance[number]
            if zone.state[signal] == "y" and too_fast and vehicle not in self._firm:
                opens = zone.stamp
            if opens < inf and (vehicle not in self._firm or opens <= earliest):
                time = max(earliest, opens, self._after_leader(this, number, default=earliest))
                booking = self._booking(zone, number, time, earliest)
                this.cavs.append(booking._replace(start=max(soonest, opens), top_speed=inf))
                this.times[number] = time
            else:
                waiting[number] = Request(
                    vehicle, movement, zone.distance[number], zone.speed[number], earliest, due
                )
        return waiting

    def _leader(self, zone: ZoneObservation, number: int) -> int | None:
        """The last who must pass the CAV's stop line before it."""
        line, lanes = self._junction.movements[zone.movement[number]].lane, self._junction.lanes
        ahead = [
            other
            for other, lane in enumerate(zone.lane)
            if zone.distance[other] < zone.distance[number]
            and (lane == zone.lane[number] or lanes[lane].targets == (line,))
        ]
        return max(ahead, key=zone.distance.__getitem__, default=None)

    def _after_leader(self, this: _Round, number: int, default: float = inf) -> float:
        """When it can follow over the line; `default` behind one who has no time."""
        leader = self._leader(this.zone, number)
        return -inf if leader is None else this.times.get(leader, default) + HEADWAY

    def _serve(
        self, this: _Round, plan: SignalPlan, number: int, chosen: dict[int, Request]
    ) -> None:
        """Those ahead in its lane first, whatever the order says."""
        if number in this.times:
            return
        zone, request = this.zone, chosen[number]
        if (leader := self._leader(zone, number)) is not None and leader in chosen:
            self._serve(this, plan, leader, chosen)
        this.times[number] = inf
        if not (booking := self._first_free(this, number, request)):
            return
        time = this.times[number] = booking.start + EARLY
        this.cavs.append(booking)
        line = self._junction.movements[request.movement].lane
        in_its_lane = line in self._junction.lanes[zone.lane[number]].targets
        near = time - zone.stamp <= FIRM_WITHIN + TICK
        if firm := near and in_its_lane and self._is_safe(this, booking):
            self._firm[request.vehicle] = booking
        self._issue(plan, request, booking, firm)

    def _first_free(self, this: _Round, number: int, request: Request) -> Booking | None:
        zone, movement = this.zone, self._junction.movements[request.movement]
        if request.movement in self._traffic.unwatched or movement.exit in zone.full_exits:
            return None
        earliest = request.earliest
        if request.speed < SLOW:  # it sets off only once it has heard
            moving_off = time_to_cover(request.distance, request.speed, GENTLY, movement.speed)
            earliest = max(earliest, zone.stamp + self._radio + moving_off)
        time = max(earliest, self._after_leader(this, number))
        while time <= min(earliest + LONGEST_WAIT, this.lights.likely[movement.signal] + TICK):
            booking = self._booking(zone, number, time, earliest)
            wait = self._timetable.wait(booking, this.likely + this.cavs)
            if wait <= TICK:
                return booking if self._could_become_firm(this, booking) else None
            time += wait + 0.05
        return None

    def _booking(self, zone: ZoneObservation, number: int, time: float, earliest: float) -> Booking:
        """One that must lose time reaches the line more slowly."""
        distance, movement = zone.distance[number], zone.movement[number]
        limit = self._junction.movements[movement].speed
        speed = min(limit, sqrt(zone.speed[number] ** 2 + 2 * GENTLY * distance))
        top = sqrt(zone.speed[number] ** 2 + 2 * BRISKLY * distance)
        if time > earliest + TICK:
            speed = min(speed, distance / (time - zone.stamp))
        return Booking(movement, time - EARLY, time + LATE, speed, zone.length[number], top)

    def _could_become_firm(self, this: _Round, booking: Booking) -> bool:
        """Whether the sensors see far enough along the roads that have green, and no one walks."""
        then = max(booking.start - LAST_CALL, this.zone.stamp)
        unseen = self._traffic.unseen(then, this.lights.certain)
        return not (self._timetable.wait(booking, unseen) or self._meets_people(this, booking))

    def _is_safe(self, this: _Round, booking: Booking, spare: float = 0.5) -> bool:
        unseen = self._traffic.unseen(this.zone.stamp, this.lights.soonest)
        meets = self._timetable.wait(booking, this.worst, spare)
        meets = meets or self._timetable.wait(booking, unseen, 0.0)
        return not (meets or self._meets_people(this, booking))

    def _meets_people(self, this: _Round, booking: Booking) -> bool:
        movement = self._junction.movements[booking.movement]
        way = movement.length + booking.length
        clear = booking.end + time_to_cover(way, booking.speed, GENTLY, movement.speed)
        return self._traffic.people_from(this.zone, booking.movement, this.lights) < clear

    def _issue(self, plan: SignalPlan, request: Request, booking: Booking, firm: bool) -> None:
        if firm:
            plan.firm_grants.append(len(plan.grant_vehicles))
        plan.grant_vehicles.append(request.vehicle)
        plan.grant_movement.append(booking.movement)
        plan.grant_start.append(booking.start)
        plan.grant_end.append(booking.end)
        if firm or booking.start - request.due < PATIENCE:
            self._need_no_green.add(request.vehicle)
