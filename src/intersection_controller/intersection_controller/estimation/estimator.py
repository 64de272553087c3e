"""Turns what real sensors report into an observation like that of exact ones.

So a controller runs unchanged on noisy tracks, on loops, or on announcements alone.
"""

from dataclasses import replace

from hier_common.messages.signals import ENDS_HERE, ZoneObservation
from hier_common.messages.zone_rows import CAR_LENGTH, Body, bodies, with_vehicles
from hier_common.roadmap import Junction
from hier_common.sequencer import round_up
from hier_common.settings import Settings
from intersection_controller.estimation.flow_history import USUAL_FLOW, FlowHistory
from intersection_controller.estimation.sensor_health import SensorHealth
from intersection_controller.estimation.track_filter import TrackFilter
from intersection_controller.estimation.turn_guess import TurnGuess
from intersection_controller.estimation.virtual_queues import VirtualQueues
from intersection_controller.rules.unseen import CONCEIVABLE, LIKELY, POSSIBLE

ENTRY = 80.0  # m from the line, where vehicles enter a lane that is served by its usual flow
STANDS_ON_LOOP = 3.0  # s
COUNTED_BY = 20.0  # m past an advance loop, by when it has counted a CAV
SHORTEST_PULSE = 0.2  # s
MOST_FLOW = 0.2  # vehicles a second that are assumed in a lane with no sensor
GIVING_WAY = 1.0  # m/s; one who is slower inside the junction holds up the lane behind
UNUSED = 0.25  # of the flow that is assumed, on an approach that has never had a vehicle
LEAST_CAV_SHARE = 0.05


