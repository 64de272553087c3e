"""Turns what real sensors report into an observation like that of exact ones.

So a controller runs unchanged on noisy tracks, on loops, or on announcements alone.
"""

from collections.abc import Iterable
from dataclasses import replace

from hier_common.messages.signals import ENDS_HERE, ZoneObservation
from hier_common.messages.zone_rows import CAR_LENGTH, Body, bodies, with_vehicles
from hier_common.roadmap import RoadMap
from hier_common.sequencer import round_up
from hier_common.settings import Settings
from intersection_controller.estimation.sensor_health import USUAL_FLOW, SensorHealth
from intersection_controller.estimation.track_filter import TrackFilter
from intersection_controller.estimation.turn_guess import TurnGuess
from intersection_controller.estimation.virtual_queues import VirtualQueues

ENTRY = 80.0  # m from the line, where vehicles enter a lane that is served by its usual flow
STANDS_ON_LOOP = 3.0  # s
COUNTED_BY = 20.0  # m past an advance loop, by when it has counted a CAV
SHORTEST_PULSE = 0.2  # s
MOST_FLOW = 0.2  # vehicles a second that are assumed in a lane with no sensor
LEAST_CAV_SHARE = 0.05


class Estimator:
    """One junction's. Call `estimate` at every decision."""

    def __init__(self, index: int, roadmap: RoadMap, settings: Settings, now: float) -> None:
        self._junction = junction = roadmap.junctions[index]
        self._sensors = settings.sensors
        self._cav_share = max(settings.demand.cav_share, LEAST_CAV_SHARE)
        self._period = settings.decision_period
        self._latency = round_up(settings.sensors.latency, self._period)
        roads = (road for j in roadmap.upstream[index] for road in roadmap.junctions[j].exits)
        after_signal = {lane for road in roads if road.junction == index for lane in road.lanes}
        self.health = SensorHealth(junction, after_signal, now)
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
        self._tracked_before: set[int] = set()  # stop-line lanes

    @property
    def stuck_lanes(self) -> list[int]:
        """The zone lanes that have a stuck loop."""
        return sorted({self._junction.loops[loop].lane for loop in self.health.stuck})

    def estimate(self, zone: ZoneObservation, released: Iterable[int]) -> ZoneObservation:
        """`released` has a stop-line lane for each vehicle that a neighbour has just announced."""
        tracks, heard = self._split(zone)
        for number, lane in enumerate(self._queues.lanes):
            lane.is_open = self._turns.is_open(number, zone.state)
            if lane.is_open:
                self._closed_since[number] = zone.stamp
        gone = [body for name, body in self._heard.items() if name not in heard]
        for number in (*released, *(body.lane for body in gone)):
            self.health.of_lane[number].announced += 1
        self._heard = heard
        if self._sensors.kind == "tracks":
            return self._from_tracks(zone, tracks, heard)
        if self._sensors.kind == "loops":
            return self._from_loops(zone, heard)
        return self._from_announcements(zone, heard, gone)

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
        junction, health, queues = self._junction, self.health, self._queues
        crossings = [junction.movements[m].lane for m in zone.left_movement if m >= 0]
        for lane in crossings:
            approach = health.of_lane[lane]
            approach.unseen_crossings += self._tracked_before.isdisjoint(approach.lanes)
        lanes = {body.lane for body in tracks.values()}
        self._tracked_before = {t for lane in lanes for t in junction.lanes[lane].targets}
        health.hear(lanes, zone.stamp)
        health.count(crossings, set(), self._period)
        health.judge(zone.stamp, counts_inside=True)

        vehicles, dead = self._filter.update(tracks) | heard, health.dead_lanes
        if dead or any(lane.vehicles for lane in queues.lanes):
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
                queues.arrive_by_flow(number, ENTRY, self.health.stand_in_flow(number))
            else:
                lane.vehicles.clear()
        queues.drive()
        for number in crossings:
            if number in dead:
                queues.keep_coming(number)

    def _from_loops(self, zone: ZoneObservation, heard: dict[str, Body]) -> ZoneObservation:
        junction, health, queues, now = self._junction, self.health, self._queues, zone.stamp
        reporting = {*zone.loop_pulses, *zone.occupied_loops}
        health.hear({junction.loops[number].lane for number in reporting}, now)
        health.watch_loops(zone, [lane.is_open for lane in queues.lanes], self._period)
        health.judge(now, counts_inside=False)
        dead = set(health.dead_lanes)
        blind = dead | {loop for loop in health.stuck if loop < junction.stop_lanes}
        counted = [number for number in zone.loop_pulses if number < junction.stop_lanes]
        health.count(counted, blind, self._period)

        for number, lane in enumerate(queues.lanes):
            lane.occupied = None if number in blind else number in zone.occupied_loops
        crossings = queues.drive() + counted
        for number in counted:
            queues.leave(number, now)
        health.balance(self._count_in(zone), counted, self._period)
        self._add_uncounted(zone, dead)
        queues.announce({name: body for name, body in heard.items() if self._is_counted(body)})
        queues.settle(now)
        left = [(lane, self._turns.guess(lane, zone.state)) for lane in crossings]
        return self._observation(zone, heard | dict(queues.bodies()), left)

    def _count_in(self, zone: ZoneObservation) -> list[int]:
        """A vehicle for each pulse of an advance loop. Returns their lanes."""
        junction, health, queues, entered = self._junction, self.health, self._queues, []
        for number, seconds in zip(zone.loop_pulses, zone.pulse_length, strict=True):
            if (loop := junction.loops[number]).distance:
                lane = self._turns.lane_from(loop.lane, health.flow)
                speed = (loop.length + CAR_LENGTH) / max(seconds, SHORTEST_PULSE)
                driven = CAR_LENGTH + speed * (self._latency + self._period / 2)
                queues.arrive(lane, max(loop.distance - driven, 2.0), speed, counted=True)
                entered.append(lane)
        return entered

    def _add_uncounted(self, zone: ZoneObservation, dead: set[int]) -> None:
        junction, health, queues = self._junction, self.health, self._queues
        still_on = set(zone.occupied_loops).difference(zone.loop_pulses, health.stuck)
        self._on_loop_since = {n: self._on_loop_since.get(n, zone.stamp) for n in sorted(still_on)}
        for number, since in self._on_loop_since.items():
            if (loop := junction.loops[number]).distance and zone.stamp >= since + STANDS_ON_LOOP:
                lane = max(junction.lanes[loop.lane].targets, key=health.flow.__getitem__)
                queues.reach_back(lane, loop.distance)
        for lane, loops in enumerate(self._advance_loops):
            has_no_loop = not loops and lane in health.stuck
            if lane in dead or has_no_loop or not health.stuck.isdisjoint(loops):
                queues.arrive_by_flow(lane, ENTRY, health.stand_in_flow(lane))
            else:
                queues.arrive_by_flow(lane, ENTRY / 2, health.uncounted_flow(lane))

    def _is_counted(self, cav: Body) -> bool:
        """Whether a CAV is past the advance loop, and so one of the modelled vehicles."""
        loops = (self._junction.loops[n].distance for n in self._advance_loops[cav.lane])
        return cav.distance < max(max(loops, default=0.0) - COUNTED_BY, COUNTED_BY)

    def _from_announcements(
        self, zone: ZoneObservation, heard: dict[str, Body], gone: list[Body]
    ) -> ZoneObservation:
        """The human drivers' flow follows from the CAVs' own, and their share of the traffic."""
        health, queues = self.health, self._queues
        crossed = [body for body in gone if body.distance < COUNTED_BY]
        health.count([body.lane for body in crossed], set(), self._period)
        humans_per_cav = (1 - self._cav_share) / self._cav_share
        any_cav = any(approach.counted for approach in health.approaches)
        for lane, flow in enumerate(health.flow):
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
            unseen[lane] = missed_per_seen * self.health.flow[lane] * (zone.stamp - since)
        return replace(
            with_vehicles(zone, vehicles),
            left_lane=[lane for lane, _ in left],
            left_movement=[movement for _, movement in left],
            unseen=unseen,
        )
