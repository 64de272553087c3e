"""Networks and demand that hier builds from a road table."""

import xml.etree.ElementTree as ET
from itertools import combinations, pairwise
from random import Random
from statistics import fmean, stdev

import networkx as nx
import pytest

from fixtures.prepared import plain_trips, prepared
from hier_common.errors import InputError
from hier_common.paths import share_dir
from hier_common.roadmap import RoadMap
from hier_common.settings import Demand
from hier_scenario.demand.departures import departures
from hier_scenario.demand.flows import Flow
from hier_scenario.networks.road_table import read_road_table, write_road_table


@pytest.fixture(scope="module")
def sioux_falls(tmp_path_factory):
    return prepared(tmp_path_factory.mktemp("run"), "sioux_falls")


def vehicles(folder):
    root = ET.parse(folder.sumo / "demand.rou.xml")
    return {v.get("id"): (v.get("depart"), v[0].get("edges")) for v in root.iter("vehicle")}


def scenario(folder, roads, origin="a", destination="c"):
    (folder / "roads.yaml").write_text(
        f"nodes: {{a: {{x: 0, y: 0}}, b: {{x: 300, y: 0}}, c: {{x: 0, y: 40}}}}\nroads: {roads}"
    )
    (folder / "own.yaml").write_text(
        "network: {file: roads.yaml}\n"
        f"demand: {{origins: [{origin}], destinations: [{destination}], duration: 100}}"
    )
    return folder / "own.yaml"


def test_sioux_falls_has_the_real_roads(sioux_falls):
    folder, roadmap = sioux_falls
    assert len(roadmap.edges) == 76
    assert set(roadmap.nodes) - {j.id for j in roadmap.junctions} == {"1", "2", "7", "13"}
    lengths = [edge.length for edge in roadmap.edges.values()]
    assert (min(lengths), max(lengths)) == pytest.approx((370, 6010), rel=0.01)
    for edge in roadmap.edges.values():
        onward = {name for name, e in roadmap.edges.items() if e.source == edge.target}
        assert set(edge.turns) == onward - {f"{edge.target}-{edge.source}"}
    assert RoadMap.from_json(folder.roadmap.read_text()) == roadmap


def test_each_approach_has_its_own_protected_phase(sioux_falls):
    _, roadmap = sioux_falls
    for junction in roadmap.junctions:
        assert junction.stop_lanes == 2 * len(junction.phases)
        assert sum(p.green + p.yellow + p.all_red for p in junction.phases) == pytest.approx(90)
        for phase in junction.phases:
            served = [i for i, m in enumerate(junction.movements) if phase.state[m.signal] == "G"]
            lanes = {junction.lanes[junction.movements[i].lane].id for i in served}
            assert len(lanes) == 2 and len({roadmap.lanes[lane].edge for lane in lanes}) == 1
            assert not any(b in junction.movements[a].foes for a, b in combinations(served, 2))


def test_routes_are_shortest_and_take_the_known_time(sioux_falls):
    folder, roadmap = sioux_falls
    graph = nx.DiGraph((e.source, e.target, {"m": e.length}) for e in roadmap.edges.values())
    minutes = {}
    for route in {edges for _, edges in vehicles(folder).values()}:
        edges = [roadmap.edges[name] for name in route.split()]
        pair, length = (edges[0].source, edges[-1].target), sum(edge.length for edge in edges)
        assert length == pytest.approx(nx.shortest_path_length(graph, *pair, weight="m"))
        minutes[pair] = length / 13.89 / 60
    assert len(minutes) == 16
    assert minutes["20", "15"] == pytest.approx(3.86, abs=0.01)
    assert fmean(minutes.values()) == pytest.approx(9.5, abs=0.05)


def test_opposing_approaches_yield_and_keep_the_timing(tmp_path):
    timing = ["signals.yellow=3.5", "signals.all_red=2", "signals.cycle=61"]
    _, roadmap = prepared(tmp_path, "small", "network.phasing=opposites", *timing)
    for junction in roadmap.junctions:
        assert len(junction.phases) < 4
        assert {(p.yellow, p.all_red) for p in junction.phases} == {(3.5, 2)}
        assert sum(p.green + 5.5 for p in junction.phases) == pytest.approx(61, abs=0.02)
        assert junction.yields


