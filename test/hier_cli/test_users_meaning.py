"""What a user's files ask for is done, or else the output says what was done instead."""

import csv
import gzip
import json
import shutil
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

from fixtures.prepared import plain_trips, prepared, snapshot
from hier_bringup.running import run
from hier_cli.main import main
from hier_common.errors import InputError
from hier_common.plugins import FOLDERS
from hier_scenario.load import load_settings

CASES = Path(__file__).parents[1] / "cases"
DIRECT = ("--transport", "direct", "--no-record")
FLOW = '<flow id="f" from="WC" to="CE" {}/>'


@pytest.fixture
def here(tmp_path, monkeypatch):
    """The small files, as the working folder."""
    monkeypatch.chdir(shutil.copytree(CASES / "files", tmp_path / "files"))
    return Path.cwd()


def add(path, text):
    """Put elements at the end of an XML file."""
    start, _, end = Path(path).read_text().rpartition("</")
    Path(path).write_text(f"{start}{text}</{end}")


def with_routes(text):
    Path("flow-number-no-end/r.rou.xml").write_text(f"<routes>{text}</routes>")
    return "flow-number-no-end/s.sumocfg"


def test_the_users_outputs_land_in_the_run_and_replaced_options_are_named(here, tmp_path, caplog):
    add("outputs/s.sumocfg", '<tripinfo value="out/trips.xml.gz"/><summary value="a/fcd.out.xml"/>')
    add(
        "outputs/a.add.xml",
        '<calibrator id="c" edge="CE" pos="5" output="calibrator.xml"/>'
        '<edgeData id="some" edgesFile="some.txt" file="some.xml"/>'
        '<timedEvent type="SaveTLSStates" source="C" dest="lights.xml"/>',
    )
    Path("outputs/some.txt").write_text("edge:WC")
    before, out = snapshot(here), tmp_path / "run"
    assert main(["run", "outputs/s.sumocfg", *DIRECT, "--out", str(out)]) == 0
    assert snapshot(here) == before
    for name, tag in {
        "fcd.out.xml": "vehicle",
        "fcd-2.out.xml": "step",
        "emissions.out.xml": "vehicle",
        "loop.out.xml": "interval",
        "edges.out.xml": "edge",
        "some.xml": "edge",
        "lights.xml": "tlsState",
    }.items():
        assert ET.parse(out / "outputs" / name).find(f".//{tag}") is not None
    assert (out / "outputs/calibrator.xml").exists()
    trips = gzip.decompress((out / "outputs/trips.xml.gz").read_bytes()).count(b"<tripinfo ")
    assert trips == json.loads((out / "summary.json").read_text())["vehicles"]
    assert "line 8: step-length 0.1 is replaced by 0.5" in caplog.text
    assert "line 9: seed 7 is replaced by 1" in caplog.text
    assert str(out) not in (out / "sumo/additional1.add.xml").read_text()


def test_an_option_that_is_kept_is_not_named(here, capsys):
    assert main(["check", "outputs/s.sumocfg", "--set", "sim.step=0.1"]) == 0
    said = capsys.readouterr().out
    assert "seed 7 is replaced" in said
    assert "step-length" not in said


@pytest.mark.parametrize(
    ("routes", "vehicles"),
    [
        (FLOW.format('begin="10" period="5" number="4"'), 4),
        (FLOW.format('begin="0:00:10" vehsPerHour="720" number="3"'), 3),
        (FLOW.format('begin="10" number="1"'), 1),
        (FLOW.format('number="2"') + '<trip id="late" depart="5000" from="XX" to="CE"/>', 2),
        ('<trip id="t" depart="begin" from="WC" to="CE"/>', 1),
        (
            '<vehicle id="j" depart="0"><route edges="WC EC"/>'
            '<stop edge="WC" endPos="20" duration="1" jump="1"/></vehicle>',
            1,
        ),
    ],
)
def test_what_plain_sumo_runs_is_run(here, routes, vehicles):
    folder, _ = prepared(here / "run", with_routes(routes), "sim.end=300")
    assert len(plain_trips(folder)) == vehicles


