"""Saved states, several networks, names of outputs and triggers, each held against plain SUMO."""

import csv
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

from fixtures.cases import CASES, run_case
from fixtures.city import build_net
from fixtures.prepared import prepared
from hier_cli.main import main
from hier_common.errors import InputError
from hier_common.paths import sumo_binary

# At 60 s the east-west road has green, which is the second phase, and a car is about to cross.
ROUTES = """<routes> <vType id="car" sigma="0" speedDev="0"/>
    <trip id="gone" type="car" depart="0" from="NC" to="CS"/>
    <flow id="f" type="car" begin="20" end="80" period="4" from="WC" to="CE"/>
    <trip id="held" type="car" depart="30" from="SC" to="CN"/>
    <trip id="later" type="car" depart="70" from="EC" to="CW"/> </routes>"""
EAST_WEST = "rrrGGgrrrGGg"
LOAD = '<load-state value="saved.xml.gz"/>'


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(CASES / "files/flow-number-no-end", tmp_path / "files"))
    Path("r.rou.xml").write_text(ROUTES)


def config(options="", nets="n.net.xml", routes="r.rou.xml"):
    path = Path("s.sumocfg").resolve()
    inputs = f'<net-file value="{nets}"/><route-files value="{routes}"/>'
    path.write_text(f'<configuration>{inputs}<end value="200"/>{options}</configuration>')
    return path


def sumo(*options):
    subprocess.run([sumo_binary("sumo"), "-c", "s.sumocfg", *options], check=True)


def plain():
    """When each finished trip began."""
    sumo("--tripinfo-output", "t.xml")
    return {t.get("id"): float(t.get("depart")) for t in ET.parse("t.xml").iter("tripinfo")}


def trips(run):
    with run.folder.trips.open() as file:
        return {row["vehicle"]: row for row in csv.DictReader(file)}


def first_green(run):
    """How long the first lights last, s."""
    return round(next(n for n, state in enumerate(run.states) if state != EAST_WEST) * run.step)


def save(*options):
    config()
    sumo("--save-state.times", "60", "--save-state.files", "saved.xml.gz", "-e", "61", *options)


@pytest.mark.parametrize("preset", ["fixed", "actuated", "lookahead"])
def test_a_run_goes_on_from_a_saved_state(tmp_path, caplog, preset):
    save("--save-state.rng", "--step-length", "0.1")
    cavs = preset == "lookahead"
    run = run_case(tmp_path, config(LOAD), f"demand.cav_share={cavs:d}", preset=preset)
    rows = trips(run)
    assert {name: float(row["depart_s"]) for name, row in rows.items()} == plain()
    assert all(row["origin"] and row["arrival_s"] for row in rows.values())
    assert run.states[0] == EAST_WEST
    assert run.summary["collisions"] == run.summary["signal_fallbacks"] == 0
    assert bool(run.summary["cav_commanded_share"]) == cavs
    assert "begins at 60 s with 11 vehicles on the road" in caplog.text
    assert "saved timing of 1 signals is replaced" in caplog.text
    assert "its random numbers are replaced" in caplog.text
    # The saved program holds its green until 87 s; the others serve the car that waits sooner.
    assert (preset == "fixed") == (first_green(run) == 27)


def test_a_shifted_state_needs_no_routes_and_travels_with_the_run(tmp_path, capsys):
    save()
    shift = '<load-state.offset value="60"/><begin value="0"/>'
    run = run_case(tmp_path, config(LOAD + shift, routes=""), preset="fixed")
    expected = plain()
    assert {name: float(row["depart_s"]) for name, row in trips(run).items()} == expected
    assert expected["held"] == -30
    assert first_green(run) == 27
    Path("saved.xml.gz").unlink()
    assert main(["check", str(run.folder.root)]) == 0
    assert f"Demand: {len(expected)} vehicles" in capsys.readouterr().out


def test_a_signal_that_was_saved_in_another_program_is_named(tmp_path, caplog):
    Path("a.xml").write_text(
        '<a><tlLogic id="C" type="static" programID="night">'
        f'<phase duration="99" state="{EAST_WEST}"/></tlLogic></a>'
    )
    save("-a", "a.xml")
    prepared(tmp_path / "run", config(LOAD))
    assert "1 signals is replaced; each starts in another program" in caplog.text
    assert "showed last" not in caplog.text


