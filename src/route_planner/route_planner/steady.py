"""Routes for light traffic: every movement has one cost, whenever the vehicle gets there."""

from hier_common.settings import Settings
from route_planner.base import Query
from route_planner.network import Floats, Network, Paths, Route
from route_planner.traffic import CLOSED, Conditions

DEPARTURE_GAIN = 0.2  # share of `routing.min_gain` that is enough before setting out
RELATIVE_GAIN = 0.2  # share of the delay on the present route that a change must save besides
CAUTION = (1.0, 0.5, 0.2)  # weights on congestion, tried in turn until the detour is in bounds


def needed_gain(settings: Settings, query: Query) -> float:
    """What a change of route must save at least, s."""
    return settings.routing.min_gain * (1.0 if query.fixed else DEPARTURE_GAIN)


class SteadyCosts:
    """Changes a route only for a clear gain, and only within the bound on detours."""

    def __init__(
        self, network: Network, settings: Settings, conditions: Conditions, shortest: Paths
    ) -> None:
        self._network, self._settings, self._shortest = network, settings, shortest
        self._base = network.free_time + conditions.closed
        slowed = conditions.edge_time - network.edge_time[network.edge_of]
        self._congestion = conditions.congestion + slowed
        self._entry, self._total = conditions.entry, self._base + self._congestion
        self._paths: dict[frozenset[int], tuple[Floats, list[Paths]]] = {}  # by barred edges

    def choose(self, query: Query) -> Route:
        """The route that the vehicle should have."""
        network = self._network
        if not query.barred and self._cannot_gain(query):
            return query.route
        if query.barred not in self._paths:
            base = self._base + CLOSED * network.along(query.barred)
            trials = [Paths(network, base + w * self._congestion, w * self._entry) for w in CAUTION]
            self._paths[query.barred] = base, trials
        base, trials = self._paths[query.barred]
        for paths in trials:
            route = paths.best(query.route, query.fixed)
            if route == query.route:
                break
            present, other = network.movements(query.route), network.movements(route)
            delay = self._congestion[present].sum()
            saved = base[present].sum() - base[other].sum()
            if saved > CLOSED / 2:  # the way round a closed road is as long as it is
                return route
            gain = saved + delay - self._congestion[other].sum()
            gain += self._entry[query.route[0]] - self._entry[route[0]]
            needed = needed_gain(self._settings, query)
            if query.fixed:
                needed += RELATIVE_GAIN * self._congestion[sorted({*present} - {*other})].sum()
            if gain <= needed:
                break
            growth = network.length[other].sum() - network.length[present].sum()
            if growth <= max(0.0, query.spare_length):
                return route
        return query.route

    def _cannot_gain(self, query: Query) -> bool:
        """Not even an empty road would save enough, so there is no need to search."""
        route, fixed = query.route, query.fixed
        free = self._network.movements(route[max(fixed - 1, 0) :])
        present = sum(map(self._total.item, free)) + (0.0 if fixed else self._entry[route[0]])
        return present - self._shortest.least(route, fixed) <= needed_gain(self._settings, query)
