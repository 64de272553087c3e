"""The forecast: every known vehicle is booked into the queues on its way, and routed among them."""

from functools import lru_cache
from itertools import chain
from math import ceil

import numpy as np

from hier_common.messages.routing import RouteRequest
from hier_common.settings import Settings
from route_planner.base import Query
from route_planner.delay_model import DelayModel
from route_planner.forecast import journeys as trips
from route_planner.forecast.discharge import Discharge
from route_planner.forecast.greens import Greens
from route_planner.forecast.journeys import Journeys, Roads
from route_planner.forecast.layout import STEP, Ints, find_queues, make_layout
from route_planner.forecast.queues import empty_tables, solve
from route_planner.forecast.search import Arcs, Wish, cheapest, free_flow_to
from route_planner.network import Floats, Network, Route
from route_planner.steady import needed_gain
from route_planner.tracking import RECENT, Tracked, Tracker
from route_planner.traffic import CLOSED, WARM_UP, Conditions

REFRESH = 10.0  # s between forecasts
HORIZON = 900.0  # s
GROUPS = 4  # the vehicles of a request are routed in turn, in at most this many groups
SMALL, QUEUES_EACH = 300, 20  # queues
PASSES = 2  # of timing the vehicles and solving the queues, in each forecast
FUTURE = 0.8  # weight of a departure that is only expected, and could still be sent another way
MOST_EXPECTED = 10_000  # of more, a sample stands for all
BLUR = 15.0  # s; at a junction that keeps to no clock, the moment of arrival tells little
FORESIGHT = 240.0  # s; further ahead, steady costs say more of such a junction
PACE = 1.05  # of the free-flow time
GENTLE = 1.5  # m/s², of slowing for a turn and gaining speed again
KEPT = 4_000_000  # entries of free-flow trees


