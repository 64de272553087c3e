"""The way ahead of a CAV: its lanes, the links between them, and its next stop line."""

from dataclasses import dataclass, field
from itertools import pairwise
from math import inf

from hier_common.messages.signals import ENDS_HERE
from sumo_bridge.simulation import Simulation
from sumo_bridge.vehicles.links import Link, Links

PAST_LINE = 150.0  # m, how far a way is followed beyond a zone's length
QUEUE_SIGHT = 60.0  # m beyond a node, within which a queue is seen


@dataclass(slots=True)
class Way:
    """The lanes that follow one another without a lane change. Places are m from its start."""

    starts: dict[str, float] = field(default_factory=dict)  # of each lane
    links: list[tuple[float, Link]] = field(default_factory=list)  # with the place of each line
    beyond: dict[Link, list[str]] = field(default_factory=dict)  # the lanes within QUEUE_SIGHT
    limits: list[tuple[float, float]] = field(default_factory=list)  # where it falls, to what
    end: float = inf  # where the lanes stop short of the route's end
    route_end: float = inf
    signal: Link | None = None  # the first on the road map; it may lie beyond a change of lane
    line: float = inf  # its place


class LanesAhead:
    """Finds ways. Vehicles that go the same way share one."""

    def __init__(self, sim: Simulation, links: Links) -> None:
        self._sim, self._links = sim, links
        self._turns: list[dict[tuple[str, str], list[int]]] = []
        self._zone_edges: list[set[str]] = []
        self._known: dict[tuple[object, ...], Way] = {}
        self._reach = sim.settings.network.zone + PAST_LINE
        lanes = sim.roadmap.lanes
        for junction in sim.roadmap.junctions:
            turns: dict[tuple[str, str], list[int]] = {}
            for number, movement in enumerate(junction.movements):
                ends = lanes[junction.lanes[movement.lane].id].edge, lanes[movement.to_lane].edge
                turns.setdefault(ends, []).append(number)
            self._turns.append(turns)
            self._zone_edges.append({lanes[lane.id].edge for lane in junction.lanes})

    def turn(self, route: tuple[str, ...], junction: int, zone_lane: int) -> int:
        """The movement that the rest of a route makes at a junction, from whichever lane."""
        layout = self._sim.roadmap.junctions[junction]
        for number, pair in enumerate(pairwise(route)):
            if options := self._turns[junction].get(pair):
                reached = layout.lanes[zone_lane].targets
                return min(options, key=lambda m: layout.movements[m].lane not in reached)
            if number and pair[0] not in self._zone_edges[junction]:
                break
        return ENDS_HERE

    def ahead(self, vehicle: str, lane: str) -> Way:
        """The way from the start of a vehicle's lane."""
        get, lanes = self._sim.sumo.vehicle, self._sim.roadmap.lanes
        inside = self._links.through(lane)
        last = inside.target if inside else lane
        chain, length = [], 0.0
        for ahead in get.getNextLinks(vehicle):
            link = self._links.joining(last, to_lane := ahead[0])
            if link is None or length > self._reach:
                break
            chain.append(link)
            last, length = to_lane, length + link.length + lanes[to_lane].length
        rest = None
        if length <= self._reach:
            done = get.getRouteIndex(vehicle) + bool(inside) + len(chain)
            rest = tuple(self._after_lane_change(last, get.getRoute(vehicle)[done + 1 :], length))
        key = (lane, rest, *chain)
        if key not in self._known:
            self._known[key] = self._survey(lane, chain, rest)
        return self._known[key]

    def _after_lane_change(self, lane: str, edges: tuple[str, ...], length: float) -> list[Link]:
        """The links of the rest of a route, each from the nearest lane that has one."""
        roadmap, found = self._sim.roadmap, []
        for edge in edges:
            road = roadmap.edges.get(roadmap.lanes[lane].edge)
            options = [
                (abs(lane_index(source) - lane_index(lane)), link)
                for source in (lane, *(road.lanes if road else ()))
                for link in self._links.leaving(source)
                if roadmap.lanes[link.target].edge == edge
            ]
            if not options or length > self._reach:
                break
            link = min(options, key=lambda option: option[0])[1]
            found.append(link)
            lane, length = link.target, length + link.length + roadmap.lanes[link.target].length
        return found

    def _survey(self, lane: str, chain: list[Link], rest: tuple[Link, ...] | None) -> Way:
        """`rest` comes after a lane change; it is None where the lanes go on out of reach."""
        lanes, way = self._sim.roadmap.lanes, Way()
        place, limit = 0.0, inf

        def add(*names: str) -> None:
            nonlocal place, limit
            for name in names:
                if way.starts and lanes[name].speed < limit:
                    way.limits.append((place, lanes[name].speed))
                way.starts[name] = place
                place, limit = place + lanes[name].length, lanes[name].speed

        if inside := self._links.through(lane):
            part = inside.via.index(lane)
            _, start = inside.lanes[part]
            way.links.append((-start, inside))
            add(*inside.via[part:], inside.target)
        else:
            add(lane)
        for link in chain:
            if link.target in way.starts:  # a loop: the rest is seen once it is nearer
                rest = None
                break
            way.links.append((place, link))
            add(*link.via, link.target)
        for _, link in way.links:
            far_side, starts = way.starts[link.target], way.starts.items()
            way.beyond[link] = [n for n, at in starts if far_side <= at < far_side + QUEUE_SIGHT]
        lines = list(way.links)
        if rest:
            way.end = place
            for link in rest:
                lines.append((place, link))
                place += link.length + lanes[link.target].length
        elif rest is not None:
            way.route_end = place
        way.line, way.signal = next((x for x in lines if x[1].junction >= 0), (inf, None))
        return way


def lane_index(lane: str) -> int:
    """A lane's number on its edge, from the kerb."""
    return int(lane.rpartition("_")[2])
