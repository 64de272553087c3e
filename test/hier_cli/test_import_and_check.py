"""`hier import` and `hier check`, as a user calls them."""

import json
import re
import shutil
from math import dist
from pathlib import Path

import pytest

from fixtures.prepared import od_rates
from hier_bringup.running import run
from hier_cli.main import main
from hier_scenario.load import load_settings
from hier_scenario.networks.road_table import read_road_table

FIXTURES = Path(__file__).parents[1] / "fixtures" / "imports"
TNTP = Path(__file__).parents[3] / "shared" / "data" / "tntp"
KM = ["--coordinates", "km", "--length-unit", "km"]


@pytest.fixture
def town(tmp_path):
    folder = tmp_path / "my tówn"
    folder.mkdir()
    for path in FIXTURES.glob("*.tntp"):
        shutil.copy(path, folder)
    return folder


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def hier(*words):
    return main([str(word) for word in words])


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def edges(out):
    return {name: road for name, _, _, road in read_road_table(out / "roads.yaml").edges()}


def runs_cleanly(out, *overrides):
    summary = run(load_settings(out, None, ["demand.duration=40", *overrides]), out / "run")
    assert summary["finished_trips"] == summary["vehicles"] > 0
    assert summary["collisions"] == summary["teleports"] == summary["red_light_violations"] == 0


def test_tntp_becomes_a_scenario_that_runs(town, out, capsys):
    options = ["--time-unit", "min", "--lane-capacity", "1800"]
    assert hier("import", town, *KM, *options, "--out", out) == 0
    roads = edges(out)
    assert sorted(roads) == ["3-4", "4-3", "4-5", "4-6", "4-7", "5-4", "6-5", "7-4"]
    assert [(roads[e].length, roads[e].speed, roads[e].lanes) for e in ("3-4", "4-5", "4-7")] == [
        (300, 10, 2),
        (450, 15, 1),
        (250, 8.33, 1),
    ]
    rates = od_rates(out / "demand.csv", "34567")
    assert rates == {("3", "5"): 1000.25, ("3", "7"): 1000.25, ("5", "3"): 500, ("7", "3"): 500}
    # Node 4 takes 2000.5 veh/h on two lanes, and 500 on each of two single lanes.
    assert load_settings(out).demand.scale == pytest.approx(800 / 2000.25, abs=1e-3)
    said = capsys.readouterr().out
    assert "10 trips that use no road" in said
    assert "6 connectors" in said
    runs_cleanly(out)


@pytest.mark.parametrize("figures", ["0.9\t0", "0\tinf"], ids=["Chicago-Sketch", "Munich"])
def test_links_that_take_no_time_are_connectors_whatever_the_header_says(town, out, figures):
    path = town / "town_net.tntp"
    edit(path, "<FIRST THRU NODE> 3", "<FIRST THRU NODE> 1")
    edit(path, "4\t6\t1800\t0.3\t0.5", "4\t6\t1800\t0.3\tinf")
    path.write_text(path.read_text().replace("99999\t0\t0", f"inf\t{figures}"))
    assert hier("import", town, *KM, "--time-unit", "min", "--out", out) == 0
    assert sorted(edges(out)) == ["3-4", "4-3", "4-5", "4-7", "5-4", "6-5", "7-4"]
    assert od_rates(out / "demand.csv", "34567")["3", "5"] == 1000.25
    assert "1 links that take for ever" in (out / "scenario.yaml").read_text()


def test_units_are_asked_for_and_never_guessed(town, out, capsys):
    assert hier("import", town, "--out", out) == 2
    assert re.search("(?s)--coordinates.*--length-unit", capsys.readouterr().err)
    assert hier("import", town, "--coordinates", "km", "--length-unit", "ft", "--out", out) == 2
    assert "times the distance between its nodes" in capsys.readouterr().err
    (town / "town_node.tntp").unlink()
    assert hier("import", town, "--length-unit", "km", "--out", out) == 2
    assert "--coordinates layout" in capsys.readouterr().err
    assert not out.exists()


@pytest.mark.parametrize("coordinates", ["fit", "layout"])
def test_arbitrary_coordinates_are_scaled_to_the_lengths(coordinates, town, out):
    assert hier("import", town, "--coordinates", coordinates, "--length-unit=mi", "--out", out) == 0
    a, b = (read_road_table(out / "roads.yaml").nodes[name] for name in "34")
    assert dist((a.x, a.y), (b.x, b.y)) == pytest.approx(0.3 * 1609.344, rel=0.2)


def test_units_that_the_files_state_need_no_option(town, out):
    edit(town / "town_net.tntp", "\tlength\t", "\tLength (km)\t")
    rows = [row.split() for row in (town / "town_node.tntp").read_text().splitlines()[1:]]
    (town / "town_node.tntp").unlink()
    features = [
        {"id": row[0], "geometry": {"coordinates": [float(km) / 111 for km in row[1:3]]}}
        for row in rows
    ]
    (town / "nodes.geojson").write_text(json.dumps({"features": features}))
    assert hier("import", town, "--total", "300.05", "--out", out) == 0
    assert read_road_table(out / "roads.yaml").nodes["4"].x == pytest.approx(300, rel=0.01)
    assert load_settings(out).demand.scale == 0.1


