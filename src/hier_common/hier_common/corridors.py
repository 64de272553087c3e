"""The roads of a named corridor, in each direction in which it can be driven."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from hier_common.errors import InputError
from hier_common.headings import turn_angle
from hier_common.roadmap import Junction, Movement, RoadMap
from hier_common.settings.traffic import Corridor
from hier_common.settings.validation import quoted, suggestion

STRAIGHT = 45.0  # degrees by which a road may bend and still go on
LEAD_IN = 200.0  # m of road, if there are as many, before the first signal
LEAD_OUT = 50.0  # m after the last, in which a vehicle regains its speed


class Way(NamedTuple):
    """One direction of a corridor."""

    signals: tuple[str, ...]
    edges: tuple[str, ...]

    def movements(self, roadmap: RoadMap, junction: Junction) -> list[Movement]:
        """Those of a junction that lie on it."""
        steps = set(pairwise(self.edges))
        return [
            movement
            for movement in junction.movements
            if (junction.lanes[movement.lane].edge, roadmap.lanes[movement.to_lane].edge) in steps
        ]


def ways_of(corridor: Corridor, roadmap: RoadMap) -> list[Way]:
    """As listed, and back. A direction counts if its shortest way meets no other signal."""
    junctions = {junction.id: junction for junction in roadmap.junctions}
    for name in corridor.signals:
        if name not in junctions:
            raise InputError(f"hier runs no signal {quoted(name)}{suggestion(name, junctions)}")
    graph = nx.DiGraph()
    for name, edge in roadmap.edges.items():
        graph.add_edges_from(((name, after) for after in edge.turns), weight=edge.length)
    ways, gaps = [], []
    for signals in (corridor.signals, corridor.signals[::-1]):
        try:
            edges = _between([junctions[name] for name in signals], roadmap, graph)
            ways.append(Way(tuple(signals), tuple(edges)))
        except InputError as gap:
            gaps.append(gap)
    if not ways:
        raise gaps[0]
    return ways


def _between(junctions: Sequence[Junction], roadmap: RoadMap, graph: nx.DiGraph) -> list[str]:
    stop_edges = {j.id: {lane.edge for lane in j.lanes[: j.stop_lanes]} for j in roadmap.junctions}
    edges: list[str] = []
    for one, other in pairwise(junctions):
        others = (stops for name, stops in stop_edges.items() if name not in (one.id, other.id))
        open_roads = nx.restricted_view(graph, set().union(*others), [])
        starts = edges[-1:] or [road.edges[0] for road in one.exits]
        starts = [edge for edge in starts if edge in open_roads]
        lengths: dict[str, float] = {}
        if starts:
            lengths, paths = nx.multi_source_dijkstra(open_roads, starts)
        reached = sorted(stop_edges[other.id].intersection(lengths))
        if not reached:
            raise InputError(
                f"no road leads from signal {one.id} to {other.id} without passing another; "
                "list every signal, in order"
            )
        edges[-1:] = paths[min(reached, key=lambda e: lengths[e] + roadmap.edges[e].length)]
    first, last = stop_edges[junctions[0].id], stop_edges[junctions[-1].id]
    before = _straight_on(edges[0], roadmap, graph.reverse(copy=False), first, forwards=False)
    return [*before[::-1], *edges, *_straight_on(edges[-1], roadmap, graph, last, forwards=True)]


def _straight_on(
    edge: str, roadmap: RoadMap, graph: nx.DiGraph, stops: set[str], forwards: bool
) -> list[str]:
    """The edges across an end signal, and on for a way. Only there may they turn a corner."""
    found: list[str] = []
    length = 0.0
    while length < (LEAD_OUT if forwards else LEAD_IN):
        options: Iterable[str] = (each for each in graph[edge] if each not in found)
        pairs = {each: (edge, each) if forwards else (each, edge) for each in options}
        bends = {each: abs(turn_angle(roadmap, *pair)) for each, pair in pairs.items()}
        if not bends or (found and min(bends.values()) > STRAIGHT):
            break
        edge = min(bends, key=bends.__getitem__)
        found.append(edge)
        length += 0.0 if forwards and edge in stops else roadmap.edges[edge].length
    return found
