"""A CAV's own sensors: where it is, its leader, its signal, and whether it can drive itself."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from math import inf

from hier_common.messages.fleet import CavObservation
from sumo_bridge.signals.detectors import ZonePlace
from sumo_bridge.simulation import Simulation
from sumo_bridge.vehicles.conflict_areas import ConflictAreas
from sumo_bridge.vehicles.lanes_ahead import LanesAhead, Way

RESURVEY = 5.0  # s between looks at the way ahead, in case a lane has been closed
NEAR = 30.0  # m, within which a leader is always seen
SIGHT = 7.0  # s of travel that are added to that
REACTION = 1.5  # s that a driver is given before having to brake
SHORTEST_RUN = 50.0  # m of free road before the line; on less, a plan only blocks what is behind
LONGEST_EXIT = 100.0  # m past the junction, where the driver takes over whatever the gap
GENTLE = 0.7  # m/s², the braking that is accepted of a driver who takes over
CRAWL = 1.0  # m/s
OTHER_LIGHTS = {"u": "r", "Y": "y", "o": "g", "O": "G"}  # of signals that SUMO runs


@dataclass(slots=True)
class Track:
    """What is kept of one observed CAV from step to step."""

    vehicle: str
    robot: bool
    junction: int  # whose zone it entered
    max_acceleration: float
    min_gap: float
    headway: float
    speed_factor: float
    top_speed: float
    way: Way | None = None
    route: str = ""
    surveyed: float = -inf
    free_from: float = inf  # the place on its way from which it can be commanded
    lane: str = ""
    odometer: float = 0.0  # at the start of the lane
    distance: float = 0.0  # to the stop line
    drivable: bool = False


class OnboardSensors:
    """Reads observations from SUMO."""

    def __init__(
        self,
        sim: Simulation,
        states: Sequence[str],
        in_zone: Mapping[str, ZonePlace],
        commanded: Set[str],
    ) -> None:
        self._states, self._in_zone, self._commanded = states, in_zone, commanded
        self._sim, self._vehicles = sim, sim.sumo.vehicle
        self._lanes_ahead, self._lane_limit = LanesAhead(sim), sim.sumo.lane.getMaxSpeed
        self._areas = [
            ConflictAreas(sim, index, states) for index in range(len(sim.roadmap.junctions))
        ]
        self._dt, self._comfort = sim.settings.sim.step, sim.settings.drivers.deceleration

    def track(self, vehicle: str, junction: int, robot: bool) -> Track:
        """Begin to observe a CAV."""
        get = self._vehicles
        return Track(
            vehicle=vehicle,
            robot=robot,
            junction=junction,
            max_acceleration=get.getAccel(vehicle),
            min_gap=get.getMinGap(vehicle),
            headway=get.getTau(vehicle),
            speed_factor=min(get.getSpeedFactor(vehicle), 1.0),  # a CAV keeps the speed limit
            top_speed=get.getMaxSpeed(vehicle),
        )

    def announce(self, track: Track) -> CavObservation | None:
        """Observe a CAV that is left to its driver; None once it is out of the zone."""
        sim, vehicle = self._sim, track.vehicle
        junction, zone_lane = self._in_zone.get(vehicle, (-1, -1))
        if junction != track.junction:
            return None
        route = self._vehicles.getRoute(vehicle)[self._vehicles.getRouteIndex(vehicle) :]
        lanes = sim.roadmap.junctions[junction].lanes[zone_lane]
        track.distance = lanes.offset + lanes.length - self._vehicles.getLanePosition(vehicle)
        track.drivable = False
        return CavObservation(
            vehicle=vehicle,
            drivable=False,
            position=self._vehicles.getDistance(vehicle),
            speed=self._vehicles.getSpeed(vehicle),
            acceleration=self._vehicles.getAcceleration(vehicle),
            junction=junction,
            movement=self._lanes_ahead.turn(route, junction, zone_lane),
            stop_distance=track.distance,
        )

    def observe(self, track: Track, periodic: bool) -> CavObservation | None:
        """Observe a CAV in full; None once it has been handed back, or has left the zone."""
        get, vehicle = self._vehicles, track.vehicle
        lane = get.getLaneID(vehicle)
        if not lane:  # teleporting or parked
            return None
        on_lane, speed = get.getLanePosition(vehicle), get.getSpeed(vehicle)
        way = self._follow(track, lane, on_lane, periodic)
        if way is None:
            return None
        place = way.starts[lane] + on_lane
        if place < track.free_from:
            return self.announce(track)
        distance = track.distance = way.line - place
        gap, leader_speed = inf, 0.0
        leader = get.getLeader(vehicle, NEAR + SIGHT * speed)
        if leader and leader[0]:  # SUMO leaves the standstill gap out
            gap, leader_speed = leader[1] + track.min_gap, get.getSpeed(leader[0])
        if (
            distance < 0
            and not track.robot
            and self._hands_back(vehicle, way, place, speed, leader)
        ):
            return None

        limit = min(self._lane_limit(lane) * track.speed_factor, track.top_speed)
        halt = way.free_until if track.robot else inf
        light, track.drivable = "", True
        if way.junction >= 0:
            light = self._states[way.junction][way.signal]
            if place < way.exit and distance < self._driver_needs(speed) + NEAR / 3:
                areas = self._areas[way.junction]
                view = areas.view(way.movement, -distance, speed, track.max_acceleration, limit)
                halt = min(halt, way.line + view.halt)
                if view.rear + distance < gap:
                    gap, leader_speed = view.rear + distance, view.speed
                # Drivers settle who goes first among vehicles that stand waiting for each other.
                if view.halt < inf and speed < CRAWL and (light != "r" or distance < 0):
                    track.drivable = track.robot
        elif 0 <= distance < inf and (signals := get.getNextTLS(vehicle)):
            light = OTHER_LIGHTS.get(signals[0][3], signals[0][3])
        # Of a halt and the lower limits ahead, the one with the lowest braking curve binds first.
        next_limit, next_at, lowest = 0.0, halt, halt
        for start, lower in way.limits:
            lower *= track.speed_factor
            if start > place and lower < limit:
                reach = start + lower * lower / (2 * self._comfort)
                if reach < lowest:
                    next_limit, next_at, lowest = lower, start, reach
        return CavObservation(
            vehicle=vehicle,
            drivable=track.drivable,
            position=track.odometer + on_lane,
            speed=speed,
            acceleration=get.getAcceleration(vehicle),
            max_acceleration=track.max_acceleration,
            min_gap=track.min_gap,
            headway=track.headway,
            junction=way.junction,
            movement=way.movement,
            stop_distance=distance,
            light=light,
            speed_limit=limit,
            next_limit=next_limit,
            next_limit_distance=next_at - place,
            leader_gap=gap,
            leader_speed=leader_speed,
        )

    def _follow(self, track: Track, lane: str, on_lane: float, periodic: bool) -> Way | None:
        """The vehicle's way, looked up again when its lane or route has changed."""
        get, vehicle, way = self._vehicles, track.vehicle, track.way
        if lane != track.lane:
            track.lane, track.odometer = lane, get.getDistance(vehicle) - on_lane
        if way is None:
            return self._survey(track)
        start = way.starts.get(lane)
        if start is None:  # a change of lane, which past the line is for the driver to finish
            return None if track.distance < 0 and not track.robot else self._survey(track)
        if start >= way.line:
            return self._survey(track) if track.robot and start >= way.exit else way
        if (periodic or track.robot) and (
            self._sim.time - track.surveyed > RESURVEY or get.getRouteID(vehicle) != track.route
        ):
            return self._survey(track)
        return way

    def _survey(self, track: Track) -> Way:
        """Look up the way, and from where on it the vehicle can do without its driver."""
        get, vehicle, roadmap = self._vehicles, track.vehicle, self._sim.roadmap
        track.route, track.surveyed = get.getRouteID(vehicle), self._sim.time
        track.way = way = self._lanes_ahead.ahead(
            vehicle, track.lane, get.getRoute(vehicle)[-1], track.robot
        )
        track.free_from = -inf if track.robot else inf
        if (
            not track.robot
            and way.protected
            and way.junction == track.junction
            and not self._areas[way.junction].obstructed(way.movement)
        ):
            speed = roadmap.junctions[way.junction].movements[way.movement].speed
            stops = {
                roadmap.lanes[stop.lane].edge for stop in get.getStops(vehicle, 1) if stop.lane
            }
            if way.free_until - way.line >= self._driver_needs(speed) and not (
                stops and any(roadmap.lanes[name].edge in stops for name in way.starts)
            ):
                roomy = way.line - way.free_from >= SHORTEST_RUN
                track.free_from = way.free_from if roomy or vehicle in self._commanded else inf
        return way

    def _driver_needs(self, speed: float) -> float:
        return speed * (REACTION + speed / (2 * self._comfort))

    def _hands_back(
        self, vehicle: str, way: Way, place: float, speed: float, leader: tuple[str, float] | None
    ) -> bool:
        """Whether a CAV that is past the line goes back to its driver now."""
        if vehicle not in self._commanded:
            return True
        if way.free_until - place < self._driver_needs(speed) or place > way.exit + LONGEST_EXIT:
            return True
        if place < way.exit or not leader or not leader[0]:
            return place >= way.exit
        get, (other, gap) = self._vehicles, leader
        wanted = get.getFollowSpeed(
            vehicle, speed, gap, get.getSpeed(other), get.getDecel(other), other
        )
        return bool(wanted >= speed - GENTLE * self._dt)
