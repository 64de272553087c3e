"""A CAV's own sensors: where it is, its leader, its signal, and whether it can drive itself."""

from dataclasses import dataclass
from math import inf

from hier_common.messages.fleet import CavObservation
from hier_common.messages.signals import UNKNOWN
from sumo_bridge.box import Box
from sumo_bridge.ways import Way, Ways
from sumo_bridge.world import World

RESURVEY = 5.0  # s between looks at the way ahead, in case a lane has been closed
SIGHT = 7.0  # s of travel within which the leader is seen
REACTION = 1.5  # s that a driver is given before having to brake
LONGEST_EXIT = 100.0  # m past the junction, where the driver takes over whatever the gap
GENTLE = 0.7  # m/s², the braking that is accepted of a driver who takes over
CRAWL = 1.0  # m/s


@dataclass(slots=True)
class Track:
    """What is kept of one observed CAV from step to step."""

    vehicle: str
    robot: bool
    junction: int  # whose zone it entered
    max_acceleration: float
    min_gap: float
    headway: float
    speed: float
    way: Way | None = None
    turn: int = UNKNOWN
    route: str = ""
    surveyed: float = -inf
    has_stop: bool = False
    lane: str = ""
    odometer: float = 0.0  # at the start of the lane
    speed_factor: float = 1.0
    top_speed: float = inf
    distance: float = 0.0  # to the stop line
    drivable: bool = False


