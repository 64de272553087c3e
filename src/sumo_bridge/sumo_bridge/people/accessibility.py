"""The destinations that can be reached from each origin within `people.reach`, by mode."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import fmean
from typing import Any, NamedTuple

import networkx as nx

from hier_common.roadmap import RoadMap
from hier_common.settings.people import People
from sumo_bridge.measures.edge_traffic import EdgeRow
from sumo_bridge.measures.tripinfo import TripRow
from sumo_bridge.people.riders import StopRow

WALKING = 1.3  # m/s
KEYS = {"car": "reach_by_car", "bus": "reach_by_bus", "walk": "reach_on_foot"}


class ReachRow(NamedTuple):
    """One row of accessibility.csv."""

    origin: str
    mode: str
    destinations: int  # how many
    reached: str  # their IDs, nearest first, with spaces between


def accessibility(
    roadmap: RoadMap,
    people: People,
    trips: Sequence[TripRow],
    edges: Iterable[EdgeRow],
    stops: Sequence[StopRow],
) -> list[ReachRow]:
    """With the run's mean times. An origin does not count as its own destination."""
    origins = people.origins or sorted({trip.origin for trip in trips} & roadmap.nodes.keys())
    ends = set(people.destinations or (trip.destination for trip in trips))
    graphs = {"car": _by_car(roadmap, edges), "walk": _on_foot(roadmap)}
    if stops:
        graphs["bus"] = _by_bus(roadmap, stops)
    rows = []
    for origin in dict.fromkeys(origins):
        for mode, graph in graphs.items():
            start = "from", origin
            graph.add_node(start)
            times = nx.single_source_dijkstra_path_length(graph, start, people.reach)
            reached = [at[1] for at in times if at[0] == "to" and at[1] in ends and at[1] != origin]
            rows.append(ReachRow(origin, mode, len(reached), " ".join(reached)))
    return rows


def reach_figures(rows: Sequence[ReachRow]) -> dict[str, Any]:
    """The mean over the origins."""
    counts = defaultdict(list)
    for row in rows:
        counts[KEYS[row.mode]].append(row.destinations)
    return {key: round(fmean(values), 3) for key, values in counts.items()}


def _by_car(roadmap: RoadMap, rows: Iterable[EdgeRow]) -> nx.DiGraph:
    """Each edge takes its free-flow time, plus the mean time that vehicles lost on it."""
    lost, volume = defaultdict[str, float](float), defaultdict[str, int](int)
    for row in rows:
        lost[row.edge] += row.time_loss_s
        volume[row.edge] += row.volume
    graph = nx.DiGraph()
    for name, edge in roadmap.edges.items():
        if edge.lanes:
            time = edge.length / edge.speed + lost[name] / max(volume[name], 1)
            graph.add_edge(("from", edge.source), ("edge", name), weight=0.0)
            graph.add_edge(("edge", name), ("to", edge.target), weight=time)
            for following, turn in edge.turns.items():
                weight = time + turn.length / turn.speed
                graph.add_edge(("edge", name), ("edge", following), weight=weight)
    return graph


def _on_foot(roadmap: RoadMap) -> nx.DiGraph:
    """Along any road, either way, with no wait at crossings."""
    graph = nx.DiGraph()
    for edge in sorted(roadmap.edges.values(), key=lambda edge: -edge.length):  # shortest last
        _walk(graph, ("to", edge.source), ("to", edge.target), edge.length)
    graph.add_edges_from(((("from", node), ("to", node)) for node in roadmap.nodes), weight=0.0)
    return graph


def _by_bus(roadmap: RoadMap, stops: Sequence[StopRow]) -> nx.DiGraph:
    """Walk, wait, ride and change, with the waits and the rides as they were in the run."""
    graph, calls = _on_foot(roadmap), defaultdict(list)
    for stop in stops:
        calls[stop.vehicle].append(stop)
    arrivals, rides = defaultdict(list), defaultdict(list)
    for own in calls.values():
        places = [("bus", stop.line, stop.edge, stop.position_m) for stop in own]
        for place, stop in zip(places, own, strict=True):
            arrivals[place].append(stop.arrival_s)
        for pair, (first, second) in zip(pairwise(places), pairwise(own), strict=True):
            rides[pair].append(second.arrival_s - first.arrival_s)
    for pair, times in rides.items():
        graph.add_edge(*pair, weight=fmean(times))
    for place, times in arrivals.items():
        _, _, name, position = place
        kerb = "kerb", name, position
        if edge := roadmap.edges.get(name):
            _walk(graph, kerb, ("to", edge.source), position)
            _walk(graph, kerb, ("to", edge.target), max(0.0, edge.length - position))
        graph.add_edge(place, kerb, weight=0.0)
        # One who comes at random is likelier to come in a long gap, so bunching costs time.
        gaps = [later - earlier for earlier, later in pairwise(sorted(times))]
        if sum(gaps):
            graph.add_edge(kerb, place, weight=sum(gap**2 for gap in gaps) / (2 * sum(gaps)))
    return graph


def _walk(graph: nx.DiGraph, one: tuple, other: tuple, length: float) -> None:
    graph.add_edges_from([(one, other), (other, one)], weight=length / WALKING)
