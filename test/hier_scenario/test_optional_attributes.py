"""What plain SUMO takes, however it is spelled, hier takes too, and with the same meaning."""

import re
import shutil

import pytest

from fixtures.cases import CASES, run_case
from fixtures.prepared import prepared
from hier_common.errors import InputError

SIGNAL, WALK = "files/tllogic-no-offset", "junctions/walk"
FOOTWAY = CASES / "files" / "taz-footway"


def edited(tmp_path, case, name, old, new):
    shutil.copytree(CASES / case, tmp_path / "case")
    path = tmp_path / "case" / name
    text, count = re.subn(old, new, path.read_text())
    assert count
    path.write_text(text)
    return path.parent / "s.sumocfg"


@pytest.mark.parametrize(
    ("case", "name", "old", "new"),
    [
        (SIGNAL, "a.add.xml", 'type="static"', 'type="static" offset="0:00:00"'),
        (SIGNAL, "a.add.xml", 'programID="mine"', ""),
        (SIGNAL, "a.add.xml", 'duration="20"', 'duration="0:00:20"'),
        (SIGNAL, "a.add.xml", "</tlLogic>", '<param key="note"/></tlLogic>'),
        (SIGNAL, "n.net.xml", ' function="internal"', ""),
        (SIGNAL, "n.net.xml", '<edge id="WC"', '<edge function="normal" id="WC"'),
        (SIGNAL, "n.net.xml", '<edge id="WC"', '<edge function="connector" id="WC"'),
        (SIGNAL, "n.net.xml", ' intLanes=""', ""),
        (WALK, "n.net.xml", ' crossingEdges="[^"]*"', ""),
        (WALK, "n.net.xml", ' crossingEdges="', ' crossingEdges="gone '),
        (WALK, "n.net.xml", ' offset="0"', ""),
    ],
)
def test_another_spelling_gives_the_same_map(tmp_path, case, name, old, new):
    _, usual = prepared(tmp_path / "usual", CASES / case / "s.sumocfg")
    _, other = prepared(tmp_path / "other", edited(tmp_path, case, name, old, new))
    assert other == usual


@pytest.mark.parametrize("preset", ["max-pressure", "actuated"])
def test_a_program_with_no_offset_and_no_name_runs(tmp_path, preset):
    config = edited(tmp_path, SIGNAL, "a.add.xml", 'programID="mine"', "")
    assert run_case(tmp_path, config, preset=preset).summary["finished_trips"] == 1


def test_a_road_with_a_limit_of_zero_has_a_travel_time(tmp_path):
    config = edited(tmp_path, SIGNAL, "n.net.xml", r'(CS_0" index="0" speed=)"[^"]*"', r'\1"0"')
    _, roadmap = prepared(tmp_path / "run", config)
    assert roadmap.edges["CS"].speed > 0


@pytest.mark.parametrize("closed", ['allow="pedestrian"', 'allow="bicycle"', 'disallow="all"'])
def test_a_zone_may_hold_an_edge_that_is_closed_to_cars(tmp_path, caplog, closed):
    config = edited(tmp_path, "files/taz-footway", "n.net.xml", 'allow="pedestrian"', closed)
    folder, _ = prepared(tmp_path / "run", config.with_name("s.yaml"))
    assert "left out 1 edges that no car may use" in caplog.text
    assert '<route edges="WC CE"' in (folder.sumo / "demand.rou.xml").read_text()


def test_a_zone_of_footways_and_an_incident_on_one_are_named(tmp_path):
    config = edited(tmp_path, "files/taz-footway", "z.taz.xml", "WC WP", "WP")
    with pytest.raises(InputError, match="zone 'west' has no edge that is open to cars"):
        prepared(tmp_path / "zone", config.with_name("s.yaml"))
    incident = "incidents=[{edge: WP, begin: 0, end: 9, closed: true}]"
    with pytest.raises(InputError, match="not open to cars"):
        prepared(tmp_path / "incident", FOOTWAY / "s.yaml", incident)