def test_a_european_spreadsheet_gives_the_same_scenario(town, out, tmp_path):
    assert hier("import", town, *KM, "--out", out) == 0
    for path in town.iterdir():
        text = path.read_text().replace(".", ",").replace("\t", ";").swapcase()
        path.write_text(f"Origin-destination études 2020\n\n{text}", "utf-16", newline="\r\n")
    assert hier("import", *town.iterdir(), *KM, "--out", tmp_path / "again") == 0
    for path in out.iterdir():
        assert (tmp_path / "again" / path.name).read_bytes() == path.read_bytes()


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("net", "0.45", "-0.45", "net.tntp, line 17: the length -0.45 is negative"),
        ("net", "LINKS> 15", "LINKS> 16", "net.tntp, line 4: 16 links are announced, but 15"),
        ("net", "\t4\t3\t", "\t3\t3\t", "trips.tntp, line 9: 1 cannot be reached from 2"),
        ("node", "6\t", "8\t", "net.tntp, line 19: node 6 is not in"),
        ("node", "6\t", "5\t", "node.tntp, line 7: node 5 is repeated"),
        ("trips", "1 : 1000.0", "9 : 1000.0", "trips.tntp, line 9: unknown node 9"),
        ("trips", "Origin 2", "Origin 1", "trips.tntp, line 9: the pair 1 to 1 is repeated"),
        ("trips", "1 : 10.0", "1 10.0", "trips.tntp, line 6: expected"),
    ],
)
def test_wrong_tntp_is_named_with_its_line(file, old, new, message, town, out, capsys):
    edit(town / f"town_{file}.tntp", old, new)
    assert hier("import", town, *KM, "--out", out) == 2
    assert message in capsys.readouterr().err
    assert not out.exists()


def test_unreachable_trips_can_be_left_out(town, out, capsys):
    edit(town / "town_net.tntp", "\t4\t3\t", "\t3\t3\t")
    assert hier("import", town, *KM, "--skip-unreachable", "--out", out) == 0
    assert "1,000 trips that cannot arrive" in capsys.readouterr().out


def test_an_import_overwrites_nothing(town):
    assert hier("import", town, *KM, "--out", town) == 2
    assert len(list(town.iterdir())) == 3


def test_openstreetmap_becomes_a_scenario_that_runs(out, capsys):
    assert hier("import", FIXTURES / "crossroads.osm", "--out", out) == 0
    said = capsys.readouterr().out
    assert "1 signals" in said
    assert "made up" in said
    assert "OpenStreetMap contributors" in (out / "scenario.yaml").read_text(encoding="utf-8")
    pairs = od_rates(out / "demand.csv", [str(node) for node in range(1, 11)])
    assert set(pairs) == {(a, b) for a in "1456" for b in "14567" if a != b}
    runs_cleanly(out)


@pytest.mark.skipif(not TNTP.is_dir(), reason="../shared/data/tntp is absent")
@pytest.mark.parametrize(
    ("name", "options", "roads", "trips"),
    [
        ("SiouxFalls", "--coordinates degrees --length-unit coordinates", 76, 360600),
        ("Anaheim", "", 796, 104694.4),
        ("Berlin-Friedrichshain", "--coordinates fit --length-unit m", 339, 11205.1),
        ("Eastern-Massachusetts", "--coordinates layout --length-unit mi", 258, 65576.4),
    ],
)
def test_published_networks_keep_their_roads_and_trips(name, options, roads, trips, out):
    assert hier("import", TNTP / name, *options.split(), "--out", out) == 0
    assert len(edges(out)) == roads
    rates = od_rates(out / "demand.csv", read_road_table(out / "roads.yaml").nodes)
    assert sum(rates.values()) == pytest.approx(trips)


def test_check_lists_signals_demand_and_warnings(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("od.csv").write_text("from,to,rate\nwest,east,600\nwest,west,5\n")
    assert hier("check", "small", "--set", "demand.file=od.csv") == 0
    said = capsys.readouterr().out
    for line in (
        "Signals: 2",
        "A: 4 phases",
        "green 18.5 s, yellow 3 s",
        "west to east: 600 veh/h",
    ):
        assert line in said
    assert said.count("left out 5 veh/h") == 1
    assert [path.name for path in tmp_path.iterdir()] == ["od.csv"]


def test_check_counts_the_vehicles_of_a_route_file(tmp_path, capsys):
    routes = tmp_path / "demand.rou.xml"
    routes.write_text(
        '<routes><flow id="f" from="west-A" to="B-east" begin="0" end="600" period="10"/>'
        '<trip id="t" from="north-A" to="B-east" depart="700"/></routes>'
    )
    assert hier("check", "small", "--set", f"demand.file={routes}") == 0
    assert "Demand: 61 vehicles, departing from 0 to 700 s" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("setting", "nearest"),
    [
        ("signals.controller=lokahead", "lookahead"),
        ("cav.planner=glid", "glide"),
        ("routing.router=dynamo", "dynamic"),
        ("demand.origins=wets", "west"),
    ],
)
def test_check_refuses_what_a_run_would(setting, nearest, capsys):
    assert hier("check", "small", "--set", setting) == 2
    assert f"did you mean {nearest!r}" in capsys.readouterr().err


def test_faults_that_show_only_on_the_network_have_their_line(tmp_path, capsys):
    scenario = tmp_path / "mine.yaml"
    scenario.write_text("base: small\ndemand:\n  origins: [wets]\n")
    assert hier("check", scenario) == 2
    assert "mine.yaml, line 3: demand.origins: unknown node 'wets'" in capsys.readouterr().err

    (tmp_path / "roads.yaml").write_text(
        "nodes: {a: {x: 0, y: 0}, b: {x: 99, y: 0}}\nroads: [{from: a, to: b, oneway: true}]"
    )
    (tmp_path / "od.csv").write_text("from,to,rate\na,b,5\nb,a,5\n")
    scenario.write_text("network: {file: roads.yaml}\ndemand: {file: od.csv}\n")
    assert hier("check", scenario) == 2
    assert "od.csv, line 3: node 'a' cannot be reached" in capsys.readouterr().err
