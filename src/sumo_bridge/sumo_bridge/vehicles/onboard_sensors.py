"""A CAV's own sensors and map. They report what is there; the vehicle decides what to do."""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from hier_common.messages.fleet import CavObservation, Passage
from hier_common.messages.signals import UNKNOWN
from sumo_bridge.signals.detectors import ZonePlace
from sumo_bridge.simulation import Simulation
from sumo_bridge.vehicles.lanes_ahead import LanesAhead, Way
from sumo_bridge.vehicles.links import Link, Links
from sumo_bridge.vehicles.neighbours import Leader, Neighbours
from sumo_bridge.vehicles.occupancy import Occupancy
from sumo_bridge.vehicles.passages import STANDING, Passages

RESURVEY = 2.0  # s between looks at the way ahead, in case the choice of lanes has changed
NEAR = 30.0  # m, within which a leader and a signal are always seen
SIGHT = 7.0  # s of travel that are added to that
NODE_NEAR = 15.0  # m, within which the traffic at a node is always seen
REACTION = 1.5  # s of travel, and
EASY_BRAKING = 3.0  # m/s² to a halt, that are added to that
LONGEST_EXIT = 100.0  # m past the stop line, to where a vehicle is `drivable`
GENTLE = 0.7  # m/s², the braking that is accepted of a driver who takes over


class Line(NamedTuple):
    """A signal's stop line, by the odometer."""

    link: Link | None
    odometer: float


NO_LINE = Line(None, inf)


@dataclass(slots=True)
class Track:
    """What is kept of one observed CAV from step to step."""

    vehicle: str
    robot: bool
    max_acceleration: float
    min_gap: float
    headway: float
    speed_factor: float
    top_speed: float
    way: Way | None = None
    surveyed: float = -inf
    lane: str = ""
    odometer: float = 0.0  # at the start of the lane
    line: Line = NO_LINE  # the one that it approaches, or else the last that it passed
    stop: float = inf  # the odometer at its next scheduled stop


