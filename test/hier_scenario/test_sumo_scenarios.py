"""Users' SUMO files: copied whole, never written beside, and refused with file and line."""

import gzip
import shutil
import xml.etree.ElementTree as ET

import pytest

from fixtures import city
from fixtures.prepared import plain_trips, prepared, snapshot
from hier_common.errors import InputError


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return city.build(tmp_path_factory.mktemp("city")).parent


@pytest.fixture
def config(original, tmp_path):
    return shutil.copytree(original, tmp_path / "Köln am Rhein") / "city.sumocfg"


def edit(config, name, old, new):
    path = config.parent / name
    data = path.read_bytes()
    text = (gzip.decompress(data) if name.endswith(".gz") else data).decode()
    assert old in text
    data = text.replace(old, new, 1).encode()
    path.write_bytes(gzip.compress(data) if name.endswith(".gz") else data)


def options(folder):
    return {line.tag: line.get("value") for line in ET.parse(folder.sumo_config).getroot()}


def test_the_copy_runs_alone_and_keeps_the_users_options(config, tmp_path):
    folder, roadmap = prepared(tmp_path / "run", config, "sim.seed=7")
    shutil.rmtree(config.parent)
    assert len(plain_trips(folder)) == city.VEHICLES
    kept = options(folder)
    assert (float(kept["begin"]), float(kept["end"])) == (city.BEGIN, city.END)
    assert (kept["time-to-teleport"], kept["step-length"], kept["seed"]) == ("400", "0.5", "7")
    logics = ET.parse(folder.sumo / kept["net-file"]).iter("tlLogic")
    assert [logic.get("type") for logic in logics] == ["static", "static"]
    assert not roadmap.node_trips


