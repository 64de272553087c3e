"""A CAV's own sensors and map. They report what is there; the vehicle decides what to do."""

from dataclasses import dataclass, field
from math import inf

from hier_common.messages.fleet import (
    SURPRISE,
    CavObservation,
    Passage,
    near,
    needs_no_judgement,
    sight,
)
from hier_common.messages.signals import UNKNOWN
from hier_common.settings import Settings
from sumo_bridge.perception import neighbours, passages
from sumo_bridge.perception.lanes_ahead import LanesAhead, Way
from sumo_bridge.perception.neighbours import NO_LEADER, Leader
from sumo_bridge.world.road_users import Drive, Vehicle
from sumo_bridge.world.streets import Lane, Link
from sumo_bridge.world.world import STANDING, World


@dataclass(slots=True)
class Track:
    """What is kept of one observed CAV from step to step."""

    body: Vehicle
    drive: Drive
    robot: bool = False
    way: Way = field(default_factory=Way)
    way_key: tuple[object, ...] = ()  # what the way was found from
    signal: Link | None = None  # the one that it approaches, or else the last that it passed
    line: float = inf  # its stop line, on the odometer
    stop_distance: float = inf
    leader: Leader = NO_LEADER


class OnboardSensors:
    """Makes observations from the world."""

    def __init__(self, world: World, settings: Settings) -> None:
        self._world, self._zone = world, settings.network.zone
        self._lanes_ahead = LanesAhead(world, self._zone)
        self._comfort = settings.drivers.deceleration

    def announce(self, body: Vehicle, junction: int, zone_lane: int) -> CavObservation:
        """The little that is needed of a CAV in a zone that is left to its driver."""
        lane = self._world.roadmap.junctions[junction].lanes[zone_lane]
        return CavObservation(
            vehicle=body.name,
            drivable=False,
            position=body.odometer,
            speed=body.speed,
            acceleration=body.acceleration,
            junction=junction,
            movement=self._lanes_ahead.turn(body.route[body.route_index :], junction, zone_lane),
            stop_distance=lane.offset + lane.length - body.place,
        )

    def locate(self, track: Track, lane: Lane) -> None:
        """Bring a track's way and stop line up to date."""
        body = track.body
        key = lane, body.next_lanes, body.route, self._world.limit_changes
        if key != track.way_key:
            track.way_key, track.way = key, self._lanes_ahead.ahead(body, lane)
        way = track.way
        if way.signal and (track.robot or way.line - body.place <= self._zone):
            track.signal, track.stop_distance = way.signal, way.line - body.place
            track.line = body.odometer + track.stop_distance
            return
        if track.line > body.odometer or track.robot:  # its route no longer leads there
            track.signal, track.line = None, inf
        track.stop_distance = track.line - body.odometer

    def observe(self, track: Track, lane: Lane) -> CavObservation:
        """Observe a CAV in full, once it has been located."""
        world, body, way, signal, drive = (
            self._world,
            track.body,
            track.way,
            track.signal,
            track.drive,
        )
        place, reach = body.place, sight(body.speed)
        track.leader = leader = neighbours.leader(world, body, lane, way, reach)
        if body.shadow:
            track.leader = leader = neighbours.nearer_in_old_lane(body.shadow, leader)
        obedience = min(drive.speed_factor, 1.0)  # a CAV keeps the speed limit
        seen = CavObservation(
            vehicle=body.name,
            position=body.odometer,
            speed=body.speed,
            acceleration=body.acceleration,
            max_acceleration=drive.max_acceleration,
            min_gap=body.min_gap,
            headway=drive.headway,
            junction=signal.junction if signal else -1,
            movement=signal.movement if signal else UNKNOWN,
            stop_distance=track.stop_distance,
            light=signal.rule if signal else "",
            speed_limit=min(lane.limit_for(body.kind) * obedience, drive.top_speed),
            leader_gap=leader.gap,
            leader_speed=leader.vehicle.speed if leader.vehicle else 0.0,
            surveyed=True,
            length=body.length,
            width=body.width,
            way=self._nodes(way, body, reach, leader.gap),
            lane_end=way.end - place - body.short_of_end,
            next_stop=body.next_stop - body.odometer,
            driverless=track.robot,
            offset=body.offset * world.left,
            waited=body.waited,
        )
        if way.limits or track.robot:
            self._next_limit(seen, way, body, obedience)
        if lane.beside:
            seen.lane_wish = wish = body.steering
            seen.beside = neighbours.beside(world, body, lane, wish, reach)
            if wish:
                seen.follower_gap, seen.follower_speed = neighbours.follower(
                    body, lane.beside[wish]
                )
        seen.drivable = needs_no_judgement(seen)
        return seen

    def anything_new(self, track: Track, lane: Lane, last: CavObservation) -> bool:
        """Whether the leader, the light, the limit or the steering calls for a new observation."""
        body, known = track.body, track.leader.vehicle
        light = track.signal.rule if track.signal else ""
        steers = body.steering not in (0, last.lane_wish)
        if steers or light != last.light or lane.limit_for(body.kind) < body.speed - SURPRISE:
            return True
        close = near(body.speed)
        track.leader = neighbours.leader(self._world, body, lane, track.way, close)
        gap, other = track.leader
        if other is None or gap > close:
            return False
        return other is not known or abs(other.speed - last.leader_speed) > SURPRISE

    def _nodes(self, way: Way, body: Vehicle, reach: float, leader_gap: float) -> list[Passage]:
        """The nodes in sight. One that waits in a queue or at red sees no more than their rules."""
        found, speed = [], body.speed
        close = near(speed)
        for line, link in way.links:
            distance = line - body.place
            if distance > reach and distance > close:
                break
            if speed < STANDING and distance >= 0 and (leader_gap < distance or link.rule == "r"):
                close = -inf
            if distance < close:
                found.append(passages.look(self._world, body, way, link, distance))
            else:
                found.append(passages.glance(link, distance))
        return found

    def _next_limit(self, seen: CavObservation, way: Way, body: Vehicle, obedience: float) -> None:
        """Of a halt and the lower limits ahead, the one whose braking curve binds first."""
        place = body.place
        lowest = max(way.route_end - body.short_of_end, place) if seen.driverless else inf
        seen.next_limit_distance = lowest - place
        for start, lower in way.limits:
            lower *= obedience
            if start > place and lower < seen.speed_limit:
                reach = start + lower * lower / (2 * self._comfort)
                if reach < lowest:
                    seen.next_limit, seen.next_limit_distance, lowest = lower, start - place, reach
