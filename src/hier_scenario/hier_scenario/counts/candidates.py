"""The routes among which SUMO's sampler chooses, each with how likely it is."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from statistics import fmean

import networkx as nx

from hier_common.headings import turn_angle
from hier_common.roadmap import RoadMap
from hier_scenario.counts.places import THROUGH, U_TURN, Count, Edges

MOST_GATES = 40  # on each side, between all of which there are routes
NEAREST = 3  # gates before and after each count, between which there are routes by way of it
STRAIGHT_ON = 4.0  # how much likelier than a turn it is, where nothing is counted
LAST_RESORT = 1e-9  # of the least likelihood of a whole route


class Candidates:
    """A whole route joins two gates, where roads enter and leave the network."""

    def __init__(self, roadmap: RoadMap, counts: Sequence[Count]) -> None:
        self._roadmap, self._graph = roadmap, nx.DiGraph()
        for name, edge in roadmap.edges.items():
            if edge.lanes:
                self._graph.add_node(name)
                onward = (e for e in edge.turns if abs(turn_angle(roadmap, name, e)) <= U_TURN)
                self._graph.add_edges_from(
                    ((name, e) for e in onward), weight=edge.length / edge.speed
                )
        rates = defaultdict(list)
        for count in counts:
            rates[count.edges].append(count.rate)
        self._rates = {edges: fmean(found) for edges, found in rates.items()}
        self._turns: dict[str, Counter[str]] = defaultdict(Counter)
        for edges, rate in self._rates.items():
            for one, other in pairwise(edges):
                self._turns[one][other] += rate  # type: ignore[assignment]
        self._shares = cache(self._shares_after)
        self.whole = {route: self._likelihood(route) for route in self._whole_routes()}

    def weighted(self) -> dict[Edges, float]:
        """With the bare edges of each count, for where the counts do not add up."""
        least = min(self.whole.values(), default=1.0)
        return dict.fromkeys(self._rates, least * LAST_RESORT) | self.whole

    def _whole_routes(self) -> Iterator[Edges]:
        graph, back = self._graph, self._graph.reverse(copy=False)
        sources = {edge for edge in graph if not graph.in_degree(edge)}
        sinks = {edge for edge in graph if not graph.out_degree(edge)}
        used: list[Counter[str]] = [Counter(), Counter()]
        for edges in self._rates:
            befores = _to_nearest(back, edges[0], sources)
            afters = _to_nearest(graph, edges[-1], sinks)
            used[0].update(way[-1] for way in befores)
            used[1].update(way[-1] for way in afters)
            routes = ((*b[:0:-1], *edges, *a[1:]) for b in befores for a in afters)
            yield from (route for route in routes if len(set(route)) == len(route))
        ends = [gate for gate, _ in used[1].most_common(MOST_GATES)]
        for source, _ in used[0].most_common(MOST_GATES):
            paths = nx.single_source_dijkstra_path(graph, source)
            yield from (tuple(paths[end]) for end in ends if end in paths)

    def _likelihood(self, route: Edges) -> float:
        """The first traffic that is counted on it, times the share of each turn."""
        volumes = (self._turns[e].total() or self._rates.get((e,), 0.0) for e in route)
        likelihood = next(filter(None, volumes), 1.0)
        for one, other in pairwise(route):
            likelihood *= self._shares(one).get(other, 1.0)
        return max(likelihood, 1e-30)

    def _shares_after(self, edge: str) -> dict[str, float]:
        counted = self._turns[edge]
        guess = {
            after: STRAIGHT_ON if abs(turn_angle(self._roadmap, edge, after)) < THROUGH else 1.0
            for after in self._graph[edge]
        }
        weights = guess | {after: max(rate, 1.0) for after, rate in counted.items()}
        return {after: weight / sum(weights.values()) for after, weight in weights.items()}


def _to_nearest(graph: nx.DiGraph, edge: str, gates: set[str]) -> list[list[str]]:
    """The quickest ways from an edge to some gates. In a network with none, it is a gate itself."""
    times, paths = nx.single_source_dijkstra(graph, edge)
    reached = sorted(gates.intersection(times), key=lambda gate: (times[gate], gate))
    return [paths[gate] for gate in reached[:NEAREST]] or [[edge]]
