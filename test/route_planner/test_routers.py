"""The routers alone, on networks whose best routing is known."""

from itertools import pairwise
from random import Random

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from fixtures.prepared import prepared
from fixtures.ring_road import BY_BEND, BY_FAR, DIRECT, ring_road
from hier_common.errors import InputError, RunError
from hier_common.messages.routing import RouteRequest, routes_in
from hier_common.roadmap import Edge, RoadMap, Turn
from hier_common.settings import Settings
from hier_common.settings.overrides import with_overrides
from route_planner.agent import RouteAgent, router_class
from route_planner.base import Router
from route_planner.delay_model import DelayModel
from route_planner.network import Network, Paths
from route_planner.paper import STEP, LinkEstimates, PaperRouter

PAPER = Settings(routing={"router": "paper"})


def two_roads(short, long):
    """Two parallel roads between the same nodes, by their free-flow times."""
    edges = {
        name: Edge("o", "d", 10.0 * time, 10.0, (f"{name}_0",), dict[str, Turn]())
        for name, time in (("short", short), ("long", long))
    }
    return RoadMap(1, {"o": (0, 0), "d": (1, 0)}, edges, {}, (), True)


def ask(agent, request, route, fixed=0, departing=True, spare=1e9):
    """Add a vehicle to a request, and return the route that it then has."""
    request.vehicles, request.sizes, request.edges = ["v"], [len(route)], list(route)
    request.fixed, request.departing, request.spare_length = [fixed], [departing], [spare]
    return next(routes_in(agent.step(request)), tuple(route))


@pytest.fixture(scope="module")
def ring(tmp_path_factory):
    return ring_road(tmp_path_factory.mktemp("ring"))[1]