class Estimator:
    """One junction's. Call `estimate` at every decision."""

    def __init__(self, junction: Junction, settings: Settings, now: float) -> None:
        self._junction = junction
        self._sensors = settings.sensors
        self._cav_share = max(settings.demand.cav_share, LEAST_CAV_SHARE)
        self._period = settings.decision_period
        self._latency = round_up(settings.sensors.latency, self._period)
        self.health = SensorHealth(
            junction, now + self._latency, self._period, settings.sensors.miss
        )
        self._history = FlowHistory(junction, self._period)
        self._filter = TrackFilter(settings)
        self._queues = VirtualQueues(junction, settings)
        self._turns = TurnGuess(junction)
        self._advance_loops = [  # by stop-line lane
            [
                number
                for number, loop in enumerate(junction.loops)
                if loop.distance and lane in junction.lanes[loop.lane].targets
            ]
            for lane in range(junction.stop_lanes)
        ]
        self._on_loop_since: dict[int, float] = {}
        self._closed_since = [now] * junction.stop_lanes
        self._heard: dict[str, Body] = {}

    def estimate(self, zone: ZoneObservation) -> ZoneObservation:
        """The observation for the controller and the rules."""
        tracks, heard = self._split(zone)
        for number, lane in enumerate(self._queues.lanes):
            lane.is_open = self._turns.is_open(number, zone.state)
            if lane.is_open:
                self._closed_since[number], lane.has_lost_one = zone.stamp, False
        if self._sensors.kind == "connected":
            return self._from_announcements(zone, heard)
        self.health.update(zone, [lane.is_open for lane in self._queues.lanes], tracks, heard)
        if self._sensors.kind == "loops":
            return self._from_loops(zone, heard)
        return self._from_tracks(zone, tracks, heard)

    def _split(self, zone: ZoneObservation) -> tuple[dict[str, Body], dict[str, Body]]:
        """The sensors' tracks, and the CAVs that only their announcements locate."""
        tracks, heard = bodies(zone), {}
        for number, age in zip(zone.by_radio, zone.radio_age, strict=True):
            body = tracks.pop(zone.vehicles[number], None)
            if body and body.lane < self._junction.stop_lanes:
                distance = max(body.distance - body.speed * age, 0.0)
                heard[zone.vehicles[number]] = body._replace(distance=distance)
        return tracks, heard

    def _from_tracks(
        self, zone: ZoneObservation, tracks: dict[str, Body], heard: dict[str, Body]
    ) -> ZoneObservation:
        junction, queues = self._junction, self._queues
        crossings = [junction.movements[m].lane for m in zone.left_movement if m >= 0]
        self._history.count(crossings)
        vehicles = self._filter.update(tracks) | heard
        dead = [
            lane for lane in (*self.health.dead, *self.health.blind) if lane < junction.stop_lanes
        ]
        if dead or any(lane.vehicles for lane in queues.lanes):
            for number, speed in zip(zone.inside_movement, zone.inside_speed, strict=True):
                if speed < GIVING_WAY and junction.movements[number].lane in dead:
                    queues.hold(junction.movements[number].lane)
            self._serve_by_flow(dead, crossings)
            vehicles |= queues.bodies()
        left = list(zip(zone.left_lane, zone.left_movement, strict=True))
        for lane in self._filter.ghosts:
            if (lane, ENDS_HERE) in left:
                left.remove((lane, ENDS_HERE))
        return self._observation(zone, vehicles, left)

    def _serve_by_flow(self, dead: list[int], crossings: list[int]) -> None:
        """The camera over the junction still counts who crosses from a dead approach."""
        queues = self._queues
        for number, lane in enumerate(queues.lanes):
            if number in dead:
                queues.arrive_by_flow(number, ENTRY, self._history.stand_in_flow(number))
            else:
                lane.vehicles.clear()
        queues.drive()
        for number in crossings:
            if number in dead:
                queues.keep_coming(number)

    def _from_loops(self, zone: ZoneObservation, heard: dict[str, Body]) -> ZoneObservation:
        junction, health, queues, now = self._junction, self.health, self._queues, zone.stamp
        dead = {*health.dead, *health.blind}
        failed = health.stuck | {n for n, loop in enumerate(junction.loops) if loop.lane in dead}
        counted = [number for number in zone.loop_pulses if number < junction.stop_lanes]
        self._history.count(counted, blind=failed)

        for number, lane in enumerate(queues.lanes):
            lane.occupied = None if number in failed else number in zone.occupied_loops
        crossings = queues.drive() + counted
        for number in counted:
            queues.leave(number, now)
        self._history.balance(self._count_in(zone), counted)
        self._add_uncounted(zone, failed)
        queues.announce({name: body for name, body in heard.items() if self._is_counted(body)})
        queues.settle(now)
        left = [(lane, self._turns.guess(lane, zone.state)) for lane in crossings]
        return self._observation(zone, heard | dict(queues.bodies()), left)

    def _count_in(self, zone: ZoneObservation) -> list[int]:
        """A vehicle for each pulse of an advance loop. Returns their lanes."""
        junction, history, queues, entered = self._junction, self._history, self._queues, []
        for number, seconds in zip(zone.loop_pulses, zone.pulse_length, strict=True):
            if (loop := junction.loops[number]).distance:
                lane = self._turns.lane_from(loop.lane, history.flow)
                speed = (loop.length + CAR_LENGTH) / max(seconds, SHORTEST_PULSE)
                driven = CAR_LENGTH + speed * (self._latency + self._period / 2)
                queues.arrive(lane, max(loop.distance - driven, 2.0), speed, counted=True)
                entered.append(lane)
        return entered

    def _add_uncounted(self, zone: ZoneObservation, failed: set[int]) -> None:
        junction, history, queues = self._junction, self._history, self._queues
        still_on = set(zone.occupied_loops).difference(zone.loop_pulses, failed)
        self._on_loop_since = {n: self._on_loop_since.get(n, zone.stamp) for n in sorted(still_on)}
        for number, since in self._on_loop_since.items():
            if (loop := junction.loops[number]).distance and zone.stamp >= since + STANDS_ON_LOOP:
                lane = max(junction.lanes[loop.lane].targets, key=history.flow.__getitem__)
                queues.reach_back(lane, loop.distance)
        for lane, loops in enumerate(self._advance_loops):
            if not failed.isdisjoint(loops or [lane]):
                queues.arrive_by_flow(lane, ENTRY, history.stand_in_flow(lane))
            else:
                queues.arrive_by_flow(lane, ENTRY / 2, history.uncounted_flow(lane))

    def _is_counted(self, cav: Body) -> bool:
        """Whether a CAV is past the advance loop, and so one of the modelled vehicles."""
        loops = (self._junction.loops[n].distance for n in self._advance_loops[cav.lane])
        return cav.distance < max(max(loops, default=0.0) - COUNTED_BY, COUNTED_BY)

    def _from_announcements(self, zone: ZoneObservation, heard: dict[str, Body]) -> ZoneObservation:
        """The human drivers' flow follows from the CAVs' own, and their share of the traffic."""
        history, queues, before, self._heard = self._history, self._queues, self._heard, heard
        gone = (body for name, body in before.items() if name not in heard)
        crossed = [body for body in gone if body.distance < COUNTED_BY]
        history.count([body.lane for body in crossed])
        humans_per_cav = (1 - self._cav_share) / self._cav_share
        any_cav = any(map(history.is_used, range(len(queues.lanes))))
        for lane, flow in enumerate(history.flow):
            humans = flow * humans_per_cav if any_cav else 2 * USUAL_FLOW
            queues.arrive_by_flow(lane, ENTRY, min(max(humans, USUAL_FLOW / 2), MOST_FLOW))
        names = set(heard)
        for each in queues.lanes:
            each.vehicles = [car for car in each.vehicles if not car.announced or car.name in names]
        left = [(lane, self._turns.guess(lane, zone.state)) for lane in queues.drive()]
        near = {name: cav for name, cav in heard.items() if cav.distance < ENTRY or cav.speed < 1}
        queues.announce(near)
        left += [(body.lane, body.movement) for body in crossed]
        return self._observation(zone, heard | dict(queues.bodies()), left)

    def _observation(
        self, zone: ZoneObservation, vehicles: dict[str, Body], left: list[tuple[int, int]]
    ) -> ZoneObservation:
        unseen = [0.0] * len(self._junction.lanes)
        missed_per_seen = self._sensors.miss / max(1 - self._sensors.miss, 0.05)
        for lane, since in enumerate(self._closed_since):
            flow = self._history.flow[lane] * (1.0 if self._history.is_used(lane) else UNUSED)
            unseen[lane] = missed_per_seen * flow * (zone.stamp - since)
            unseen[lane] += self._doubt(lane)
        return replace(
            with_vehicles(zone, vehicles),
            left_lane=[lane for lane, _ in left],
            left_movement=[movement for _, movement in left],
            unseen=unseen,
        )

    def _doubt(self, lane: int) -> float:
        """Beside misses: a sensor can go blind, and a driver can stop short of a loop."""
        health, lanes = self.health, self._junction.lanes
        failed = (*health.dead, *health.blind, *(health.stuck_lanes if health.stuck else ()))
        if (
            self._sensors.kind == "connected"
            or self._queues.lanes[lane].has_lost_one
            or lanes[lane].edge in health.silent
            or any(lane in lanes[number].targets for number in failed)
        ):
            return LIKELY
        return POSSIBLE if self._history.is_used(lane) else CONCEIVABLE