class OnboardSensors:
    """Reads observations from SUMO. Call `refresh` before the first of each step."""

    def __init__(
        self, sim: Simulation, links: Links, in_zone: Mapping[str, ZonePlace], commanded: Set[str]
    ) -> None:
        self._links, self._in_zone, self._commanded = links, in_zone, commanded
        self._sim, self._vehicles = sim, sim.sumo.vehicle
        self._lanes_ahead, self._lane_limit = LanesAhead(sim, links), sim.sumo.lane.getMaxSpeed
        self._occupancy = Occupancy(sim, links)
        self._passages = Passages(sim, links, self._occupancy)
        self._neighbours = Neighbours(sim, links, self._occupancy)
        self._dt, self._comfort = sim.settings.sim.step, sim.settings.drivers.deceleration
        self._zone = sim.settings.network.zone

    def refresh(self) -> None:
        """Let old readings lapse."""
        self._occupancy.refresh()

    def track(self, vehicle: str, robot: bool) -> Track:
        """Begin to observe a CAV."""
        get = self._vehicles
        return Track(
            vehicle=vehicle,
            robot=robot,
            max_acceleration=get.getAccel(vehicle),
            min_gap=get.getMinGap(vehicle),
            headway=get.getTau(vehicle),
            speed_factor=min(get.getSpeedFactor(vehicle), 1.0),  # a CAV keeps the speed limit
            top_speed=get.getMaxSpeed(vehicle),
        )

    def announce(self, track: Track) -> CavObservation | None:
        """Observe a CAV that is left to its driver; None once it is out of the zones."""
        sim, vehicle = self._sim, track.vehicle
        if vehicle not in self._in_zone:
            return None
        junction, zone_lane = self._in_zone[vehicle]
        route = self._vehicles.getRoute(vehicle)[self._vehicles.getRouteIndex(vehicle) :]
        lanes = sim.roadmap.junctions[junction].lanes[zone_lane]
        return CavObservation(
            vehicle=vehicle,
            drivable=False,
            position=self._vehicles.getDistance(vehicle),
            speed=self._vehicles.getSpeed(vehicle),
            acceleration=self._vehicles.getAcceleration(vehicle),
            junction=junction,
            movement=self._lanes_ahead.turn(route, junction, zone_lane),
            stop_distance=lanes.offset + lanes.length - self._vehicles.getLanePosition(vehicle),
        )

    def observe(self, track: Track) -> CavObservation | None:
        """Observe a CAV in full; None once it is with its driver and has no stop line ahead."""
        readings, vehicle = self._sim.readings, track.vehicle
        lane = self._vehicles.getLaneID(vehicle)
        if not lane:  # teleporting or parked
            return None
        place, speed = readings.position(vehicle), readings.speed(vehicle)
        way = self._follow(track, lane, place)
        position = track.odometer + place
        if way.signal and (track.robot or way.line - place <= self._zone):
            track.line = Line(way.signal, track.odometer + way.line)
        elif track.line.odometer > position or track.robot:  # its route no longer leads there
            track.line = NO_LINE
        signal, distance = track.line.link, track.line.odometer - position
        if not (0 <= distance < inf or track.robot or vehicle in self._commanded):
            return self.announce(track) if self._sim.at_decision else None

        sight = NEAR + SIGHT * speed
        leader = self._neighbours.leader(vehicle, way, lane, place, sight)
        limit = min(self._lane_limit(lane) * track.speed_factor, track.top_speed)
        next_limit, next_at = self._next_limit(track, way, place, limit)
        wish = 0 if track.robot else self._neighbours.wish(vehicle, lane)
        length, width, _ = self._occupancy.body(vehicle)
        seen = CavObservation(
            vehicle=vehicle,
            position=position,
            speed=speed,
            acceleration=readings.acceleration(vehicle),
            max_acceleration=track.max_acceleration,
            min_gap=track.min_gap,
            headway=track.headway,
            junction=signal.junction if signal else -1,
            movement=signal.movement if signal else UNKNOWN,
            stop_distance=distance,
            light=self._links.rule(signal) if signal else "",
            speed_limit=limit,
            next_limit=next_limit,
            next_limit_distance=next_at - place,
            leader_gap=leader.gap,
            leader_speed=readings.speed(leader.vehicle) if leader.vehicle else 0.0,
            surveyed=True,
            length=length,
            width=width,
            way=self._way(way, place, speed, leader),
            beside=self._neighbours.beside(lane, place, wish, sight),
            lane_wish=wish,
            lane_end=way.end - place,
            next_stop=track.stop - position,
            driverless=track.robot,
        )
        if wish:
            seen.follower_gap, seen.follower_speed = self._neighbours.follower(vehicle, lane, wish)
        if not 0 <= distance < inf and not track.robot:
            seen.driver_ready = self._driver_ready(seen, leader)
        seen.drivable = _needs_no_judgement(seen)
        return seen

    def _follow(self, track: Track, lane: str, place: float) -> Way:
        """The vehicle's way, looked up again on each lane and from time to time."""
        get, vehicle, now = self._vehicles, track.vehicle, self._sim.time
        if track.way is None or lane != track.lane or now - track.surveyed >= RESURVEY:
            track.lane, track.odometer = lane, get.getDistance(vehicle) - place
            track.way, track.surveyed = self._lanes_ahead.ahead(vehicle, lane), now
            track.stop = inf
            for stop in get.getStops(vehicle, 1):
                edge = stop.lane.rpartition("_")[0]
                distance = get.getDrivingDistance(vehicle, edge, stop.endPos) if edge else -1.0
                track.stop = track.odometer + place + max(distance, 0.0)
        return track.way

    def _way(self, way: Way, place: float, speed: float, leader: Leader) -> list[Passage]:
        """The nodes in sight. One that waits in a queue or at red sees no more than their rules."""
        found, passages = [], self._passages
        near = NODE_NEAR + speed * (REACTION + speed / (2 * EASY_BRAKING))
        sight = max(NEAR + SIGHT * speed, near)
        for line, link in way.links:
            distance = line - place
            if distance > sight:
                break
            waits = speed < STANDING and distance >= 0
            if waits and (leader.gap < distance or self._links.rule(link) == "r"):
                near = -inf
            if distance < near:
                found.append(passages.look(way, link, distance))
            else:
                found.append(passages.glance(link, distance))
        return found

    def _next_limit(
        self, track: Track, way: Way, place: float, limit: float
    ) -> tuple[float, float]:
        """Of a halt and the lower limits ahead, the one whose braking curve binds first."""
        next_limit, next_at = 0.0, way.route_end if track.robot else inf
        lowest = next_at
        for start, lower in way.limits:
            lower *= track.speed_factor
            if start > place and lower < limit:
                reach = start + lower * lower / (2 * self._comfort)
                if reach < lowest:
                    next_limit, next_at, lowest = lower, start, reach
        return next_limit, next_at

    def _driver_ready(self, seen: CavObservation, leader: Leader) -> bool:
        if not leader.vehicle:
            return True
        get, gap = self._vehicles, leader.gap - seen.min_gap
        braking = get.getDecel(leader.vehicle)
        wanted = get.getFollowSpeed(
            seen.vehicle, seen.speed, gap, seen.leader_speed, braking, leader.vehicle
        )
        return bool(wanted >= seen.speed - GENTLE * self._dt)


def _needs_no_judgement(seen: CavObservation) -> bool:
    """`drivable`: whether a leader, a light and the speed limits are all that there is to heed."""
    if min(seen.lane_end, seen.next_stop) < NEAR + SIGHT * seen.speed + max(seen.stop_distance, 0):
        return False
    for passage in seen.way:
        own_light = passage.junction >= 0 and abs(passage.distance - seen.stop_distance) < 0.01
        if (
            passage.rule not in ("Gyr" if own_light else "M")
            or passage.room < seen.length
            or passage.pedestrians
            or any(other.place > 0 for other in passage.others)
            or (passage.gives_way_to and passage.rule != "r")
        ):
            return False
    return seen.driverless or -LONGEST_EXIT < seen.stop_distance < inf