@pytest.fixture(scope="module")
def sioux_falls(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sioux_falls")
    return Network(prepared(folder, "sioux_falls", "demand.duration=1")[1])


def numbers(roadmap, route):
    return tuple(list(roadmap.edges).index(edge) for edge in route)


@pytest.mark.parametrize("router", ["dynamic", "forecast"])
def test_the_system_optimum_is_found_and_not_the_selfish_split(router):
    """On these roads a driver's time is free flow times (1 + 0.2 flow), as the measurements say."""
    free, demand = (1000.0, 1070.0), 0.4

    def times(share):
        return free[0] * (1 + 0.2 * demand * share), free[1] * (1 + 0.2 * demand * (1 - share))

    best = minimize_scalar(lambda x: np.dot(times(x), (x, 1 - x)), bounds=(0, 1)).x
    selfish = minimize_scalar(lambda x: abs(np.subtract(*times(x))), bounds=(0, 1)).x
    assert selfish > best + 0.15
    settings = Settings(
        routing={"router": router}, signals={"saturation_headway": 0.5}
    )  # no queues
    agent, taken = RouteAgent(two_roads(*free), settings), []
    for number in range(3000):
        request = RouteRequest(number / demand)
        if taken:
            time = times(1 - np.mean(taken[-160:]))[taken[-1]]
            request.passed_edge, request.passed_next = [taken[-1]], [-1]
            request.passed_time = [time]
        taken += ask(agent, request, (0,))
    assert 1 - np.mean(taken[1000:]) == pytest.approx(best, abs=0.03)


def test_paper_finds_pigous_optimum():
    """The short road takes 200 s, and 0.5 s more for each vehicle on it; the long one 260 s.

    The marginal costs are equal with 60 vehicles on the short road, and the times with 120.
    """
    agent, on_road, counts = RouteAgent(two_roads(200, 260), PAPER), [], []
    for now in range(0, 9000, 2):
        request = RouteRequest(float(now))
        for _, edge, time in (each for each in on_road if each[0] <= now):
            request.passed_edge.append(edge)
            request.passed_next.append(-1)
            request.passed_time.append(time)
        on_road = [each for each in on_road if each[0] > now]
        short = sum(edge == 0 for _, edge, _ in on_road)
        request.accumulation, request.longest_stay = [short, len(on_road) - short], [0.0, 0.0]
        agent._router.links.sensitivity[:] = 0.5, 0.0  # its estimate has a test of its own
        (edge,) = ask(agent, request, (0,))
        time = (200 + 0.5 * short, 260)[edge]
        on_road.append((now + time, edge, time))
        counts.append(short)
    assert np.mean(counts[1000:]) == pytest.approx(60, abs=8)


def test_paper_estimates_are_guarded_clamped_and_filtered():
    links, clock = (
        LinkEstimates(Network(two_roads(60, 180)), Settings()),
        iter(range(0, 10**6, 330)),
    )

    def observe(count, time):
        links.observe(RouteRequest(next(clock), [0], [-1], [time], [count, 4], [0.0, 500.0]))
        return links.sensitivity[0]

    observe(10, 70.0)
    assert observe(10, 200.0) == 0  # no change of count
    assert observe(20, 80.0) == 0  # a negative slope
    assert 0 < observe(21, 81.0) < 0.5  # filtered
    for number in range(100):
        slope = observe(10 + number % 2 * 10, 70.0 + number % 2 * 15)
    assert slope == pytest.approx(1.5, abs=0.01)
    assert links.time[1] == 500  # nobody left: jammed
    observe(1, 5.0)
    assert links.time[0] == 60  # never under free flow


def test_paper_reserves_for_both_kinds_of_driver_and_forgets_the_past():
    agent = RouteAgent(two_roads(2 * STEP, 4 * STEP), PAPER)
    router = agent._router
    assert ask(agent, RouteRequest(0.0, unadvised_first=[1], unadvised_last=[1]), (1,)) == (0,)
    assert router.human[:, :5].tolist() == [[0] * 5, [1, 1, 1, 1, 0]]
    assert router.routed[:, :5].tolist() == [[1, 1, 0, 0, 0], [0] * 5]
    assert ask(agent, RouteRequest(3 * STEP), (1,), departing=False) == (1,)
    assert (router.human.sum(), router.routed.sum()) == (1, 0)


def test_paper_has_the_seven_shortest_paths(sioux_falls):
    network, roads = sioux_falls, nx.DiGraph()
    roads.add_edges_from((edge.source, edge.target) for edge in network.edges)

    def time(route):
        return network.free_time[network.movements(route)].sum()

    every = nx.all_simple_paths(roads, "20", "10", cutoff=8)
    every = [[network.index[f"{a}-{b}"] for a, b in pairwise(path)] for path in every]
    starts, end = tuple(network.starts(every[0][0])), network.destination(every[0][-1])
    found = PaperRouter(network, Settings()).candidates(starts, end)
    assert list(map(time, found)) == pytest.approx(sorted(map(time, every))[:7])


@pytest.mark.parametrize("small", [0, 10_000], ids=["scipy", "plain"])
def test_trees_agree_with_networkx(sioux_falls, monkeypatch, small):
    monkeypatch.setattr("route_planner.network.SMALL", small)
    network, random = sioux_falls, Random(1)
    costs = np.array([random.uniform(1, 100) for _ in network.free_time])
    graph, paths = nx.DiGraph(), Paths(network, costs)
    for (edge, following), number in network.movement.items():
        head = following if following >= 0 else network.edges[edge].target
        graph.add_edge(edge, head, weight=costs[number])
    for _ in range(50):
        first, last = random.sample(range(len(network.names)), 2)
        least = nx.dijkstra_path_length(graph, first, network.edges[last].target)
        assert costs[network.movements(paths.best((first, last), 1))].sum() == pytest.approx(least)


@pytest.mark.parametrize("most", [0.02, 0.3])
def test_own_and_caused_delay_add_up_to_the_slope_of_the_total(sioux_falls, most):
    model, lanes = DelayModel(sioux_falls, Settings()), sioux_falls.lanes.copy()
    lanes[::5] = 1
    flow = np.random.default_rng(1).uniform(0.001, most, len(sioux_falls.free_time))
    own, caused = model.delays(flow, lanes)
    for movement in range(0, len(flow), 7):
        more = flow.copy()
        more[movement] += 1e-7
        slope = (more @ model.delays(more, lanes)[0] - flow @ own) / 1e-7
        assert own[movement] + caused[movement] == pytest.approx(slope, rel=1e-3)


@pytest.mark.parametrize(("min_gain", "flaps"), [(10, False), (0, True)])
def test_noise_does_not_make_a_route_flap(ring, min_gain, flaps):
    network, random = Network(ring), Random(2)
    routes = numbers(ring, DIRECT), numbers(ring, BY_BEND)
    free = [network.free_time[network.movements(route)].sum() for route in routes]
    agent = RouteAgent(ring, Settings(routing={"min_gain": min_gain}))
    route, changes = routes[0], 0
    for now in range(0, 6000, 15):
        request = RouteRequest(float(now))
        for way, own in zip(routes, free, strict=True):  # both are as quick, but for the noise
            request.passed_edge.append(way[1])
            request.passed_next.append(way[2])
            delay = (max(free) - own) / 1.5 + 5 + random.uniform(-15, 15)
            request.passed_time.append(network.free_time[network.movement[way[1:3]]] + delay)
        advised = ask(agent, request, route, fixed=1, departing=False)
        route, changes = advised, changes + (advised != route)
    assert changes > 4 if flaps else changes <= 1


def restricted(roadmap, *edges, lanes=2, speed=1.0):
    request = RouteRequest(0.0, restricted_edge=list(numbers(roadmap, edges)))
    request.open_lanes, request.speed_limit = [lanes] * len(edges), [speed] * len(edges)
    return request


@pytest.mark.parametrize(("spare", "route"), [(0, DIRECT), (200, BY_BEND), (2000, BY_FAR)])
def test_the_detour_is_the_best_within_its_bound(ring, spare, route):
    request = restricted(ring, "A-B", "A-bend")
    request.speed_limit = [2.0, 3.0]
    advised = ask(RouteAgent(ring, Settings()), request, numbers(ring, DIRECT), spare=spare)
    assert advised == numbers(ring, route)


def test_only_a_closed_road_lifts_the_bound(ring):
    request = restricted(ring, "A-B", "A-bend", lanes=0, speed=13.89)
    advised = ask(RouteAgent(ring, Settings()), request, numbers(ring, DIRECT), spare=0)
    assert advised == numbers(ring, BY_FAR)


def test_fixed_edges_stay(ring):
    direct = numbers(ring, DIRECT)
    assert ask(RouteAgent(ring, Settings()), restricted(ring, "A-B"), direct, fixed=2) == direct


def test_a_jam_that_nobody_has_left_is_avoided(ring):
    direct, size = numbers(ring, DIRECT), len(ring.edges)
    request = RouteRequest(0.0, accumulation=[0] * size, longest_stay=[0.0] * size)
    assert ask(RouteAgent(ring, Settings()), request, direct) == direct
    request.accumulation[direct[1]], request.longest_stay[direct[1]] = 40, 300.0
    assert ask(RouteAgent(ring, Settings()), request, direct) == numbers(ring, BY_BEND)


def test_traffic_that_takes_no_advice_is_priced_from_its_counts():
    agent = RouteAgent(two_roads(1000, 1030), Settings())
    for now in range(0, 600, 2):
        agent.step(RouteRequest(now, [0], [-1], [1000.0], unadvised_first=[0], unadvised_last=[0]))
    assert ask(agent, RouteRequest(600.0), (0,)) == (1,)


class ByName(Router):
    def route(self, query):
        return ["A-B"]


def test_a_wrong_router_is_named(ring):
    with pytest.raises(InputError, match="did you mean 'dynamic'"):
        router_class(with_overrides(Settings(), ["routing.router=dinamic"]))
    agent = RouteAgent(ring, Settings(routing={"router": f"{__name__}:ByName"}))
    with pytest.raises(RunError, match="not a list of edge numbers"):
        ask(agent, RouteRequest(0.0), (0,))