def test_a_run_waits_for_the_vehicles_of_a_calibrator(here):
    Path("flow-number-no-end/a.xml").write_text(
        '<a><route id="r" edges="WC CE"/><calibrator id="c" edge="WC" pos="5">'
        '<flow begin="10" end="40" route="r" vehsPerHour="720" speed="10"/></calibrator></a>'
    )
    add(config := with_routes(""), '<additional-files value="a.xml"/>')
    assert run(load_settings(config, "fixed"), here / "run")["vehicles"] == 6


def test_a_cut_keeps_the_times_of_what_is_left(here, caplog):
    config = with_routes(
        FLOW.format('number="10"')  # one every 10 s until the scenario's end
        + '<flow id="late" from="WC" to="CE" begin="400" period="5" number="4"/>'
    )
    Path("flow-number-no-end/a.xml").write_text('<a><edgeData id="e" end="20" file="e.xml"/></a>')
    add(config, '<additional-files value="a.xml"/>')
    folder, _ = prepared(here / "run", config, "sim.begin=65", "sim.end=300")
    assert [float(trip["depart"]) for trip in plain_trips(folder).values()] == [70, 80, 90]
    assert "a.xml, line 1: not written" in caplog.text


@pytest.mark.parametrize(
    ("routes", "cause"),
    [
        ('<vType id="car"/>', "no vehicle, flow or person"),
        (FLOW.format('begin="500" end="600" number="4"'), "departures are from 500 to 600 s"),
    ],
)
def test_demand_that_yields_nobody_is_refused(here, routes, cause):
    with pytest.raises(InputError, match=f"yields no traveller.*{cause}"):
        prepared(here / "run", with_routes(routes))


def test_a_users_idm_drivers_get_a_step_at_which_they_do_not_collide(tmp_path, caplog):
    config = str(CASES / "junctions/fast-permissive-turn/s.sumocfg")
    assert main(["run", config, *DIRECT, "--preset", "max-pressure", "--out", str(tmp_path)]) == 0
    assert "The step is 0.25 s" in caplog.text
    assert json.loads((tmp_path / "summary.json").read_text())["collisions"] == 0
    assert main(["check", config, "--set", "sim.step=0.5"]) == 0
    assert "sim.step is 0.5 s, but" in caplog.text


def test_a_preset_names_the_keys_that_it_overrides(here, caplog):
    assert load_settings("own-share.yaml", "lookahead").demand.cav_share == 0.5
    (line,) = caplog.messages
    assert "own-share.yaml, line 2: demand.cav_share is 0.2, but the preset lookahead" in line
    caplog.clear()
    load_settings("own-share.yaml", "paper-full", ["demand.cav_share=0.2"])
    load_settings("small", "fixed")
    assert not caplog.messages
    Path("child.yaml").write_text("base: own-share.yaml\npreset: fixed")
    load_settings("child.yaml")
    assert "the preset fixed makes it 0.0" in caplog.text


def test_a_plug_in_beside_its_scenario_is_found_and_travels_with_the_run(here, monkeypatch, caplog):
    def forget():
        monkeypatch.setenv(FOLDERS, "")
        monkeypatch.setattr(sys, "path", list(path))
        for name in ("beside_me", "beside_me_too"):
            sys.modules.pop(name, None)

    path = list(sys.path)
    forget()
    Path("lab").mkdir()
    Path("lab/beside_me.py").write_text("from beside_me_too import Mine")
    Path("lab/beside_me_too.py").write_text(
        "from intersection_controller.controllers.max_pressure import MaxPressure as Mine"
    )
    Path("lab/s.yaml").write_text("base: small\nsignals: {controller: 'beside_me:Mine'}")
    assert main(["run", "lab/s.yaml", "--duration", "10", *DIRECT, "--out", "run"]) == 0
    load_settings("lab/s.yaml", "fixed")
    assert "signals.controller is beside_me:Mine, but the preset fixed" in caplog.text
    shutil.rmtree("lab")
    forget()
    assert main(["check", "run"]) == 0
    forget()


