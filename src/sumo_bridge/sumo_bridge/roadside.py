"""One junction's roadside sensors. They see lane, position and speed, and never a route."""

from hier_common.messages.signals import ENDS_HERE, NO_TIME, UNKNOWN, ZoneObservation
from sumo_bridge.world import World

STANDING = 0.5  # m/s
EXIT_WATCH = 20.0  # m: a vehicle that stands with its front this near the junction fills its lane


class Roadside:
    """Reads one control zone from SUMO."""

    def __init__(self, world: World, index: int) -> None:
        self._world = world
        self._index = index
        self._junction = junction = world.roadmap.junctions[index]
        self._lanes = [(lane.id, lane.offset + lane.length) for lane in junction.lanes]
        self._tracks: dict[str, int] = {}  # the zone lane where each vehicle was last seen
        self._movement_via = {
            lane: number for number, m in enumerate(junction.movements) for lane in m.via
        }
        # For each exit, the lanes that begin within EXIT_WATCH, edge by edge, with their start.
        self._exit_lanes: list[list[tuple[float, tuple[str, ...]]]] = []
        for road in junction.exits:
            start, watched = 0.0, []
            for edge in map(world.roadmap.edges.get, road.edges):
                if edge and edge.lanes and start < EXIT_WATCH:
                    watched.append((start, edge.lanes))
                    start += edge.length
            self._exit_lanes.append(watched)
        self._recent_exits: set[int] = set()  # only an exit that was fed can have filled up

    def sense(self) -> ZoneObservation:
        """Look at the zone, and add its vehicles to `world.in_zone`."""
        world, index = self._world, self._index
        on_lane = world.sumo.lane.getLastStepVehicleIDs
        position, speed = world.sumo.vehicle.getLanePosition, world.sumo.vehicle.getSpeed
        reach = world.settings.network.zone
        tracks: dict[str, int] = {}
        distances = []
        for number, (lane, start) in enumerate(self._lanes):
            for vehicle in reversed(on_lane(lane)):  # SUMO lists a lane from back to front
                distance = start - position(vehicle)
                if distance > reach:
                    break
                tracks[vehicle] = number
                distances.append(distance)
                world.in_zone[vehicle] = (index, number)
        movements, planned, buses = [], [], []
        for number, vehicle in enumerate(tracks):
            intent = world.intents.get(vehicle)
            if intent is None or intent[0] != index:
                intent = (index, UNKNOWN, NO_TIME)
            movements.append(intent[1])
            planned.append(intent[2])
            if world.trips[vehicle].vehicle_class == "bus":
                buses.append(number)
        left = [(vehicle, lane) for vehicle, lane in self._tracks.items() if vehicle not in tracks]
        self._tracks = tracks
        return ZoneObservation(
            stamp=world.time,
            junction=index,
            state=world.states[index],
            vehicles=list(tracks),
            lane=list(tracks.values()),
            distance=distances,
            speed=[speed(vehicle) for vehicle in tracks],
            movement=movements,
            planned_crossing=planned,
            buses=buses,
            left_lane=[lane for _, lane in left],
            left_movement=[self._movement_taken(vehicle, lane) for vehicle, lane in left],
            full_exits=self._full_exits() if self._recent_exits else [],
            called_crossings=self._called_crossings() if self._junction.crossings else [],
        )

    def _movement_taken(self, vehicle: str, last_lane: int) -> int:
        world, junction = self._world, self._junction
        if vehicle not in world.trips or vehicle in world.arrived:
            return ENDS_HERE
        lane = world.sumo.vehicle.getLaneID(vehicle)
        taken = self._movement_via.get(lane)
        if taken is None:  # already across
            edge, came_by = lane.rpartition("_")[0], junction.lanes[last_lane].targets
            ways = [
                (movement.lane not in came_by, movement.to_lane != lane, number)
                for number, movement in enumerate(junction.movements)
                if edge in junction.exits[movement.exit].edges
            ]
            if not ways:
                return ENDS_HERE
            taken = min(ways)[2]
        self._recent_exits.add(junction.movements[taken].exit)
        return taken

    def _full_exits(self) -> list[int]:
        full, busy = [], set()
        for road in sorted(self._recent_exits):
            for start, lanes in self._exit_lanes[road]:
                speeds = [self._speed_near(lane, EXIT_WATCH - start) for lane in lanes]
                if any(speed is not None for speed in speeds):
                    busy.add(road)
                if all(speed is not None and speed < STANDING for speed in speeds):
                    full.append(road)
                    break
            if road not in busy and self._being_entered(road):
                busy.add(road)
        self._recent_exits = busy
        return full

    def _being_entered(self, road: int) -> bool:
        count = self._world.sumo.lane.getLastStepVehicleNumber
        movements = self._junction.movements
        return any(count(lane) for m in movements if m.exit == road for lane in m.via)

    def _speed_near(self, lane: str, reach: float) -> float | None:
        """The speed of the lane's last vehicle, if that is within `reach` of its start."""
        sumo = self._world.sumo
        vehicles = sumo.lane.getLastStepVehicleIDs(lane)
        if vehicles and sumo.vehicle.getLanePosition(vehicles[0]) < reach:
            return float(sumo.vehicle.getSpeed(vehicles[0]))
        return None

    def _called_crossings(self) -> list[int]:
        sumo = self._world.sumo
        return [
            number
            for number, crossing in enumerate(self._junction.crossings)
            if any(
                sumo.person.getNextEdge(person) == crossing.edge
                for area in crossing.waiting_areas
                for person in sumo.edge.getLastStepPersonIDs(area)
            )
        ]