class Forecast:
    """Call `observe` with every request, and then `choose`."""

    def __init__(self, network: Network, settings: Settings, delays: DelayModel) -> None:
        self._network, self._settings, self._delays = network, settings, delays
        nodes = find_queues(network, settings)
        queues = list(chain(*nodes))
        self.layout = make_layout(network, settings, nodes)
        self._greens = Greens(network, settings, queues)
        self._discharge = Discharge(network, self.layout)
        self.tables = empty_tables(len(queues), round(HORIZON / STEP))
        self._stale = np.ones(len(nodes), dtype=bool)
        # On a large network, so many new routes may be booked before the queues are solved again.
        self._unnoticed, self._unsolved = max(1, (len(queues) - SMALL) // QUEUES_EACH), 0
        self._blur = np.array([0.0 if queue.junction >= 0 else BLUR for queue in queues])
        count = len(network.names)
        self._foresight = np.full(len(network.free_time), np.inf)
        self._ends_in_queue = np.zeros(len(network.free_time))  # it waits, but needs no green
        for queue in queues:
            self._foresight[list(queue.movements)] = FORESIGHT if queue.junction < 0 else np.inf
            self._ends_in_queue[queue.edge] = 1.0
        self._first_turn = count + np.searchsorted(network.edge_of[count:], np.arange(count + 1))
        self._goal_of = np.array([network.destination(edge) for edge in range(count)])
        self._turn_loss = _turn_losses(network)
        arcs = count + np.argsort(network.next_of[count:], kind="stable")
        self._arcs = Arcs(
            first=np.searchsorted(network.next_of[arcs], np.arange(count + 1)),
            tail=network.edge_of[arcs],
            time=network.free_time[arcs],
            length=network.length[arcs],
        )
        self._entering: dict[str, list[int]] = {}
        for number, edge in enumerate(network.edges):
            self._entering.setdefault(edge.target, []).append(number)
        self._free_flow = lru_cache(maxsize=KEPT // count)(self._free_flow_to)
        self._legs = lru_cache(maxsize=20_000)(self._legs_of)
        self.origin = self._made = -np.inf  # the time of the first step, and of the forecast
        self._conditions: Conditions | None = None
        self._booked: dict[Tracked, tuple[Journeys, int]] = {}
        self._ahead: dict[Tracked, float] = {}

    def observe(self, request: RouteRequest, tracker: Tracker, conditions: Conditions) -> None:
        """Take in the measurements, and forecast afresh if that is due."""
        now = request.stamp
        self._discharge.observe(request)
        if conditions is not self._conditions:
            self._conditions, self._roads = conditions, self._price(conditions)
        due = now - self._made >= REFRESH * (1 if request.accumulation else 2)
        if due or now < self._made:
            self._refresh(now, tracker, conditions.flow)

    def choose(self, queries: list[Query], vehicles: list[Tracked], now: float) -> list[Route]:
        """Each group leaves the forecast, is routed, and is booked again before the next."""
        routes = [query.route for query in queries]
        groups = min(GROUPS, ceil(len(queries) / self._unnoticed))
        for group in range(groups):
            members = range(group, len(queries), groups)
            own = [vehicles[number] for number in members]
            self._unsolved += len(own)
            if self._cancel(own) or self._unsolved >= self._unnoticed:
                solve(self.layout, self.tables, self._stale)
                self._unsolved = 0
            for number in members:
                routes[number] = self._best(queries[number], vehicles[number], now)
            journeys = self._journeys(own, [routes[number] for number in members])
            ahead = np.array([self._ahead.get(vehicle, -1.0) for vehicle in own])
            trips.schedule(
                self.layout, self.tables, self._roads, journeys, now - self.origin, ahead
            )
            self._book(journeys, own)
        return routes

    def _price(self, conditions: Conditions) -> Roads:
        network = self._network
        own, caused = self._delays.along_edges(conditions.flow, conditions.open_lanes)
        run = PACE * conditions.edge_time + own + self._turn_loss / 2
        turn = network.turn_time + self._turn_loss / 2
        steady = (conditions.congestion - own - caused - conditions.jam).clip(0)
        return Roads(
            run=run,
            turn=turn,
            price=run
            + turn
            + caused
            + conditions.jam
            + conditions.closed
            + self._ends_in_queue * steady,
            steady=steady,
            foresight=self._foresight,
            entry=conditions.entry,
            length=network.length,
            next_edge=network.next_of,
            first_turn=self._first_turn,
            blur=self._blur,
        )

    def _refresh(self, now: float, tracker: Tracker, flow: Floats) -> None:
        layout, tables, roads = self.layout, self.tables, self._roads
        if self._made <= now < self._made + HORIZON:
            solve(layout, tables, self._stale)
            self._discharge.learn(tables, self._made - self.origin, now - self.origin)
        self._discharge.share_lanes(flow)
        origin = STEP * (now // STEP)
        self._move_origin(origin, flow)
        self._made, clock = now, now - origin
        vehicles = list(chain(*tracker.on_edge.values()))
        present = self._journeys(vehicles, [each.route[each.step :] for each in vehicles])
        ahead = trips.places_in_queues(layout, roads, present, clock)
        self._ahead = dict(zip(vehicles, ahead.tolist(), strict=True))
        future = self._expected(tracker, now)
        for _ in range(PASSES):
            solve(layout, tables, self._stale)
            trips.schedule(layout, tables, roads, present, clock, ahead)
            trips.schedule(layout, tables, roads, future, clock, np.full(len(future.weight), -1.0))
            tables.inflow_change[:] = 0.0
            self._booked = {}
            self._book(present, vehicles)
            trips.book(layout, tables, roads, future, 1.0, self._stale)
            self._stale[:] = True
        self._unsolved = self._unnoticed

    def _move_origin(self, origin: float, flow: Floats) -> None:
        """The last forecast's arrivals, moved up, give this one its first times."""
        tables, steps = self.tables, self.tables.green.shape[1]
        passed = round(min(max(origin - self.origin, 0.0), HORIZON) / STEP)
        inflow = tables.inflow_change.cumsum(axis=1)
        inflow = np.pad(inflow[:, passed:], ((0, 0), (0, passed)))
        inflow[:, 0] += tables.waiting[:, passed]
        tables.inflow_change[:] = np.diff(inflow, prepend=0.0)
        self.origin, timed = origin, self._greens.timed
        if len(timed):
            tables.green[timed], tables.yielding[timed] = self._greens.shares(origin, steps, flow)
        self._stale[:] = True

    def _expected(self, tracker: Tracker, now: float) -> Journeys:
        """The recent departures, over and over, and fewer of them if they are ebbing."""
        recent = list(tracker.recent)
        ages = now - np.array([each.departed for each in recent])
        window = max(WARM_UP, ages.max(initial=0.0))
        lately = np.count_nonzero(ages <= WARM_UP) / WARM_UP * window / max(len(recent), 1)
        repeats = int(min(HORIZON, 2 * RECENT) / window + 0.5)
        starts = np.concatenate([n * window - ages for n in range(1, repeats + 1)])
        legs = [self._legs(each.route) for each in recent] * repeats
        stride = len(legs) // MOST_EXPECTED + 1
        weight = FUTURE * min(1.0, lately) * stride
        return _joined(legs[::stride], starts[::stride] + now - self.origin, weight)

    def _journeys(self, vehicles: list[Tracked], routes: list[Route]) -> Journeys:
        entered = np.array([each.entered for each in vehicles]) - self.origin
        return _joined([self._legs(route) for route in routes], entered, 1.0)

    def _book(self, journeys: Journeys, vehicles: list[Tracked]) -> None:
        trips.book(self.layout, self.tables, self._roads, journeys, 1.0, self._stale)
        self._booked.update((each, (journeys, n)) for n, each in enumerate(vehicles))

    def _cancel(self, vehicles: list[Tracked]) -> bool:
        """So that a vehicle does not take itself for traffic to avoid. Whether any was booked."""
        found: dict[int, tuple[Journeys, Floats]] = {}
        for vehicle in vehicles:
            if booking := self._booked.pop(vehicle, None):
                journeys, number = booking
                if id(journeys) not in found:
                    found[id(journeys)] = journeys, np.zeros_like(journeys.weight)
                found[id(journeys)][1][number] = 1.0
        for journeys, weight in found.values():
            chosen = journeys._replace(weight=weight)
            trips.book(self.layout, self.tables, self._roads, chosen, -1.0, self._stale)
        return bool(found)

    def _best(self, query: Query, vehicle: Tracked, now: float) -> Route:
        network, route, fixed = self._network, query.route, query.fixed
        if fixed >= len(route):
            return route
        roads, legs = self._roads, self._legs(route)
        if query.barred:
            roads = roads._replace(price=roads.price + CLOSED * network.along(query.barred))
        longest = network.length[legs].sum() + max(0.0, query.spare_length)
        if roads.price[legs[fixed:-1]].sum() > CLOSED:  # the way round is as long as it is
            longest = np.inf
        wish = Wish(
            legs=legs,
            first=route[0],
            fixed=fixed,
            starts=np.array(route[fixed - 1 : fixed] if fixed else network.starts(route[0])),
            entered=vehicle.entered - self.origin,
            ahead=self._ahead.get(vehicle, -1.0),
            longest=longest + 0.01,
            goal=network.destination(route[-1]),
        )
        found = cheapest(
            self.layout,
            self.tables,
            roads,
            self._goal_of,
            *self._free_flow(network.edges[route[-1]].target),
            wish,
            now - self.origin,
            needed_gain(self._settings, query),
        )
        return route[: max(fixed - 1, 0)] + tuple(found.tolist()) if len(found) else route

    def _legs_of(self, route: Route) -> Ints:
        return np.array(self._network.movements(route))

    def _free_flow_to(self, node: str) -> tuple[np.ndarray, np.ndarray]:
        return free_flow_to(self._arcs, np.array(self._entering[node]))


def _joined(legs: list[Ints], entered: Floats, weight: float) -> Journeys:
    first_leg = np.cumsum([0, *map(len, legs)])
    flat = np.concatenate(legs) if legs else np.zeros(0, dtype=np.int64)
    times, doubts = np.empty(len(flat)), np.empty(len(flat))
    return Journeys(first_leg, entered, np.full(len(legs), weight), flat, times, doubts)


def _turn_losses(network: Network) -> Floats:
    """By movement, the time lost in slowing for its turn and getting back to speed."""
    limit = (network.edge_length / network.edge_time)[network.edge_of]
    across = network.length - network.edge_length[network.edge_of]
    speed = np.divide(across, network.turn_time, out=limit.copy(), where=network.turn_time > 0)
    losses: Floats = (limit - speed).clip(0) ** 2 / (limit * GENTLE)
    return losses