def imported(text, *options):
    """The speed limits in km/h, and the number of signals."""
    Path("map.osm").write_text(text)
    assert main(["import", "map.osm", "--out", "town", *options]) == 0
    net = ET.parse("town/network.net.xml")
    roads = (edge for edge in net.iter("edge") if not edge.get("function"))
    speeds = {round(float(edge[0].get("speed")) * 3.6) for edge in roads}
    return speeds, len(net.findall("tlLogic"))


@pytest.mark.parametrize(
    ("tags", "options", "speed", "said"),
    [
        ({}, [], 50, "4 of 4 roads are streets with no speed limit in the map, and get 50 km/h"),
        ({}, ["--speed-limit", "30"], 30, "get 30 km/h"),
        ({"maxspeed": "signals"}, [], 50, "4 of 4 roads have a word for a limit"),
        ({"maxspeed": "40 mph"}, ["--speed-limit", "30"], 64, ""),
        ({"zone:maxspeed": "DE:30"}, [], 30, "4 of 4 roads get the limit that their other tags"),
        ({"source:maxspeed": "DE:rural"}, [], 100, "outside towns"),
        ({"maxspeed:type": "GB:nsl_restricted"}, [], 48, "their country's"),
        ({"maxspeed": "GB-WLS:nsl_restricted"}, [], 32, ""),
        ({"source:maxspeed": "gb:nsl_single"}, [], 97, ""),
        ({"zone:traffic": "RU:urban"}, [], 60, ""),
        ({"maxspeed": "NL:rural"}, [], 80, ""),
        ({"maxspeed": "30", "maxspeed:type": "DE:rural"}, [], 30, ""),
        ({"maxspeed:forward": "BE-BRU:urban", "maxspeed:backward": "30"}, [], 30, ""),
    ],
)
def test_the_speed_limits_of_a_map(here, capsys, tags, options, speed, said):
    more = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
    text = Path("osm-city-speed/map.osm").read_text().replace("</way>", f"{more}</way>")
    assert imported(text, *options) == ({speed}, 1)
    assert said in capsys.readouterr().out


@pytest.mark.parametrize(("heads", "signals"), [(3, 1), (2, 1), (1, 0)])
def test_heads_on_half_of_its_arms_make_a_signal(here, capsys, heads, signals):
    head = '<tag k="highway" v="traffic_signals"/>'
    text = Path("osm-three-heads/map.osm").read_text().replace(head, "", 3 - heads)
    assert imported(text)[1] == signals
    dropped = "Dropped: 1 signal heads that stand on too few of a junction's arms (nodes 31)"
    assert (dropped in capsys.readouterr().out) == (not signals)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("compare small --metrics mean_delay", "did you mean 'mean_delay_s'?"),
        ("sweep small --grid demand.rate=1,2 --metrics jam", "no key of the summary. See"),
        ("compare small --metrics co2_kg", "sim.emissions=true"),
        ("run small --preset lookahed", "did you mean 'lookahead'?"),
        ("run small --preset webster", "'webster'. The presets are"),
    ],
)
def test_a_wrong_name_is_refused_at_once_and_only_a_close_one_suggested(here, capsys, words, said):
    assert main([*words.split(), "--out", "out"]) == 2
    assert said in capsys.readouterr().err
    assert not Path("out").exists()


def test_the_names_are_listed(capsys):
    assert main(["list"]) == main(["list", "settings"]) == 0
    names = {line.split()[0] for line in capsys.readouterr().out.splitlines() if line}
    assert names > {"sioux_falls", "max-pressure", "cav-share", "p95_delay_s", "sim.warmup"}


def test_nodes_named_like_missing_values_stay_text(here):
    assert main(["run", "na-names/na.yaml", "--transport", "direct", "--out", "run"]) == 0
    assert main(["export", "run", "--out", "csv"]) == 0
    with Path("csv/trips.csv").open() as file:
        pairs = {(trip["origin"], trip["destination"]) for trip in csv.DictReader(file)}
    assert pairs == {("NA", "None"), ("007", "None")}
