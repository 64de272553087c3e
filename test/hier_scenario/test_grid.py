"""The generated grid."""

from collections import Counter

import pytest

from hier_common.run_folder import RunFolder
from hier_scenario.demand.departures import od_flows, shortest_routes
from hier_scenario.load import load_settings
from hier_scenario.networks.grid import grid_pairs
from hier_scenario.prepare import prepare


@pytest.mark.parametrize(("size", "signals"), [("1", 1), ("1x3", 3), ("5X4", 20)])
def test_the_flow_on_a_street_does_not_grow_with_the_grid(size, signals, tmp_path):
    settings = load_settings(f"grid:{size}", None, ["demand.duration=10"])
    roadmap = prepare(settings, RunFolder(tmp_path))
    assert [len(junction.phases) for junction in roadmap.junctions] == [4] * signals
    pairs = {(flow.origin, flow.destination): "" for flow in od_flows(settings, roadmap, None)}
    routes = shortest_routes(roadmap, pairs)
    pairs_on = Counter(edge for route in routes.values() for edge in route)
    assert pairs_on.keys() == roadmap.edges.keys()
    assert max(pairs_on.values()) <= 6  # 3 on the inner streets; the outer ones take the turns


def test_the_saved_scenario_repeats_the_run(tmp_path):
    first, second = RunFolder(tmp_path / "first"), RunFolder(tmp_path / "second")
    roadmap = prepare(load_settings("grid:2x1", None, ["network.block=150"]), first)
    assert prepare(load_settings(first.scenario), second) == roadmap
    assert roadmap.nodes["c2r1"][0] - roadmap.nodes["c1r1"][0] == 150
    demand = [(folder.sumo / "demand.rou.xml").read_text() for folder in (first, second)]
    assert demand[0] == demand[1]


def test_fourteen_by_fourteen_has_ten_times_the_trips_of_sioux_falls():
    grid, sioux = load_settings("grid:14x14"), load_settings("sioux_falls").demand
    trips = len(set(grid_pairs(grid.network))) * grid.demand.rate * grid.demand.duration
    theirs = len(sioux.origins) * len(sioux.destinations) * sioux.rate * sioux.duration
    assert 10 <= trips / theirs < 11
