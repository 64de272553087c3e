"""The road map as a graph of turning movements, and least-cost routes through it."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from heapq import heappop, heappush
from itertools import pairwise
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hier_common.messages.routing import TRIP_ENDED
from hier_common.roadmap import RoadMap

Floats = NDArray[np.float64]
Route = tuple[int, ...]

SMALL = 600  # movements; up to here plain Python is as quick as scipy, which is slow to load


class Network:
    """Edges are numbered in the road map's order.

    A movement is the drive along one edge and across the node into the next. The first
    movements, numbered as their edges, are those that end the trip instead.
    """

    def __init__(self, roadmap: RoadMap) -> None:
        self.roadmap = roadmap
        self.names = list(roadmap.edges)
        self.index = {name: number for number, name in enumerate(self.names)}
        self.edges = edges = list(roadmap.edges.values())
        self.lanes = np.array([max(1, len(edge.lanes)) for edge in edges], dtype=float)
        self.edge_length = np.array([edge.length for edge in edges])
        self.edge_time = np.array([edge.length / edge.speed for edge in edges])
        ways = [(number, TRIP_ENDED, 0.0, 0.0) for number in range(len(edges))]
        ways += [
            (number, self.index[name], turn.length, turn.length / turn.speed)
            for number, edge in enumerate(edges)
            for name, turn in edge.turns.items()
            if name in self.index
        ]
        self.movement = {way[:2]: number for number, way in enumerate(ways)}
        self.edge_of = np.array([way[0] for way in ways])
        self.next_of = np.array([way[1] for way in ways])
        self.turn_time = np.array([way[3] for way in ways])
        self.free_time = self.edge_time[self.edge_of] + self.turn_time
        self.length = self.edge_length[self.edge_of] + [way[2] for way in ways]
        nodes = {node: n for n, node in enumerate(dict.fromkeys(edge.target for edge in edges))}
        self._sink = [len(edges) + nodes[edge.target] for edge in edges]
        self._leaving: dict[str, list[int]] = {}
        for number, edge in enumerate(edges):
            if edge.lanes:
                self._leaving.setdefault(edge.source, []).append(number)
        # Trees grow backwards from a destination, so the arcs are reversed.
        self._heads = np.concatenate([self._sink, self.next_of[len(edges) :]])
        self._arcs: list[list[tuple[int, int]]] = [[] for _ in range(len(edges) + len(nodes))]
        for movement, (head, way) in enumerate(zip(self._heads.tolist(), ways, strict=True)):
            self._arcs[head].append((way[0], movement))
        self.along = lru_cache(maxsize=32)(self._along)

    def movements(self, route: Sequence[int]) -> list[int]:
        """The movements that make up a route."""
        return [*map(self.movement.__getitem__, pairwise(route)), route[-1]]

    def _along(self, edges: frozenset[int]) -> NDArray[np.bool_]:
        """By movement, whether it runs along one of these edges."""
        return np.isin(self.edge_of, list(edges))

    def starts(self, first: int) -> list[int]:
        """The edges on which a trip may begin in place of `first`."""
        return self._leaving[self.edges[first].source] if self.roadmap.node_trips else [first]

    def destination(self, last: int) -> int:
        """The same number for all edges on which a trip may end in place of `last`."""
        return self._sink[last] if self.roadmap.node_trips else last

    def tree(self, costs: Floats, destination: int) -> tuple[Floats, NDArray[np.int32]]:
        """From each edge: the least cost to the destination, and the next edge on that way."""
        if len(costs) > SMALL:
            from scipy.sparse.csgraph import dijkstra

            graph, movements = self._graph
            graph.data = costs[movements]
            cost, following = dijkstra(graph, indices=destination, return_predecessors=True)
            return cost, following
        least, onward = [inf] * len(self._arcs), [-1] * len(self._arcs)
        least[destination], heap, weights = 0.0, [(0.0, destination)], costs.tolist()
        while heap:
            total, head = heappop(heap)
            if total == least[head]:
                for edge, movement in self._arcs[head]:
                    if (through := total + weights[movement]) < least[edge]:
                        least[edge], onward[edge] = through, head
                        heappush(heap, (through, edge))
        return np.array(least), np.array(onward, dtype=np.int32)

    @cached_property
    def _graph(self) -> tuple[Any, NDArray[np.int64]]:
        """The arcs as a sparse matrix, and the movement of each of its entries."""
        from scipy.sparse import csr_matrix

        arcs = self._heads.astype(np.int32), self.edge_of.astype(np.int32)
        numbers, size = np.arange(1.0, len(self._heads) + 1), len(self._arcs)
        graph = csr_matrix((numbers, arcs), shape=(size, size))
        return graph, graph.data.astype(np.int64) - 1


class Paths:
    """Least-cost routes under one set of positive costs per movement.

    `entry` is, by edge, a cost of setting out on it.
    """

    KEPT = 4_000_000  # entries of trees; a large network has thousands of destinations

    def __init__(self, network: Network, costs: Floats, entry: Floats | None = None) -> None:
        self._network, self._entry = network, entry
        self._costs = costs
        self._trees: dict[int, tuple[Floats, NDArray[np.int32]]] = {}

    def best(self, route: Route, fixed: int) -> Route:
        """The cheapest route for the same trip that keeps the first `fixed` edges."""
        network, count = self._network, len(self._network.names)
        cost, following = self._tree(route[-1])
        start = cost if fixed or self._entry is None else cost[:count] + self._entry
        found = list(route[:fixed]) or [min(network.starts(route[0]), key=start.item)]
        if cost[found[-1]] == np.inf:
            return route
        while 0 <= (edge := following.item(found[-1])) < count:
            found.append(edge)
        return tuple(found)

    def least(self, route: Route, fixed: int) -> float:
        """The cost of `best` from its last fixed edge on, apart from `entry`."""
        starts = route[fixed - 1 : fixed] if fixed else self._network.starts(route[0])
        return min(map(self._tree(route[-1])[0].item, starts))

    def _tree(self, last: int) -> tuple[Floats, NDArray[np.int32]]:
        network = self._network
        destination = network.destination(last)
        if destination not in self._trees:
            if len(self._trees) * len(network.names) > self.KEPT:
                self._trees.clear()
            self._trees[destination] = network.tree(self._costs, destination)
        return self._trees[destination]