def test_no_kind_of_output_is_written_outside_the_run(config, tmp_path):
    here = config.parent
    (here / "limits.xml").write_text('<vss><step time="25200" speed="9"/></vss>')
    outputs = f"""
        <laneAreaDetector id="a" lane="lane_0" pos="1" length="9" file="{here}/area.xml"/>
        <calibrator id="c" edge="lane" pos="5" output="{here}/calibrator.xml"/>
        <variableSpeedSign id="v" lanes="main#6_0" file="../limits.xml"/>
        <vType id="watched"><param key="has.ssm.device" value="true"/></vType>
        <trip id="watched" type="watched" depart="25201" from="lane" to="lane"/>
    </additional>"""
    edit(config, "more files/street.add.xml", "</additional>", outputs)
    more = f'<fcd-output value="{here}/f.xml"/><device.rerouting.output value="{here}/r.xml"/>'
    edit(config, "city.sumocfg", "<output>", f"<output>{more}")
    before = snapshot(here)
    folder, _ = prepared(tmp_path / "run", config)
    inputs = snapshot(folder.root)
    assert "watched" in plain_trips(folder)
    assert snapshot(here) == before
    written = {path.name for path in snapshot(folder.sumo).keys() - inputs.keys()}
    assert written >= {f"output.old_{each}.xml" for each in ("area", "calibrator", "f", "r", "ssm")}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_give_the_same_copy(config, tmp_path, encoding):
    expected, _ = prepared(tmp_path / "a", config)
    for path in (config, *config.parent.rglob("*.xml")):
        path.write_bytes(path.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    folder, _ = prepared(tmp_path / "b", config)
    for path in expected.sumo.iterdir():
        assert (folder.sumo / path.name).read_bytes() == path.read_bytes()


def test_a_time_of_day_table_picks_the_program(config, tmp_path):
    table = """<WAUT id="day" startProg="morning" refTime="0">
        <wautSwitch time="6:00:00" to="0"/> <wautSwitch time="25300" to="morning"/> </WAUT>
        <wautJunction wautID="day" junctionID="A"/> </additional>"""
    edit(config, "more files/signals.add.xml", "</additional>", table)
    folder, roadmap = prepared(tmp_path / "run", config)
    programs = roadmap.junctions[0].day_programs
    assert [{phase.yellow for phase in each.phases} for each in programs] == [{3}, {4}]
    assert len(plain_trips(folder)) == city.VEHICLES


def test_a_signal_that_is_off_stays_with_sumo(config, tmp_path, caplog):
    off = '<tlLogic id="A" type="static" programID="off"/></additional>'
    edit(config, "more files/signals.add.xml", "</additional>", off)
    _, roadmap = prepared(tmp_path / "run", config)
    assert [junction.id for junction in roadmap.junctions] == [city.JOINED]
    assert "signal A stays with SUMO: it is switched off" in caplog.text


def bare_network(config, name, demand):
    (config.parent / name).write_text(demand)
    path = config.parent / "own.yaml"
    path.write_text(f"network: {{file: city.net.xml.gz}}\ndemand: {{file: {name}, duration: 60}}")
    return path


def test_a_network_with_a_route_file_starts_at_the_first_departure(config, tmp_path):
    routes = '<routes><flow id="f" begin="50000" period="20" from="north" to="-s1"/></routes>'
    folder, _ = prepared(tmp_path / "run", bare_network(config, "own.rou.xml", routes))
    assert float(options(folder)["begin"]) == 50000
    assert sorted(plain_trips(folder)) == ["f.0", "f.1", "f.2"]


def test_a_network_with_an_od_table(config, tmp_path):
    table = "origin,destination,rate\nwest,east,600\n"
    folder, roadmap = prepared(tmp_path / "run", bare_network(config, "od.csv", table))
    trips = plain_trips(folder).values()
    assert {(t["departLane"][:6], t["arrivalLane"]) for t in trips} == {("main#0", "main#6_0")}
    assert roadmap.node_trips


def test_the_scale_applies_to_the_users_vehicles(config, tmp_path):
    folder, _ = prepared(tmp_path / "run", config, "demand.scale=0.5")
    assert len(plain_trips(folder)) == pytest.approx(city.VEHICLES / 2, abs=4)


def test_a_configuration_with_no_end_outlasts_its_last_departure(config, tmp_path):
    edit(config, "city.sumocfg", f'<end value="{city.END}"/>', "")
    folder, _ = prepared(tmp_path / "run", config, "sim.drain=1000")
    assert float(options(folder)["end"]) == city.BEGIN + 120 + 1000


def test_an_unsorted_route_file_is_pointed_out(config, tmp_path, caplog):
    edit(config, "trips.rou.xml.gz", f'depart="{city.BEGIN + 110}"', f'depart="{city.BEGIN}"')
    prepared(tmp_path / "run", config)
    assert "trips.rou.xml.gz, line 8: not in order" in caplog.text


TRIPS, FLOWS, STREET = "trips.rou.xml.gz", "flows.rou.xml", "more files/street.add.xml"
FAULTS = {
    "unknown edge, late in a file": (TRIPS, 'from="s2"', 'from="s3"', 8, "'s3'.* not known"),
    "unknown type": (TRIPS, 'id="round" type="car"', 'id="round" type="van"', 4, "'van'"),
    "repeated vehicle": (TRIPS, 'id="last"', 'id="round"', "[48]", "'round'"),
    "unreachable edge": (TRIPS, 'to="-main#0"', 'to="rail#2"', 8, "cannot reach edge 'rail#2'"),
    "not a time": (TRIPS, 'depart="25210"', 'depart="soon"', 4, "'soon'"),
    "gap in a route": (TRIPS, "rail#1 ", "", 6, "cannot turn from edge 'rail#0'"),
    "unknown stop": (FLOWS, 'busStop="Straßenmitte"', 'busStop="Dom"', 14, "'Dom'"),
    "broken XML": (FLOWS, "</flow>", "</flo>", 15, "not valid XML"),
    "unknown lane": (STREET, 'lane="main#2_1" pos', 'lane="x_1" pos', 4, "'x_1'"),
    "missing include": (STREET, "types.xml", "typos.xml", 2, "no such file.*typos.xml"),
    "circular include": (STREET, "types.xml", "street.add.xml", 2, "in a circle"),
    "missing file": ("city.sumocfg", "flows.rou", "flow.rou", 4, "no such file"),
    "unknown option": ("city.sumocfg", "<time-to-teleport", "<time-to-telport", 8, "teleport"),
    "bad option": ("city.sumocfg", '"400"', '"long"', 8, "long"),
    "saved state": ("city.sumocfg", "<input>", '<input><load-state value="s"/>', 2, "no such file"),
    "bad network": ("city.net.xml.gz", 'from="west"', 'from="wset"', r"\d+", "'wset'"),
}


@pytest.mark.parametrize(("name", "old", "new", "line", "cause"), FAULTS.values(), ids=FAULTS)
def test_faults_are_named_with_file_and_line(config, tmp_path, name, old, new, line, cause):
    edit(config, name, old, new)
    with pytest.raises(InputError, match=f"{name}, line {line}: .*{cause}"):
        prepared(tmp_path / "run", config)


def test_a_flow_of_too_many_vehicles_is_refused(config, tmp_path):
    edit(config, FLOWS, 'number="6"', 'number="3000000"')
    with pytest.raises(InputError, match="the limit is 2,000,000"):
        prepared(tmp_path / "run", config)