def test_departures_are_poisson_and_follow_the_profile():
    times = [t for _, t in departures(Flow("a", "b", 3600), Demand(duration=10000), Random(1))]
    gaps = [b - a for a, b in pairwise(times)]
    assert (fmean(gaps), stdev(gaps)) == pytest.approx((1, 1), rel=0.05)
    ramp = Demand(duration=12000, profile=[(0, 0), (8000, 2)])
    times = [t for _, t in departures(Flow("a", "b", 3600), ramp, Random(1))]
    counts = [sum(start <= t < start + 4000 for t in times) for start in (0, 4000, 8000)]
    assert counts == pytest.approx([2000, 6000, 8000], rel=0.06)


def test_a_pair_keeps_its_vehicles_whatever_else_changes(tmp_path):
    whole = vehicles(prepared(tmp_path / "a", "small")[0])
    changes = ["demand.origins=[north]", "demand.duration=60", "demand.cav_share=1"]
    part = vehicles(prepared(tmp_path / "b", "small", *changes)[0])
    assert part and part.items() < whole.items()
    assert vehicles(prepared(tmp_path / "c", "small", "sim.seed=2")[0]) != whole
    doubled = vehicles(prepared(tmp_path / "d", "small", "demand.scale=2")[0])
    assert doubled == vehicles(prepared(tmp_path / "e", "small", "demand.rate=400")[0])


@pytest.mark.parametrize("key", ["speed_spread", "headway_spread", "imperfection"])
def test_varied_drivers_drive_differently_in_plain_sumo(tmp_path, key):
    alike, _ = prepared(tmp_path / "a", "small", "sim.drain=600")
    varied, _ = prepared(tmp_path / "b", "small", "sim.drain=600", f"drivers.{key}=0.3")
    before, after = plain_trips(alike), plain_trips(varied)
    assert before.keys() == after.keys() == vehicles(alike).keys()
    assert {trip["speedFactor"] for trip in before.values()} == {"1.00"}
    changed = [name for name in before if before[name]["timeLoss"] != after[name]["timeLoss"]]
    assert len(changed) > len(before) / 2


def test_a_hairpin_between_one_way_roads_is_no_u_turn(tmp_path):
    roads = "[{from: a, to: b, oneway: true, lanes: 3}, {from: b, to: c, oneway: true, length: 99}]"
    _, roadmap = prepared(tmp_path / "run", scenario(tmp_path, roads))
    assert list(roadmap.edges["a-b"].turns) == ["b-c"]
    assert (len(roadmap.edges["a-b"].lanes), roadmap.edges["b-c"].length) == (3, 99)


@pytest.mark.parametrize(
    ("roads", "origin", "cause"),
    [
        ("[{from: a, to: b}, {from: c, to: b, oneway: true}]", "a", "'c' cannot be reached"),
        ("[{from: a, to: b}, {from: b, to: c}]", "z", "unknown node 'z'"),
        ("[{from: a, to: b},\n {from: b, to: d}]", "a", r"roads.yaml, line 3.*unknown node 'd'"),
        ("[{from: a, to: b},\n {from: b, to: a}]", "a", r"roads.yaml, line 3.*given twice"),
        ("[{from: a, to: a}]", "a", "same place"),
    ],
)
def test_bad_tables_and_pairs_are_refused(tmp_path, roads, origin, cause):
    with pytest.raises(InputError, match=cause):
        prepared(tmp_path / "run", scenario(tmp_path, roads, origin))


def test_too_many_vehicles_are_refused(tmp_path):
    with pytest.raises(InputError, match="the limit is 2,000,000"):
        prepared(tmp_path, "small", "demand.scale=1000", "demand.duration=86400")


def test_a_run_folder_that_sumo_cannot_read_is_refused(tmp_path):
    with pytest.raises(InputError, match="comma"):
        prepared(tmp_path / "a,b", "small")


def test_a_written_table_reads_back(tmp_path):
    table = read_road_table(share_dir() / "sioux_falls" / "roads.yaml")
    write_road_table(table, tmp_path / "copy.yaml")
    assert read_road_table(tmp_path / "copy.yaml") == table
