"""The traffic as steady flows, from fading sums of what was planned and what was measured."""

from collections import Counter
from math import exp
from typing import NamedTuple

import numpy as np

from hier_common.messages.routing import RouteRequest
from hier_common.settings import Settings
from route_planner.base import Query
from route_planner.delay_model import DelayModel
from route_planner.network import Floats, Network, Route

FLOW_MEMORY = 400.0  # s, time constant of the flows
DELAY_MEMORY = 200.0  # s, time constant of the measured delays
WARM_UP = 60.0  # s; the first few departures are not taken for a rate
SAMPLE = 2.0  # unadvised vehicles that one advised vehicle can stand for
PRIOR = 5.0  # passages that the model counts for, against the measured ones
GIVE_WAY = 2.0  # s, until it is measured, at a crossroads with no signal
JAM = 90.0  # s late, beyond which the first vehicle on an edge is not just waiting for green
JAM_SIZE = 3  # vehicles
CONGESTED_DELAY = 15.0  # s for each junction crossed
PLAIN_NODE = 0.3  # of a junction, that any other node counts for
CONGESTED_SHARE = 0.6  # delay suffered and caused, over the free-flow time
FREE_ENTRY = 0.6  # share of a road's capacity that can set out on it with no wait
CLOSED = 1e5  # s; a closed road is used only where there is no other way


class Conditions(NamedTuple):
    """By movement, in seconds unless it says otherwise."""

    edge_time: Floats  # along the edge, at the present speed limit
    closed: Floats  # CLOSED or 0
    open_lanes: Floats  # by edge
    flow: Floats  # veh/s
    jam: Floats  # by which the first vehicle on the edge is later than a red explains
    congestion: Floats  # the delay that one more vehicle would suffer and cause
    entry: Floats  # by edge: the cost of setting out on it
    strain: float  # 1 where the traffic begins to count as congested


