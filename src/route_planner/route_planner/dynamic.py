"""Our router: least marginal cost over turning movements, reconsidered on the way."""

from collections import Counter
from math import exp

import numpy as np

from hier_common.messages.routing import RouteRequest
from hier_common.settings import Settings
from route_planner.base import Query, Router
from route_planner.delay_model import DelayModel
from route_planner.network import Floats, Network, Paths, Route

REFRESH = 15.0  # s between updates of the costs
FLOW_MEMORY = 400.0  # s, time constant of the flows
DELAY_MEMORY = 200.0  # s, time constant of the measured delays
WARM_UP = 60.0  # s; the first few departures are not taken for a rate
SAMPLE = 2.0  # unadvised vehicles that one advised vehicle can stand for
PRIOR = 5.0  # passages that the model counts for, against the measured ones
GIVE_WAY = 2.0  # s, until it is measured, at a crossroads with no signal
JAM = 90.0  # s late, beyond which the first vehicle on an edge is not just waiting for green
JAM_SIZE = 3  # vehicles
CLOSED = 1e5  # s; a closed road is used only where there is no other way
DEPARTURE_GAIN = 0.2  # share of `routing.min_gain` that is enough before setting out
RELATIVE_GAIN = 0.2  # share of the delay on the present route that a change must save besides
CAUTION = (1.0, 0.5, 0.2)  # weights on congestion, tried in turn until the detour is in bounds


class Traffic:
    """Flows and delays by movement, from fading sums of what was planned and measured."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self._network = network
        self._model = DelayModel(network, settings)
        size = len(network.free_time)
        self.planned = np.zeros(size)  # advised vehicles sent this way
        self.habitual = np.zeros(size)  # advised vehicles that would have gone this way
        self.advised = self.unadvised = 0.0  # departures
        self._counted = np.zeros(size)  # passages, over the memory of the flows
        self._timed = np.zeros(size)  # passages, over the memory of the delays
        self._excess = np.zeros(size)  # their delay beyond the model's, s
        entering = Counter(edge.target for edge in network.edges)
        crossroads = np.array([entering[edge.target] > 2 for edge in network.edges])
        unsignalled = ~self._model.signalled & (network.next_of >= 0)
        self._assumed = GIVE_WAY * (crossroads[network.edge_of] & unsignalled)
        self._span = WARM_UP
        self._passages: list[tuple[int, int, float]] = []
        self._overdue = np.zeros(len(network.names))

    def observe(self, request: RouteRequest) -> None:
        """Keep a request's measurements for the next update."""
        self.unadvised += len(request.unadvised_first)
        passages = request.passed_edge, request.passed_next, request.passed_time
        self._passages += zip(*passages, strict=True)
        if request.accumulation:
            queued = np.array(request.accumulation) >= JAM_SIZE
            self._overdue = queued * np.array(request.longest_stay)

    def congestion(self, elapsed: float, edge_time: Floats, open_lanes: Floats) -> Floats:
        """By movement, the delay that one more vehicle would suffer and cause, s."""
        network = self._network
        self._fade(elapsed)
        known = [passage for passage in self._passages if passage[:2] in network.movement]
        self._passages = []
        passed = np.array([network.movement[passage[:2]] for passage in known], dtype=int)
        counts = np.bincount(passed, minlength=len(self.planned))
        self._counted += counts
        self._timed += counts
        flow = self._expected_vehicles() / self._span
        past, _ = self._model.delays(self._counted / self._span, open_lanes)
        own, caused = self._model.delays(flow, open_lanes)
        expected = edge_time[network.edge_of] + network.turn_time + past
        late = np.array([passage[2] for passage in known]) - expected[passed]
        self._excess += np.bincount(passed, late, len(flow))
        excess = (self._excess + PRIOR * self._assumed) / (self._timed + PRIOR)
        own = np.maximum(own + excess, (self._overdue - edge_time - JAM).clip(0)[network.edge_of])
        # A queue that the model does not explain holds up those who come later, too.
        return own + caused + excess.clip(0)

    def _expected_vehicles(self) -> Floats:
        """Advised vehicles are a sample of the demand: the rest go the way that they would have.

        That sees traffic before it arrives. A thin sample gives way to the counts, which lag.
        """
        planned = self.planned.clip(0)
        sampled = self.habitual * self.unadvised / max(self.advised, 1.0)
        trust = min(1.0, SAMPLE * self.advised / self.unadvised) if self.unadvised else 1.0
        counted = (self._counted - planned).clip(0)
        expected: Floats = planned + trust * sampled + (1 - trust) * counted
        return expected

    def _fade(self, elapsed: float) -> None:
        slow, fast = exp(-elapsed / FLOW_MEMORY), exp(-elapsed / DELAY_MEMORY)
        for sums in (self.planned, self.habitual, self._counted):
            sums *= slow
        self.advised *= slow
        self.unadvised *= slow
        self._span = (self._span + elapsed) * slow
        self._timed *= fast
        self._excess *= fast


