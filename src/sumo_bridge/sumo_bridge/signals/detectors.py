"""The junctions' roadside sensors. They see lane, position and speed, and never a route."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from hier_common.messages.signals import ENDS_HERE, NO_TIME, UNKNOWN, ZoneObservation
from sumo_bridge.signals.inside import InsideDetector
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic
from sumo_bridge.vehicles.announcements import Announcement

STANDING = 0.5  # m/s
EXIT_WATCH = 20.0  # m: a vehicle that stands with its front this near the junction fills its lane


class ZonePlace(NamedTuple):
    """Where in a control zone a vehicle is."""

    junction: int
    lane: int  # in `Junction.lanes`


class Detectors:
    """Every control zone. `in_zone` says who was in which, as of the last decision."""

    def __init__(self, sim: Simulation, traffic: Traffic, states: Sequence[str]) -> None:
        self._traffic, self._states = traffic, states
        self._zones = [ZoneDetector(sim, traffic, i) for i in range(len(sim.roadmap.junctions))]
        self.in_zone: dict[str, ZonePlace] = {}

    def sense(self, announced: Mapping[str, Announcement]) -> Iterator[ZoneObservation]:
        """Look at one zone after another."""
        self.in_zone.clear()
        for detector, state in zip(self._zones, self._states, strict=True):
            zone = detector.sense(state, announced)
            self.in_zone.update(
                zip(zone.vehicles, map(detector.places.__getitem__, zone.lane), strict=True)
            )
            yield zone

    def forget_arrived(self) -> None:
        """Call after each step."""
        for vehicle in self._traffic.arrived:
            self.in_zone.pop(vehicle, None)


class ZoneDetector:
    """Reads one control zone from SUMO."""

    def __init__(self, sim: Simulation, traffic: Traffic, index: int) -> None:
        self._sim, self._traffic = sim, traffic
        self._index = index
        self._junction = junction = sim.roadmap.junctions[index]
        self._lanes = [(lane.id, lane.offset + lane.length) for lane in junction.lanes]
        self.places = [ZonePlace(index, lane) for lane in range(len(junction.lanes))]
        self._tracks: dict[str, int] = {}  # the zone lane where each vehicle was last seen
        self._lengths: dict[str, float] = {}  # of the same vehicles
        self._on_lane, self._position = sim.readings.on_lane, sim.readings.position
        self._speed = sim.readings.speed
        self._via = [
            [lane for m in junction.movements if m.exit == road for lane in m.via]
            for road in range(len(junction.exits))
        ]
        self._inside = InsideDetector(sim, junction)
        self._movement_via = {
            lane: number for number, m in enumerate(junction.movements) for lane in m.via
        }
        # For each exit, the lanes that begin within EXIT_WATCH, edge by edge, with their start.
        self._exit_lanes: list[list[tuple[float, tuple[str, ...]]]] = []
        for road in junction.exits:
            start, watched = 0.0, []
            for edge in map(sim.roadmap.edges.get, road.edges):
                if edge and edge.lanes and start < EXIT_WATCH:
                    watched.append((start, edge.lanes))
                    start += edge.length
            self._exit_lanes.append(watched)
        self._recent_exits: set[int] = set()  # only an exit that was fed can have filled up

    def sense(self, state: str, announced: Mapping[str, Announcement]) -> ZoneObservation:
        """Look at the zone."""
        sim, index = self._sim, self._index
        on_lane, position = self._on_lane, self._position
        reach = sim.settings.network.zone
        tracks: dict[str, int] = {}
        distances = []
        for number, (lane, start) in enumerate(self._lanes):
            if not (vehicles := on_lane(lane)):
                continue
            for vehicle in reversed(vehicles):  # SUMO lists a lane from back to front
                distance = start - position(vehicle)
                if distance > reach:
                    break
                tracks[vehicle] = number
                distances.append(distance)
        movements, planned, buses, emergency = [], [], [], []
        for number, vehicle in enumerate(tracks):
            said = announced.get(vehicle)
            if said and said.junction == index:
                movements.append(said.movement)
                planned.append(said.planned_crossing)
            else:
                movements.append(UNKNOWN)
                planned.append(NO_TIME)
            if (kind := self._traffic.trips[vehicle].vehicle_class) == "bus":
                buses.append(number)
            elif kind == "emergency":
                emergency.append(number)
        left = [(vehicle, lane) for vehicle, lane in self._tracks.items() if vehicle not in tracks]
        self._tracks = tracks
        known, measure = self._lengths, sim.sumo.vehicle.getLength
        self._lengths = {vehicle: known.get(vehicle) or measure(vehicle) for vehicle in tracks}
        zone = ZoneObservation(
            stamp=sim.time,
            junction=index,
            state=state,
            vehicles=list(tracks),
            lane=list(tracks.values()),
            distance=distances,
            speed=list(map(self._speed, tracks)),
            movement=movements,
            planned_crossing=planned,
            buses=buses,
            left_lane=[lane for _, lane in left],
            left_movement=[self._movement_taken(vehicle, lane) for vehicle, lane in left],
            full_exits=self._full_exits() if self._recent_exits else [],
            called_crossings=self._called_crossings() if self._junction.crossings else [],
            length=list(self._lengths.values()),
            emergency=emergency,
        )
        self._inside.sense(zone, self._traffic)
        return zone

    def _movement_taken(self, vehicle: str, last_lane: int) -> int:
        sim, junction = self._sim, self._junction
        if vehicle not in self._traffic.trips or vehicle in self._traffic.arrived:
            return ENDS_HERE
        lane = sim.sumo.vehicle.getLaneID(vehicle)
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
        self._inside.enter(vehicle, taken, lane)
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
        return any(map(self._on_lane, self._via[road]))

    def _speed_near(self, lane: str, reach: float) -> float | None:
        """The speed of the lane's last vehicle, if that is within `reach` of its start."""
        vehicles = self._on_lane(lane)
        if vehicles and self._position(vehicles[0]) < reach:
            return self._speed(vehicles[0])
        return None

    def _called_crossings(self) -> list[int]:
        sumo = self._sim.sumo
        return [
            number
            for number, crossing in enumerate(self._junction.crossings)
            if any(
                sumo.person.getNextEdge(person) == crossing.edge
                for area in crossing.waiting_areas
                for person in sumo.edge.getLastStepPersonIDs(area)
            )
        ]