class Traffic:
    """Flows and delays by movement."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self._network = network
        self.model = DelayModel(network, settings)
        size = len(network.free_time)
        self._planned = np.zeros(size)  # advised vehicles sent this way
        self._habitual = np.zeros(size)  # advised vehicles that would have gone this way
        self._advised = self._unadvised = 0.0  # departures
        self._set_out = np.zeros(len(network.names))  # the same, by first edge
        self._counted = np.zeros(size)  # passages, over the memory of the flows
        self._timed = np.zeros(size)  # passages, over the memory of the delays
        self._excess = np.zeros(size)  # their delay beyond the model's, s
        self._lost = 0.0  # their delay at junctions, s
        entering = Counter(edge.target for edge in network.edges)
        crossroads = np.array([entering[edge.target] > 2 for edge in network.edges])
        unsignalled = ~self.model.signalled & (network.next_of >= 0)
        self._assumed = GIVE_WAY * (crossroads[network.edge_of] & unsignalled)
        self._span = WARM_UP
        self._passages: list[tuple[int, int, float]] = []
        self._overdue = np.zeros(len(network.names))
        # Movements, since the last update. Adding them up all at once is quicker.
        self._first_routes: list[int] = []
        self._given_up: list[int] = []
        self._taken: list[int] = []

    def observe(self, request: RouteRequest) -> None:
        """Keep a request's measurements for the next update."""
        self._unadvised += len(request.unadvised_first)
        for edge in request.unadvised_first:
            self._set_out[edge] += 1
        passages = request.passed_edge, request.passed_next, request.passed_time
        self._passages += zip(*passages, strict=True)
        if request.accumulation:
            queued = np.array(request.accumulation) >= JAM_SIZE
            self._overdue = queued * np.array(request.longest_stay)

    def note(self, query: Query, route: Route) -> None:
        """Count a vehicle on the movements that it will now make."""
        movements = self._network.movements
        if query.departing:
            self._advised += 1
            self._set_out[route[0]] += 1
            self._first_routes += movements(query.route)
        if route != query.route:
            self._given_up += movements(query.route)
            self._taken += movements(route)

    def update(self, elapsed: float, edge_time: Floats, open_lanes: Floats) -> Conditions:
        """Take in what has been kept. The arguments after the first are by edge."""
        network, model = self._network, self.model
        first = self._tally(self._first_routes)
        self._habitual += first
        self._planned += first + self._tally(self._taken) - self._tally(self._given_up)
        self._fade(elapsed)
        known = [passage for passage in self._passages if passage[:2] in network.movement]
        self._passages, self._first_routes, self._given_up, self._taken = [], [], [], []
        passed = np.array([network.movement[passage[:2]] for passage in known], dtype=int)
        counts = np.bincount(passed, minlength=len(first))
        self._counted += counts
        self._timed += counts
        flow = self._expected_vehicles() / self._span
        along, _ = model.along_edges(self._counted / self._span, open_lanes)
        past = along + model.at_signals(self._counted / self._span)[0]
        own, caused = model.delays(flow, open_lanes)
        free = edge_time[network.edge_of] + network.turn_time
        late = np.array([passage[2] for passage in known]) - free[passed]
        self._lost += (late - along[passed]).sum()
        self._excess += np.bincount(passed, late - past[passed], len(flow))
        excess = (self._excess + PRIOR * self._assumed) / (self._timed + PRIOR)
        jam = (self._overdue - edge_time - JAM).clip(0)[network.edge_of]
        return Conditions(
            edge_time=edge_time[network.edge_of],
            closed=CLOSED * (open_lanes == 0)[network.edge_of],
            open_lanes=open_lanes,
            flow=flow,
            jam=jam,
            # A queue that the model does not explain holds up those who come later, too.
            congestion=np.maximum(own + excess, jam) + caused + excess.clip(0),
            entry=self._entry(),
            strain=self._strain(flow, own + caused),
        )

    def _strain(self, flow: Floats, marginal: Floats) -> float:
        """By the measured delays, or by the model's against the driving times."""
        network = self._network
        at_junction = self.model.signalled | (self._assumed > 0)
        crossings = self._timed @ np.where(at_junction, 1.0, PLAIN_NODE)
        measured = self._lost / (crossings + PRIOR) / CONGESTED_DELAY
        modelled = flow @ marginal / max(flow @ network.free_time, 1e-9) / CONGESTED_SHARE
        return float(max(measured, modelled))

    def _entry(self) -> Floats:
        """By edge, the wait to get onto it that one more departure would suffer and cause."""
        model, lanes = self.model, self._network.lanes
        free = FREE_ENTRY * model.capacity(lanes)
        entering = self._set_out / self._span
        if (entering <= free).all():
            return np.zeros_like(lanes)
        busy, light = (np.add(*model.bottlenecks(rate, lanes)) for rate in (entering, free))
        entry: Floats = (busy - light).clip(0)
        return entry

    def _tally(self, movements: list[int]) -> Floats:
        numbers = np.array(movements, dtype=int)
        return np.bincount(numbers, minlength=len(self._planned)).astype(np.float64)

    def _expected_vehicles(self) -> Floats:
        """Advised vehicles are a sample of the demand: the rest go the way that they would have.

        That sees traffic before it arrives. A thin sample gives way to the counts, which lag.
        """
        planned = self._planned.clip(0)
        sampled = self._habitual * self._unadvised / max(self._advised, 1.0)
        trust = min(1.0, SAMPLE * self._advised / self._unadvised) if self._unadvised else 1.0
        counted = (self._counted - planned).clip(0)
        expected: Floats = planned + trust * sampled + (1 - trust) * counted
        return expected

    def _fade(self, elapsed: float) -> None:
        slow, fast = exp(-elapsed / FLOW_MEMORY), exp(-elapsed / DELAY_MEMORY)
        for sums in (self._planned, self._habitual, self._counted, self._set_out):
            sums *= slow
        self._advised *= slow
        self._unadvised *= slow
        self._span = (self._span + elapsed) * slow
        self._timed *= fast
        self._excess *= fast
        self._lost *= fast