class DynamicRouter(Router):
    """Changes a route only for a clear gain, and only within the bound on detours."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self.traffic = Traffic(network, settings)
        self._updated: float | None = None
        self._restrictions: list[tuple[int, int, float]] = []
        self._price(network.free_time, np.zeros_like(network.free_time))

    def observe(self, request: RouteRequest) -> None:
        """Update the costs when they are old, or an incident has begun or ended."""
        self.traffic.observe(request)
        network, now = self.network, request.stamp
        told = request.restricted_edge, request.open_lanes, request.speed_limit
        restrictions = list(zip(*told, strict=True))
        elapsed = 0.0 if self._updated is None else max(0.0, now - self._updated)
        if self._updated is not None and elapsed < REFRESH and restrictions == self._restrictions:
            return
        self._updated, self._restrictions = now, restrictions
        edge_time, open_lanes = network.edge_time.copy(), network.lanes.copy()
        for edge, lanes, speed in restrictions:
            edge_time[edge], open_lanes[edge] = network.edge_length[edge] / speed, lanes
        congestion = self.traffic.congestion(elapsed, edge_time, open_lanes)
        slowed = (edge_time - network.edge_time)[network.edge_of]
        closed = CLOSED * (open_lanes == 0)[network.edge_of]
        self._price(network.free_time + closed, congestion + slowed)

    def route(self, query: Query) -> Route:
        """Choose, and count the vehicle on the movements that it will now make."""
        traffic = self.traffic
        if query.departing:
            present = self.network.movements(query.route)
            traffic.advised += 1
            traffic.habitual[present] += 1
            traffic.planned[present] += 1
        route = self._choose(query)
        if route != query.route:
            traffic.planned[self.network.movements(query.route)] -= 1
            traffic.planned[self.network.movements(route)] += 1
        return route

    def _price(self, base: Floats, congestion: Floats) -> None:
        self._base, self._congestion = base, congestion
        self._paths = [Paths(self.network, base + weight * congestion) for weight in CAUTION]

    def _choose(self, query: Query) -> Route:
        network = self.network
        for paths in self._paths:
            route = paths.best(query.route, query.fixed)
            if route == query.route:
                break
            present, other = network.movements(query.route), network.movements(route)
            delay = self._congestion[present].sum()
            saved = self._base[present].sum() - self._base[other].sum()
            if saved > CLOSED / 2:  # the way round a closed road is as long as it is
                return route
            gain = saved + delay - self._congestion[other].sum()
            needed = self.settings.routing.min_gain
            if not query.fixed:
                needed *= DEPARTURE_GAIN
            else:
                needed += RELATIVE_GAIN * self._congestion[sorted({*present} - {*other})].sum()
            if gain <= needed:
                break
            growth = network.length[other].sum() - network.length[present].sum()
            if growth <= max(0.0, query.spare_length):
                return route
        return query.route
