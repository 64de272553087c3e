"""The junctions' roadside sensors. They see lane, position and speed, and never a route."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from hier_common.messages.signals import ENDS_HERE, NO_TIME, UNKNOWN, ZoneObservation
from sumo_bridge.signals.inside import InsideDetector
from sumo_bridge.simulation import Simulation
from sumo_bridge.vehicles.announcements import Announcement
from sumo_bridge.world.road_users import Vehicle
from sumo_bridge.world.streets import Lane, Link
from sumo_bridge.world.world import World

STANDING = 0.5  # m/s
EXIT_WATCH = 20.0  # m: a vehicle that stands with its front this near the junction fills its lane


class ZonePlace(NamedTuple):
    """Where in a control zone a vehicle is."""

    junction: int
    lane: int  # in `Junction.lanes`


class Detectors:
    """Every control zone. `in_zone` says who was in which, as of the last decision."""

    def __init__(self, sim: Simulation, states: Sequence[str]) -> None:
        self._sim, self._states, reach = sim, states, sim.settings.network.zone
        self._zones = [ZoneDetector(sim.world, i, reach) for i in range(len(sim.roadmap.junctions))]
        self.in_zone: dict[str, ZonePlace] = {}

    def sense(self, announced: Mapping[str, Announcement]) -> Iterator[ZoneObservation]:
        """Look at one zone after another."""
        self.in_zone.clear()
        for detector, state in zip(self._zones, self._states, strict=True):
            yield detector.sense(self._sim.time, state, announced, self.in_zone)

    def follow(self) -> None:
        """Call after each step."""
        world = self._sim.world
        for name in world.arrived:
            self.in_zone.pop(name, None)
        for vehicle, link in world.crossed:
            if link.junction >= 0:
                self._zones[link.junction].crossed.setdefault(vehicle, link)


class ZoneDetector:
    """One control zone. `crossed` holds who has passed a stop line since the last look."""

    def __init__(self, world: World, index: int, reach: float) -> None:
        self._world, self._index, self._reach = world, index, reach
        self._junction = junction = world.roadmap.junctions[index]
        self._lanes = [
            (world.lanes[lane.id].vehicles, lane.offset + lane.length, ZonePlace(index, number))
            for number, lane in enumerate(junction.lanes)
        ]
        self.crossed: dict[Vehicle, Link] = {}
        self._tracks: dict[Vehicle, int] = {}  # the zone lane where each vehicle was last seen
        self._via = [
            [world.lanes[lane] for m in junction.movements if m.exit == road for lane in m.via]
            for road in range(len(junction.exits))
        ]
        self._inside = InsideDetector(world, junction)
        # For each exit, the lanes that begin within EXIT_WATCH, edge by edge, with their start.
        self._exit_lanes: list[list[tuple[float, list[Lane]]]] = []
        for road in junction.exits:
            start, watched = 0.0, []
            for edge in map(world.roadmap.edges.get, road.edges):
                if edge and edge.lanes and start < EXIT_WATCH:
                    watched.append((start, [world.lanes[lane] for lane in edge.lanes]))
                    start += edge.length
            self._exit_lanes.append(watched)
        self._recent_exits: set[int] = set()  # only an exit that was fed can have filled up

    def sense(
        self,
        now: float,
        state: str,
        announced: Mapping[str, Announcement],
        in_zone: dict[str, ZonePlace],
    ) -> ZoneObservation:
        """Look at the zone, and enter its vehicles in `in_zone`."""
        index, tracks = self._index, dict[Vehicle, int]()
        zone = ZoneObservation(now, index, state, [], [], [], [], [], [], [], [], [], [], [])
        for vehicles, start, place in self._lanes:
            if not vehicles:
                continue
            for vehicle in reversed(vehicles):
                if (distance := start - vehicle.place) > self._reach:
                    break
                name, said = vehicle.name, announced.get(vehicle.name)
                if vehicle.kind == "bus":
                    zone.buses.append(len(tracks))
                elif vehicle.kind == "emergency":
                    zone.emergency.append(len(tracks))
                tracks[vehicle], in_zone[name] = place.lane, place
                zone.vehicles.append(name)
                zone.lane.append(place.lane)
                zone.distance.append(distance)
                zone.speed.append(vehicle.speed)
                zone.length.append(vehicle.length)
                if said and said.junction == index:
                    zone.movement.append(said.movement)
                    zone.planned_crossing.append(said.planned_crossing)
                else:
                    zone.movement.append(UNKNOWN)
                    zone.planned_crossing.append(NO_TIME)
        for vehicle, lane in self._tracks.items():
            if vehicle not in tracks:
                zone.left_lane.append(lane)
                zone.left_movement.append(self._leave(vehicle))
        self._tracks = tracks
        self.crossed.clear()
        if self._recent_exits:
            zone.full_exits = self._full_exits()
        if self._junction.crossings:
            zone.called_crossings = self._called_crossings()
        if self._inside.vehicles or self._junction.crossings:
            self._inside.sense(zone)
        return zone

    def _leave(self, vehicle: Vehicle) -> int:
        """The movement that a vehicle has taken out of the zone."""
        link = self.crossed.get(vehicle)
        if link is None:
            return ENDS_HERE
        self._inside.vehicles[vehicle] = link
        self._recent_exits.add(self._junction.movements[link.movement].exit)
        return link.movement

    def _full_exits(self) -> list[int]:
        full, busy = [], set()
        for road in sorted(self._recent_exits):
            for start, lanes in self._exit_lanes[road]:
                standing = 0
                for lane in lanes:
                    if lane.vehicles and (last := lane.vehicles[0]).place < EXIT_WATCH - start:
                        busy.add(road)
                        standing += last.speed < STANDING
                if standing == len(lanes):
                    full.append(road)
                    break
            if road not in busy and any(lane.vehicles for lane in self._via[road]):
                busy.add(road)
        self._recent_exits = busy
        return full

    def _called_crossings(self) -> list[int]:
        people = self._world.people
        return [
            number
            for number, crossing in enumerate(self._junction.crossings)
            if any(
                person.next_edge == crossing.edge
                for area in crossing.waiting_areas
                for person in people.get(area, ())
            )
        ]
