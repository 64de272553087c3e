"""The way ahead of a CAV: its lanes, the links between them, and its next stop line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from math import inf

from hier_common.messages.signals import ENDS_HERE
from sumo_bridge.world.road_users import Vehicle
from sumo_bridge.world.streets import Lane, Link
from sumo_bridge.world.world import MOST_EDGES, World

PAST_LINE = 150.0  # m, how far a way is followed beyond a zone's length
KEPT = 10_000  # ways


@dataclass(slots=True)
class Way:
    """The lanes that follow one another without a lane change. Places are m from its start."""

    starts: dict[Lane, float] = field(default_factory=dict)
    roads: list[tuple[float, Lane]] = field(default_factory=list)  # less those inside nodes
    links: list[tuple[float, Link]] = field(default_factory=list)  # with the place of each line
    limits: list[tuple[float, float]] = field(default_factory=list)  # where it falls, to what
    end: float = inf  # where the lanes stop short of the route's end
    route_end: float = inf
    signal: Link | None = None  # the first on the road map; it may lie beyond a change of lane
    line: float = inf  # its place


class LanesAhead:
    """Finds ways. Vehicles that go the same way share one."""

    def __init__(self, world: World, zone: float) -> None:
        self._world, self._reach = world, zone + PAST_LINE
        self._way = lru_cache(KEPT)(self._survey)
        self._turns: list[dict[tuple[str, str], list[int]]] = []
        self._zone_edges: list[set[str]] = []
        lanes = world.lanes
        for junction in world.roadmap.junctions:
            turns: dict[tuple[str, str], list[int]] = {}
            for number, movement in enumerate(junction.movements):
                ends = lanes[junction.lanes[movement.lane].id].edge, lanes[movement.to_lane].edge
                turns.setdefault(ends, []).append(number)
            self._turns.append(turns)
            self._zone_edges.append({lanes[lane.id].edge for lane in junction.lanes})

    def turn(self, route: tuple[str, ...], junction: int, zone_lane: int) -> int:
        """The movement that the rest of a route makes at a junction, from whichever lane."""
        layout = self._world.roadmap.junctions[junction]
        for number, pair in enumerate(pairwise(route)):
            if options := self._turns[junction].get(pair):
                reached = layout.lanes[zone_lane].targets
                return min(options, key=lambda m: layout.movements[m].lane not in reached)
            if number and pair[0] not in self._zone_edges[junction]:
                break
        return ENDS_HERE

    def ahead(self, vehicle: Vehicle, lane: Lane) -> Way:
        """The way from the start of a vehicle's lane."""
        edges = vehicle.edges_ahead(MOST_EDGES)
        targets = vehicle.next_lanes[:MOST_EDGES]
        return self._way(lane, targets, edges, vehicle.kind, self._world.limit_changes)

    def _survey(
        self, lane: Lane, targets: Sequence[str], edges: Sequence[str], kind: str, _: int
    ) -> Way:
        way, place, limit = Way(), 0.0, inf

        def add(*lanes: Lane) -> None:
            nonlocal place, limit
            for each in lanes:
                if way.starts and each.limit_for(kind) < limit:
                    way.limits.append((place, each.limit_for(kind)))
                way.starts[each] = place
                place, limit = place + each.length, each.limit_for(kind)

        if inside := lane.link:
            way.links.append((-lane.past_line, inside))
            add(*inside.via[inside.via.index(lane) :], inside.target)
        else:
            add(lane)
        last, crossed = inside.target if inside else lane, 0
        horizon = place + self._reach
        for target in targets:
            link = next((link for link in last.leaving if link.target.id == target), None)
            if link is None or place > horizon:
                break
            if link.target in way.starts:  # a loop: the rest is seen once it is nearer
                horizon = -inf
                break
            way.links.append((place, link))
            add(*link.via, link.target)
            last, crossed = link.target, crossed + 1
        way.roads = [(start, each) for each, start in way.starts.items() if not each.link]
        lines = list(way.links)
        if place <= horizon and crossed < MOST_EDGES:
            later = list(self._after_lane_change(last, edges[crossed:], place, horizon))
            way.end, way.route_end = (place, inf) if later else (inf, place)
            lines += later
        way.line, way.signal = next((x for x in lines if x[1].junction >= 0), (inf, None))
        return way

    def _after_lane_change(
        self, lane: Lane, edges: Sequence[str], place: float, horizon: float
    ) -> Iterator[tuple[float, Link]]:
        """The lines of the rest of a route, each from the nearest lane that has a link."""
        world = self._world
        for edge in edges:
            road = world.roadmap.edges.get(lane.edge)
            sources = (lane, *(world.lanes[name] for name in (road.lanes if road else ())))
            options = [k for source in sources for k in source.leaving if k.target.edge == edge]
            if not options or place > horizon:
                return
            here = lane.index
            link = min(options, key=lambda link: abs(link.source.index - here))
            yield place, link
            lane, place = link.target, place + link.length + link.target.length