@pytest.mark.parametrize(
    ("state", "overrides", "cause"),
    [
        ("<routes/>", [], "not a saved state"),
        ('<snapshot time="9" type="meso"/>', [], "saved by mesosim"),
        ('<snapshot time="900"/>', [], "end must come after the saved state's 900 s"),
        ('<snapshot time="9"/>', ["sim.begin=20"], "sim.begin: the run starts from .* at 9 s"),
        ('<snapshot time="9">\n<lane id="XX_0"/></snapshot>', [], "s.xml, line 2: .*'XX_0'"),
    ],
)
def test_a_state_that_cannot_be_run_is_refused(tmp_path, state, overrides, cause):
    Path("s.xml").write_text(state)
    with pytest.raises(InputError, match=cause):
        prepared(tmp_path / "run", config('<load-state value="s.xml"/>'), *overrides)


def test_several_networks_run_side_by_side(tmp_path):
    nodes = '<node id="P" x="0" y="900"/><node id="R" x="200" y="900"/>'
    nodes += '<node id="Q" x="100" y="900" type="traffic_light"/>'
    edges = '<edges><edge id="PQ" from="P" to="Q"/><edge id="QR" from="Q" to="R"/></edges>'
    other = build_net(f"<nodes>{nodes}</nodes>", edges, "--offset.disable-normalization")
    Path("b.net.xml").write_text(other)
    Path("b.rou.xml").write_text('<routes><trip id="b" depart="3" from="PQ" to="QR"/></routes>')
    run = run_case(tmp_path, config("", "n.net.xml,b.net.xml", "r.rou.xml,b.rou.xml"))
    assert {name for name, row in trips(run).items() if row["arrival_s"]} == set(plain())
    assert (trips(run)["b"]["origin"], trips(run)["held"]["origin"]) == ("P", "S")
    Path("b.net.xml").write_text(other.replace('"R"', '"E"'))
    with pytest.raises(InputError, match="Another junction with the id 'E'"):
        prepared(tmp_path / "twice", config("", "n.net.xml,b.net.xml"))


def test_outputs_get_the_names_that_plain_sumo_gives(tmp_path, monkeypatch, caplog):
    def names(folder):
        return {re.sub(r"\d", "0", path.name) for path in Path(folder).iterdir()}

    monkeypatch.setenv("CASE", "wet")
    monkeypatch.delenv("UNSET", raising=False)
    Path("o").mkdir()
    Path("a.xml").write_text('<a><edgeData id="e" file="o/edges.${CASE}ter.xml"/></a>')
    options = """<output-prefix value="${CASE}_TIME_"/> <output-suffix value="_b"/>
        <summary value="o/output.xml"/> <tripinfo value="o/t${UNSET}.out.xml.gz"/>
        <queue-output value="o/TIME"/> <additional-files value="a.xml"/>"""
    run = run_case(tmp_path, config(options), "sim.end=5")
    sumo("-e", "5")
    assert names(run.folder.outputs) == names("o")
    assert len(names("o")) == 4
    assert "${UNSET} is not set" in caplog.text


def test_a_vehicle_whose_trigger_never_comes_is_no_trip(tmp_path):
    Path("r.rou.xml").write_text("""<routes>
        <flow id="idle" begin="triggered" number="3" period="5" from="WC" to="CE"/>
        <vehicle id="parked" depart="containerTriggered"><route edges="SC CN"/></vehicle>
        <vehicle id="taken" depart="triggered"><route edges="NC CS"/></vehicle>
        <person id="p" depart="2"><ride from="NC" to="CS" lines="taken"/></person>
        <flow id="queue" begin="199" end="199.3" number="3" from="EC" to="CW"/> </routes>""")
    run = run_case(tmp_path, config(), preset="fixed")
    assert set(plain()) == {"taken"}
    assert set(trips(run)) == {"taken", "queue.0", "queue.1", "queue.2"}
    assert run.summary["untriggered_vehicles"] == 2
