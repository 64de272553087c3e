"""The paper's router: at departure, the least marginal cost among seven shortest paths."""

from collections import deque
from functools import lru_cache
from itertools import islice

import networkx as nx
import numpy as np

from hier_common.messages.routing import RouteRequest
from hier_common.settings import Settings
from route_planner.base import Query, Router
from route_planner.network import Network, Paths, Route

PATHS = 7
SEARCHED = 200  # paths, to find seven that pass no node twice
WINDOW = 300.0  # s, of measured travel times
STEP = 30.0  # s, the macroscopic time step
HORIZON = 120  # steps
MIN_CHANGE = 0.5  # vehicles; a finite difference over less is noise
SMOOTHING = 0.1  # weight of the newest finite difference
MAX_SENSITIVITY = 2.0  # saturation headways: one more vehicle can hold up another no longer
SOURCE, SINK = -1, -2


class LinkEstimates:
    """Each edge's travel time and accumulation over the window, and their sensitivity."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self._network = network
        self._limit = MAX_SENSITIVITY * settings.signals.saturation_headway / network.lanes
        self._passages: deque[tuple[float, int, float]] = deque()
        self._counts: deque[tuple[float, list[int]]] = deque()
        self._step: int | None = None
        self.time = network.edge_time.copy()
        self.accumulation = np.zeros_like(self.time)
        self.sensitivity = np.zeros_like(self.time)

    def observe(self, request: RouteRequest) -> None:
        """Collect measurements, and update the estimates once in each macroscopic step."""
        now, passages, free = request.stamp, self._passages, self._network.edge_time
        passages.extend(
            (now, *pair) for pair in zip(request.passed_edge, request.passed_time, strict=True)
        )
        if not request.accumulation or int(now // STEP) == self._step:
            return
        self._counts.append((now, request.accumulation))
        for window in (passages, self._counts):
            while window and window[0][0] <= now - WINDOW:
                window.popleft()
        edges = np.array([passage[1] for passage in passages], dtype=int)
        left = np.bincount(edges, minlength=len(free))
        total = np.bincount(edges, [passage[2] for passage in passages], len(free))
        # An edge that nobody left is empty, or jammed for as long as its first vehicle has stood.
        time = np.where(left > 0, total / np.maximum(left, 1), request.longest_stay)
        time = np.maximum(time, free)
        accumulation = np.mean([counts for _, counts in self._counts], axis=0)
        if self._step is not None:
            change = accumulation - self.accumulation
            known = abs(change) >= MIN_CHANGE
            slope = (time - self.time)[known] / change[known]
            slope = np.clip(slope, 0, self._limit[known])
            self.sensitivity[known] += SMOOTHING * (slope - self.sensitivity[known])
        self.time, self.accumulation, self._step = time, accumulation, int(now // STEP)


class PaperRouter(Router):
    """Predicts accumulations from the reservations of human drivers and of routed vehicles."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self.links = LinkEstimates(network, settings)
        # Edge by step; column 0 is the present step.
        self.human = np.zeros((len(network.names), HORIZON))
        self.routed = np.zeros_like(self.human)
        self._now = 0.0
        self._closed: set[int] = set()
        self._shortest = Paths(network, network.free_time)
        self._graph = nx.DiGraph()
        self._graph.add_nodes_from(range(len(network.names)))
        for (edge, following), number in network.movement.items():
            if following >= 0:
                self._graph.add_edge(edge, following, weight=network.free_time.item(number))
        self.candidates = lru_cache(maxsize=20_000)(self._candidates)

    def observe(self, request: RouteRequest) -> None:
        """Move the matrices on, and reserve the shortest path for each new human driver."""
        self.links.observe(request)
        told = zip(request.restricted_edge, request.open_lanes, strict=True)
        self._closed = {edge for edge, lanes in told if not lanes}
        if passed := min(HORIZON, int(request.stamp // STEP - self._now // STEP)):
            for matrix in (self.human, self.routed):
                matrix[:] = np.roll(matrix, -passed, axis=1)
                matrix[:, -passed:] = 0
        self._now = request.stamp
        for first, last in zip(request.unadvised_first, request.unadvised_last, strict=True):
            path = self._shortest.best((first, last), fixed=1)
            for edge, enters, leaves in self._project(path)[1]:
                self.human[edge, enters:leaves] += 1

    def route(self, query: Query) -> Route | None:
        """Choose once, at departure."""
        if not query.departing:
            return None
        kept, network = query.route[: query.fixed], self.network
        starts = kept[-1:] or tuple(network.starts(query.route[0]))
        found = self.candidates(starts, network.destination(query.route[-1]))
        shut = self._closed | query.barred
        paths = [kept[:-1] + path for path in found if shut.isdisjoint(path)] or [query.route]
        (_, stays), best = min(((self._project(p), p) for p in paths), key=lambda x: x[0][0])
        for edge, enters, leaves in stays:
            self.routed[edge, enters:leaves] += 1
        return best

    def next_request(self, query: Query, route: Route) -> None:
        """A vehicle asks only once."""

    def _project(self, path: Route) -> tuple[float, list[tuple[int, int, int]]]:
        """A path's marginal cost, and for each edge the steps at whose end the vehicle is on it."""
        links, free = self.links, self.network.edge_time
        clock, cost, stays = self._now % STEP, 0.0, []
        for edge in path:
            step = min(int(clock // STEP), HORIZON - 1)
            volume = self.human.item(edge, step) + self.routed.item(edge, step)
            slope = links.sensitivity.item(edge)
            time = links.time.item(edge) + slope * (volume - links.accumulation.item(edge))
            time = max(free.item(edge), time)
            cost += time + volume * slope
            clock += time
            stays.append((edge, step, int(clock // STEP)))
        return cost, stays

    def _candidates(self, starts: Route, destination: int) -> list[Route]:
        """The shortest loopless paths at free flow."""
        network, graph = self.network, self._graph
        graph.add_nodes_from((SOURCE, SINK))
        graph.add_edges_from(((SOURCE, edge) for edge in starts), weight=0.0)
        for edge in range(len(network.names)):
            if network.destination(edge) == destination:
                graph.add_edge(edge, SINK, weight=network.edge_time.item(edge))
        try:
            found = islice(nx.shortest_simple_paths(graph, SOURCE, SINK, "weight"), SEARCHED)
            paths = (tuple(path[1:-1]) for path in found)
            return list(islice(filter(self._loopless, paths), PATHS))
        except nx.NetworkXNoPath:
            return []
        finally:
            graph.remove_nodes_from((SOURCE, SINK))

    def _loopless(self, path: Route) -> bool:
        """Where the first and last edges are given, a trip may have to turn round on them."""
        edges = self.network.edges
        nodes = [edges[edge].target for edge in path]
        if self.network.roadmap.node_trips:
            nodes.append(edges[path[0]].source)
        else:
            nodes.pop()
        return len(set(nodes)) == len(nodes)
