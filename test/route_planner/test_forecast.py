"""The forecast's mathematics against independent answers, and the router that uses it."""

from pathlib import Path
from random import Random

import numpy as np
import pytest

from fixtures.prepared import prepared
from hier_bringup.direct import run_direct
from hier_common.messages.routing import RouteRequest
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare
from route_planner.base import Query
from route_planner.dynamic import DynamicRouter, ForecastRouter
from route_planner.forecast.layout import STEP
from route_planner.forecast.queues import solve
from route_planner.network import Network, Paths
from route_planner.tracking import Tracker

GRID = Path(__file__).parents[1] / "cases" / "networks" / "congested-grid" / "s.sumocfg"


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    return Network(prepared(tmp_path_factory.mktemp("grid"), GRID)[1])


def started(network, controller, **routing):
    router = ForecastRouter(network, Settings(signals={"controller": controller}, routing=routing))
    router.observe(RouteRequest(0.0))
    return router


def way(network, *names):
    """Each of the grid's roads ends in an edge with a turn pocket."""
    edges = [edge for name in names for edge in (name, f"{name}.200.00")]
    return tuple(network.index[edge] for edge in edges if edge in network.index)


@pytest.mark.parametrize("controller", ["fixed", "lookahead"])
def test_the_marginal_cost_is_the_slope_of_the_time_in_queues(grid, controller):
    forecast, random = started(grid, controller)._forecast, np.random.default_rng(1)
    layout, tables = forecast.layout, forecast.tables
    layout.room[:] = 1e9
    inflow = np.zeros_like(tables.inflow_change)
    inflow[:, :60] = random.uniform(0.05, 0.6, (len(inflow), 60))

    def total(inflow):
        tables.inflow_change[:] = np.diff(inflow, prepend=0.0)
        solve(layout, tables, np.ones(len(layout.first_queue) - 1, dtype=bool))
        return STEP * (inflow[:, :-1].cumsum(axis=1) - tables.left[:, 1:]).sum()

    before, cost = total(inflow), np.diff(tables.cost)
    assert cost[:, :60].mean() > 20
    for _ in range(20):
        queue, step, more = random.integers(len(inflow)), random.integers(60), inflow.copy()
        more[queue, step] += 1e-6
        assert (total(more) - before) / 1e-6 == pytest.approx(cost[queue, step], rel=0.01, abs=0.02)


def test_a_lone_vehicle_costs_its_wait_for_green(grid):
    """Northbound has green in the first 18 s of each minute, and a queue starts 2 s into it."""
    forecast = started(grid, "fixed")._forecast
    solve(forecast.layout, forecast.tables, forecast._stale)
    movement = grid.movement[way(grid, "B0B1", "B1B2")[1:3]]
    cost = np.diff(forecast.tables.cost[forecast.layout.fed[forecast.layout.first_feed[movement]]])
    assert cost[2] == 0
    assert cost[10] == pytest.approx(62 - 31.5, abs=STEP)


def test_with_no_queues_the_search_finds_the_cheapest_route(grid):
    router, random = started(grid, "fixed", min_gain=0), Random(1)
    forecast, shortest = router._forecast, Paths(grid, grid.free_time)
    forecast._roads.foresight[:], forecast._roads.steady[:] = 1e-9, 0.0
    price = forecast._roads.price
    price += [random.uniform(0, 60) for _ in price]
    cheapest, changed = Paths(grid, price), 0
    for number in range(60):
        route = shortest.best(tuple(random.sample(range(len(grid.names)), 2)), 1)
        if len(route) > 2:
            found = router.route(Query(str(number), route, 1, True, 1e9))
            least = price[grid.movements(cheapest.best(route, 1))].sum()
            assert price[grid.movements(found)].sum() == pytest.approx(least)
            changed += found != route
    assert changed > 5


def test_a_crowd_that_asks_at_once_is_spread_out(grid):
    router = started(grid, "fixed")
    route = way(grid, "bottom0A0", "A0A1", "A1A2", "A2B2", "B2C2", "C2D2")
    routes = router.route_all([Query(str(n), route, 1, True, 0.0) for n in range(80)])
    assert len({*routes}) >= 3
    longest = grid.length[grid.movements(route)].sum() + 0.1
    assert all(grid.length[grid.movements(each)].sum() <= longest for each in routes)


def test_light_traffic_needs_no_forecast_and_heavy_traffic_gets_one(grid):
    crossing = way(grid, "A0A1", "A1A2"), way(grid, "left1A1", "A1B1")
    for headway, wanted in ((30, False), (5, True)):
        router = DynamicRouter(grid, Settings())
        for now in range(0, 400, headway):
            router.observe(RouteRequest(float(now)))
            for route in crossing:
                router.route(Query(f"{now} {route}", route, len(route), True, 0.0))
        assert (router._forecast is not None) == wanted


def test_anonymous_passages_move_the_right_vehicles(grid):
    tracker = Tracker(grid, Paths(grid, grid.free_time))
    north, east = way(grid, "A0A1", "A1A2")[1:], way(grid, "A0A1", "A1B1", "B1B2")[1:]
    tracker.observe(RouteRequest(0.0, unadvised_first=[north[0]], unadvised_last=[east[-1]]))
    (stranger,) = tracker.on_edge[north[0]]
    stranger.route = (*north, *way(grid, "A2B2"))  # a wrong guess
    advised = tracker.locate(Query("a", east, 1, True, 0.0))
    tracker.observe(RouteRequest(10.0, [east[0]], [east[1]], [8.0]))
    assert (advised.step, advised.entered, stranger.step) == (1, 8.0, 0)
    tracker.observe(RouteRequest(15.0, [east[0]], [east[1]], [12.0]))
    assert stranger.route[: stranger.step + 1] == east[:2]
    assert grid.names[stranger.route[-1]] == "A2B2.200.00"
    tracker.observe(RouteRequest(60.0, accumulation=[0] * len(grid.names)))
    assert not tracker.advised and not any(tracker.on_edge.values())


def test_the_congested_grid_gets_four_fifths_of_the_offline_gain(tmp_path):
    """Trips take 435 s on shortest paths, and 280 s after SUMO's offline assignment."""
    changes = "routing.router=dynamic", "routing.compliance=1"
    settings, folder = load_settings(str(GRID), "fixed", changes), RunFolder(tmp_path)
    summary = run_direct(settings, prepare(settings, folder), folder)
    assert summary["mean_trip_time_s"] < 435 - 0.8 * (435 - 280)
    assert summary["finished_trips"] == 820 and not summary["refused_commands"]
    assert summary["longest_detour"] <= 0.3
