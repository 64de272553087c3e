"""Fills the world from SUMO, once in each step."""

from collections import defaultdict
from math import inf, radians
from typing import Any

from hier_common.settings import Settings
from sumo_bridge.world.quiet_stretches import QuietStretches
from sumo_bridge.world.road_users import Collision, Drive, Person, Vehicle
from sumo_bridge.world.streets import LEFT, RIGHT, Lane, left_of
from sumo_bridge.world.world import World, by_place

REVIEW = 2.0  # s between looks at what seldom changes: routes, types, and the choice of lanes
# Bits of SUMO's lane change state.
WANTS = {LEFT: 1 << 1, RIGHT: 1 << 2}
URGENT = 1 << 8
WALKING = 2  # the type of a stage of a person's plan
PERSON = 0.6  # m across


class WorldReader:
    """`follow` and `metered` name the vehicles of which more is wanted than their motion."""

    def __init__(self, sumo: Any, world: World, settings: Settings) -> None:
        self._sumo, self._get, self._world = sumo, sumo.vehicle, world
        option = sumo.simulation.getOption
        world.drifting = (
            max(map(float, map(option, ("lateral-resolution", "lanechange.duration")))) > 0
        )
        self._review_steps = max(round(REVIEW / settings.sim.step), 1)
        self._dt = settings.sim.step
        self._quiet = QuietStretches(world, settings)
        self._watched: dict[str, Vehicle] = {}
        self._lane_ids: dict[str, str] = {}  # of the same vehicles; empty off the road
        self._route_ids: dict[Vehicle, str] = {}
        self._followed: dict[Vehicle, None] = {}
        self._in_wrong_lane: dict[Vehicle, None] = {}
        self.metered: dict[Vehicle, Any] = {}
        self._signals: tuple[str, ...] = sumo.trafficlight.getIDList()
        self._changing_limits = self._lanes_with_signs()
        crossings = (link for link in world.roadmap.links if link.is_crossing)
        ends = (name for link in crossings for name in (link.source, *link.via, link.target))
        self._walked_edges = {world.lanes[name].edge for name in ends}
        self._walked_edges |= {area.edge for link in world.links for area in link.shared_with}
        # Those that a saved state has put on the road count as departing now.
        loaded = tuple(sorted({*self._get.getIDList(), *self._get.getTeleportingIDList()}))
        self._read(0, loaded, ())

    def read(self, step: int) -> None:
        """After each step."""
        simulation = self._sumo.simulation
        self._read(step, simulation.getDepartedIDList(), simulation.getArrivedIDList())

    def follow(self, vehicle: Vehicle) -> Drive:
        """From now on, also read what only a CAV knows of itself."""
        get, name = self._get, vehicle.name
        self._followed[vehicle] = None
        if vehicle.lane:
            self._read_plan(vehicle)
            self._read_stop(vehicle)
            self._read_steering(vehicle)
        return Drive(
            max_acceleration=get.getAccel(name),
            headway=get.getTau(name),
            speed_factor=get.getSpeedFactor(name),
            top_speed=get.getMaxSpeed(name),
        )

    def unfollow(self, vehicle: Vehicle) -> None:
        """The inverse of `follow`."""
        self._followed.pop(vehicle, None)
        if vehicle not in self._in_wrong_lane:
            vehicle.steering, vehicle.urgent = 0, False

    def carried(self, name: str) -> None:
        """Note that a vehicle has been put somewhere, and has not driven there."""
        if vehicle := self._watched.get(name):
            self._take_off(vehicle)

    def rerouted(self, name: str) -> None:
        """Note a vehicle's new route."""
        if vehicle := self._watched.get(name):
            self._read_route(vehicle)
            self._world.steer(vehicle)
            self._note_lane_choice(vehicle)

    def driver_speed(self, vehicle: Vehicle, leader: Vehicle, gap: float) -> float:
        """The next speed that SUMO's driver would choose behind a leader."""
        get, room = self._get, gap - vehicle.min_gap
        braking = get.getDecel(leader.name)
        return float(
            get.getFollowSpeed(
                vehicle.name, vehicle.speed, room, leader.speed, braking, leader.name
            )
        )

    def _read(self, step: int, departed: tuple[str, ...], arrived: tuple[str, ...]) -> None:
        world, simulation = self._world, self._sumo.simulation
        if departed and arrived and (fleeting := set(departed).intersection(arrived)):
            departed = tuple(name for name in departed if name not in fleeting)
            arrived = tuple(name for name in arrived if name not in fleeting)
        world.departed, world.arrived, world.crossed = departed, arrived, []
        world.expected = simulation.getMinExpectedNumber()
        world.teleported = simulation.getStartingTeleportIDList()
        world.emergency_stops = simulation.getEmergencyStoppingVehiclesIDList()
        world.collisions = [
            Collision(each.collider, each.victim, each.type == "junction")
            for each in simulation.getCollisions()
        ]
        for name in arrived:
            self._forget(name)
        for name in world.teleported:
            self.carried(name)
        for name in departed:
            world.vehicles[name] = vehicle = Vehicle(name)
            self._read_type(vehicle)
            self._read_route(vehicle)
            self._watch(vehicle)
        for vehicle in self._quiet.returning(step, self._followed):
            self._watch(vehicle)
        self._read_motion(step)
        if step % self._review_steps == 0:
            self._review()
        if self._followed:
            for vehicle in self._followed | self._in_wrong_lane:
                self._read_steering(vehicle)
        fuel = self._get.getFuelConsumption
        for vehicle in self.metered:
            vehicle.fuel = fuel(vehicle.name)
        world.time_stops(self._dt)
        self._read_signals()
        self._read_limits()
        self._read_people()

    def _read_motion(self, step: int) -> None:
        world, get, lane_ids, quiet = self._world, self._get, self._lane_ids, self._quiet
        lane_of, place_of = get.getLaneID, get.getLanePosition
        speed_of, acceleration_of = get.getSpeed, get.getAcceleration
        moved, due = [], []
        for name, vehicle in self._watched.items():
            place = place_of(name)
            vehicle.odometer += place - vehicle.place
            vehicle.place, vehicle.speed = place, speed_of(name)
            vehicle.acceleration = acceleration_of(name)
            if (lane_id := lane_of(name)) != lane_ids[name]:
                moved.append((vehicle, lane_id))
            elif vehicle.odometer >= vehicle.clear_at:
                due.append(vehicle)
        for vehicle in due:
            world.clear(vehicle)
        for vehicle, lane_id in moved:
            self._change_lane(vehicle, lane_id)
        if world.drifting or world.collisions:
            self._read_overtaking()
        for vehicle in quiet.leaving(step, self._followed):
            self._take_off(vehicle)
            del self._watched[vehicle.name], lane_ids[vehicle.name]

    def _read_overtaking(self) -> None:
        """Within a lane, only those who drift or collide can pass one another."""
        for lane in {vehicle.lane for vehicle in self._watched.values() if vehicle.lane}:
            lane.vehicles.sort(key=by_place)
            for vehicle in lane.vehicles if self._world.drifting else ():
                vehicle.offset = self._get.getLateralLanePosition(vehicle.name)

    def _change_lane(self, vehicle: Vehicle, lane_id: str) -> None:
        world, name = self._world, vehicle.name
        if not lane_id:
            self._take_off(vehicle)
            return
        self._lane_ids[name] = lane_id
        vehicle.odometer = self._get.getDistance(name)
        self._read_route(vehicle)
        world.put(vehicle, world.lanes[lane_id])
        self._note_lane_choice(vehicle)

    def _note_lane_choice(self, vehicle: Vehicle) -> None:
        if vehicle in self._followed:
            self._read_plan(vehicle)
        if self._world.must_change_lane(vehicle):
            self._in_wrong_lane[vehicle] = None
        else:
            self._in_wrong_lane.pop(vehicle, None)
            vehicle.steering, vehicle.urgent = 0, False

    def _review(self) -> None:
        route_of, type_of = self._get.getRouteID, self._get.getTypeID
        for name, vehicle in self._watched.items():
            if type_of(name) != vehicle.type:
                self._read_type(vehicle)
            if route_of(name) != self._route_ids[vehicle]:
                self.rerouted(name)
            if vehicle in self._followed:
                self._read_plan(vehicle)
                self._read_stop(vehicle)

    def _read_type(self, vehicle: Vehicle) -> None:
        get, name = self._get, vehicle.name
        vehicle.kind, vehicle.type = get.getVehicleClass(name), get.getTypeID(name)
        vehicle.length, vehicle.width = get.getLength(name), get.getWidth(name)
        vehicle.min_gap = get.getMinGap(name)

    def _read_route(self, vehicle: Vehicle) -> None:
        get, name = self._get, vehicle.name
        if (route_id := get.getRouteID(name)) != self._route_ids.get(vehicle):
            self._route_ids[vehicle], vehicle.route = route_id, get.getRoute(name)
        vehicle.route_index = get.getRouteIndex(name)

    def _read_plan(self, vehicle: Vehicle) -> None:
        get, name = self._get, vehicle.name
        if not vehicle.lane:
            return
        if (lanes := self._world.only_way(vehicle)) is None:
            lanes = tuple([link[0] for link in get.getNextLinks(name)])
        vehicle.next_lanes = lanes

    def _read_stop(self, vehicle: Vehicle) -> None:
        get, name, vehicle.next_stop = self._get, vehicle.name, inf
        for stop in get.getStops(name, 1):
            edge = stop.lane.rpartition("_")[0]
            distance = get.getDrivingDistance(name, edge, stop.endPos) if edge else -1.0
            vehicle.next_stop = vehicle.odometer + max(distance, 0.0)

    def _read_steering(self, vehicle: Vehicle) -> None:
        vehicle.steering, vehicle.urgent = 0, False
        for side in vehicle.lane.beside if vehicle.lane else ():
            if (state := self._get.getLaneChangeState(vehicle.name, side)[0]) & WANTS[side]:
                vehicle.steering, vehicle.urgent = side, bool(state & URGENT)
                return

    def _read_signals(self) -> None:
        states, shown = self._world.states, self._sumo.trafficlight.getRedYellowGreenState
        for signal in self._signals:
            if (state := shown(signal)) != states.get(signal):
                self._world.show(signal, state)

    def _read_limits(self) -> None:
        for lane in self._changing_limits:
            if (limit := self._sumo.lane.getMaxSpeed(lane.id)) != lane.limit:
                lane.limit, lane.signed = limit, limit != self._world.roadmap.lanes[lane.id].speed
                self._world.limit_changes += 1

    def _read_people(self) -> None:
        get, people = self._sumo.person, defaultdict(list)
        world, names = self._world, get.getIDList()
        if not (names or world.people or world.in_the_road):
            return
        world.in_the_road = {}
        for name in names:
            edge = get.getRoadID(name)
            if edge in world.unpaved and self._followed:
                self._read_walker(name)
            elif edge in self._walked_edges:
                x, y = get.getPosition(name)
                person = Person(
                    name=name,
                    x=x,
                    y=y,
                    bearing=radians(get.getAngle(name)),
                    speed=get.getSpeed(name),
                    place=get.getLanePosition(name),
                    next_edge=get.getNextEdge(name),
                    waits=get.getWaitingTime(name) > 0,
                )
                people[edge].append(person)
        world.people = dict(people)

    def _read_walker(self, name: str) -> None:
        """Whichever way they walk, they count as standing."""
        get, world = self._sumo.person, self._world
        lane = world.lanes.get(get.getLaneID(name))
        if lane and not get.getVehicle(name) and get.getStage(name).type == WALKING:
            shape, (x, y) = world.roadmap.lanes[lane.id].shape, get.getPosition(name)
            walker = Vehicle(name, "pedestrian", length=PERSON, width=PERSON, lane=lane)
            walker.place = get.getLanePosition(name) + PERSON / 2
            walker.offset = left_of(shape, (x, y)) * world.left
            world.in_the_road.setdefault(lane, []).append(walker)

    def _lanes_with_signs(self) -> list[Lane]:
        """Those whose limit a speed sign, an incident or a calibrator can change."""
        signs, calibrators, world = self._sumo.variablespeedsign, self._sumo.calibrator, self._world
        lanes = [world.lanes[name] for sign in signs.getIDList() for name in signs.getLanes(sign)]
        for calibrator in calibrators.getIDList():
            lanes += world.edges.get(calibrators.getEdgeID(calibrator), ())
        return list(dict.fromkeys(lanes))

    def _watch(self, vehicle: Vehicle) -> None:
        self._watched[vehicle.name], self._lane_ids[vehicle.name] = vehicle, ""

    def _take_off(self, vehicle: Vehicle) -> None:
        self._world.lift(vehicle)
        self._lane_ids[vehicle.name] = ""
        self._in_wrong_lane.pop(vehicle, None)

    def _forget(self, name: str) -> None:
        if vehicle := self._world.vehicles.pop(name, None):
            self._take_off(vehicle)
            self._quiet.forget(vehicle)
            self._watched.pop(name, None)
            del self._lane_ids[name], self._route_ids[vehicle]
            self._followed.pop(vehicle, None)
            self.metered.pop(vehicle, None)