class Onboard:
    """Reads observations from SUMO."""

    def __init__(self, world: World) -> None:
        self._world, self._vehicles = world, world.sumo.vehicle
        self._ways = Ways(world)
        self._boxes = [Box(world, junction) for junction in world.roadmap.junctions]
        self._dt, self._comfort = world.settings.sim.step, world.settings.drivers.deceleration

    def track(self, vehicle: str, junction: int) -> Track:
        """Begin to observe a CAV."""
        get = self._vehicles
        track = Track(
            vehicle,
            vehicle in self._world.robots,
            junction,
            get.getAccel(vehicle),
            get.getMinGap(vehicle),
            get.getTau(vehicle),
            get.getSpeed(vehicle),
        )
        track.speed_factor = min(get.getSpeedFactor(vehicle), 1.0)
        track.top_speed = get.getMaxSpeed(vehicle)
        return track

    def announce(self, track: Track) -> CavObservation | None:
        """Observe a CAV that is left to its driver; None once it is out of the zone."""
        world, vehicle = self._world, track.vehicle
        junction, zone_lane = world.in_zone.get(vehicle, (-1, -1))
        if junction != track.junction:
            return None
        route = self._vehicles.getRoute(vehicle)[self._vehicles.getRouteIndex(vehicle) :]
        lanes = world.roadmap.junctions[junction].lanes[zone_lane]
        track.distance = lanes.offset + lanes.length - self._vehicles.getLanePosition(vehicle)
        track.drivable = False
        return CavObservation(
            vehicle,
            False,
            self._vehicles.getDistance(vehicle),
            self._vehicles.getSpeed(vehicle),
            self._vehicles.getAcceleration(vehicle),
            junction=junction,
            movement=self._ways.turn(route, junction, zone_lane),
            stop_distance=track.distance,
        )

    def observe(self, track: Track, periodic: bool) -> CavObservation | None:
        """Observe a CAV in full; None once it has been handed back, or has left the zone."""
        world, get, vehicle = self._world, self._vehicles, track.vehicle
        lane = get.getLaneID(vehicle)
        if not lane:  # teleporting or parked
            return None
        on_lane, speed = get.getLanePosition(vehicle), get.getSpeed(vehicle)
        way = self._follow(track, lane, on_lane, periodic)
        if way is None:
            return None
        place = way.starts[lane] + on_lane
        distance = way.line - place
        if not track.robot and (
            not way.protected
            or way.junction != track.junction
            or track.has_stop
            or place < way.free_from
        ):
            return self.announce(track)
        acceleration, track.speed = (speed - track.speed) / self._dt, speed
        braking = speed * speed / (2 * self._comfort)

        gap, leader_speed = inf, 0.0
        leader = get.getLeader(vehicle, 30.0 + SIGHT * speed)
        if leader and leader[0]:
            gap, leader_speed = leader[1] + track.min_gap, get.getSpeed(leader[0])
        if distance < 0 and not track.robot and self._hands_back(track, way, place, leader):
            return None

        limit = min(world.sumo.lane.getMaxSpeed(lane) * track.speed_factor, track.top_speed)
        next_limit, next_at, lowest = 0.0, inf, inf
        for start, lower in way.limits:
            lower *= track.speed_factor
            if (
                start > place
                and lower < limit
                and (reach := start + lower * lower / (2 * self._comfort)) < lowest
            ):
                next_limit, next_at, lowest = lower, start, reach
        halt = way.free_until if track.robot else inf
        light, drivable = "", True
        if way.junction >= 0:
            light = world.states[way.junction][
                world.roadmap.junctions[way.junction].movements[way.movement].signal
            ]
            if place < way.exit and distance < braking + REACTION * speed + 10.0:
                box = self._boxes[way.junction]
                blocked = box.obstacle(
                    way.movement, -distance, speed, track.max_acceleration, braking
                )
                halt = min(halt, way.line + blocked)
                # Its driver settles who goes first among vehicles that wait for each other.
                drivable = (
                    track.robot
                    or blocked == inf
                    or speed > CRAWL
                    or (light == "r" and distance > 0)
                )
        elif 0 <= distance < inf and (signals := get.getNextTLS(vehicle)):
            light = {"u": "r", "Y": "y", "o": "g", "O": "G"}.get(signals[0][3], signals[0][3])
        if halt < lowest:
            next_limit, next_at = 0.0, halt
        track.distance, track.drivable = distance, drivable
        return CavObservation(
            vehicle,
            drivable,
            track.odometer + on_lane,
            speed,
            acceleration,
            track.max_acceleration,
            track.min_gap,
            track.headway,
            way.junction,
            way.movement,
            distance,
            light,
            limit,
            next_limit,
            next_at - place,
            gap,
            leader_speed,
        )

    def _follow(self, track: Track, lane: str, on_lane: float, periodic: bool) -> Way | None:
        """The vehicle's way, looked up again when its lane or route has changed."""
        get, vehicle, way, now = self._vehicles, track.vehicle, track.way, self._world.time
        if lane != track.lane:
            track.lane, track.odometer = lane, get.getDistance(vehicle) - on_lane
        if way is not None:
            start = way.starts.get(lane)
            if start is None:
                if track.distance < 0 and not track.robot:
                    return None  # its driver has begun to change lanes, past the junction
            elif (start >= way.line and not (track.robot and start >= way.exit)) or (
                start < way.line
                and not (
                    (periodic or track.robot)
                    and (now - track.surveyed > RESURVEY or get.getRouteID(vehicle) != track.route)
                )
                and not (track.robot and start > 0 and way.line == inf)
            ):
                return way
        track.route, track.surveyed = get.getRouteID(vehicle), now
        track.way = way = self._ways.ahead(vehicle, lane, get.getRoute(vehicle)[-1], track.robot)
        if not track.robot:
            edges = (
                {self._world.roadmap.lanes[name].edge for name in way.starts}
                if (stops := get.getStops(vehicle, 1))
                else ()
            )
            track.has_stop = bool(stops) and self._world.roadmap.lanes[stops[0].lane].edge in edges
            if way.junction >= 0:
                speed = self._world.roadmap.junctions[way.junction].movements[way.movement].speed
                track.has_stop |= way.free_until - way.line < self._driver_needs(speed)
        return way

    def _driver_needs(self, speed: float) -> float:
        return speed * (REACTION + speed / (2 * self._comfort))

    def _hands_back(
        self, track: Track, way: Way, place: float, leader: tuple[str, float] | None
    ) -> bool:
        """Whether a CAV that is past the line goes back to its driver now."""
        get, vehicle, speed = self._vehicles, track.vehicle, track.speed
        if vehicle not in self._world.commanded:
            return True
        if way.free_until - place < self._driver_needs(speed) or place > way.exit + LONGEST_EXIT:
            return True
        if place < way.exit:
            return False
        if not leader or not leader[0]:
            return True
        other, gap = leader
        wanted = get.getFollowSpeed(
            vehicle, speed, gap, get.getSpeed(other), get.getDecel(other), other
        )
        return bool(wanted >= speed - GENTLE * self._dt)
