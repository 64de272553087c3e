"""`hier import` of a lab's own map."""

import sys
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import KDTree

from fixtures import figure_eight
from fixtures.floor import floor
from fixtures.prepared import prepared
from hier_cli.main import main
from hier_common.errors import InputError
from hier_common.testbed import Lab
from hier_scenario.importers.draft import Options
from hier_scenario.importers.sources import import_scenario
from hier_scenario.lane_maps.lanelets import length, points, resampled

CPM = Path(__file__).parents[3] / "shared/data/maps/cpm_lab.xml"
FORMATS = {
    "eight.xml": ("commonroad", figure_eight.commonroad),
    "eight.osm": ("lanelet2", figure_eight.lanelet2),
    "eight.xodr": ("pyxodr", figure_eight.opendrive),
}


def imported(folder, name="eight.xml", change=lambda text: text, **options):
    library, write = FORMATS[name]
    pytest.importorskip(library)
    (folder / name).write_text(change(write()))
    return import_scenario([folder / name], folder / "out", Options(**{"map_scale": 20} | options))


def apart(lines, others):
    """The farthest that a point of either set of lines lies from the other set, to 1 mm."""

    def cloud(some):
        every = np.concatenate([resampled(line, int(length(line) / 0.002) + 2) for line in some])
        return np.column_stack([every.real, every.imag])

    ours, theirs = cloud(lines), cloud(others)
    return max(KDTree(a).query(b)[0].max() for a, b in ((ours, theirs), (theirs, ours)))


def on_the_floor(roadmap, scale):
    return [points(lane.shape) / scale for lane in roadmap.lanes.values()]


@pytest.mark.parametrize("name", FORMATS)
def test_lanes_lie_where_the_map_has_them_and_cross_in_one_junction(tmp_path, name):
    scenario, draft = imported(tmp_path, name)
    truth = [np.array([*figure_eight.line(r, lane, 500)]) for r in range(4) for lane in (0.5, 1.5)]
    assert apart(on_the_floor(draft.roadmap, 20), truth) < 0.003
    folder, roadmap = prepared(tmp_path / "run", scenario)
    assert {len(edge.lanes) for edge in roadmap.edges.values()} == {2}
    crossing = [link for link in roadmap.links if link.foes]
    assert [len(link.foes) for link in crossing] == [2] * 4
    assert all(link.keep_clear for link in crossing)
    assert sorted(len(link.gives_way_to) for link in crossing) == [0, 0, 2, 2]
    fastest = max(edge.speed for edge in roadmap.edges.values())
    assert (len(roadmap.junctions), fastest) == ((1, 10) if name == "eight.osm" else (0, 8.33))
    assert Lab.of(folder).robots and (scenario.parent / "map.png").stat().st_size > 10_000


def test_the_starter_runs_with_a_signal_of_the_users(tmp_path, capsys):
    pytest.importorskip("commonroad")
    (tmp_path / "map.xml").write_text(figure_eight.commonroad())
    words = ["import", str(tmp_path / "map.xml"), "--map-scale", "20", "--out", str(tmp_path / "a")]
    assert main([*words, "--signal", "J1"]) == 2
    assert "where roads meet are J3" in capsys.readouterr().err
    assert main([*words, "--signal", "J3"]) == 0
    with floor(tmp_path / "run", scenario=str(tmp_path / "a/scenario.yaml")) as site:
        site.run(30)
        verdict = site.verdict
    assert [len(junction.phases) for junction in site.roadmap.junctions] == [2]
    assert verdict["collisions"] == verdict["red_light_violations"] == 0
    assert verdict["distance_m"] > 10 and verdict["lateral_max_m"] < 0.01


@pytest.mark.parametrize(
    ("name", "change", "options", "words"),
    [
        ("eight.xml", ("", ""), {"map_scale": None}, "0.16 m wide; .*--map-scale, such as 20"),
        ("eight.xml", ("<x>1.500000", "<x>far"), {}, "eight.xml: not a readable CommonRoad map"),
        ("eight.xml", ('successor ref="11"', 'successor ref="21"'), {}, "21 follows 1, but"),
        ("eight.xodr", ("</OpenDRIVE>", ""), {}, r"eight.xodr, line \d+: not valid XML"),
        ("eight.xodr", ('"driving"', '"sidewalk"'), {}, "has no lanes for cars"),
        (
            "eight.osm",
            ('role="left" ref="1000"', 'role="left" ref="7777"'),
            {},
            "eight.osm: .*2000",
        ),
    ],
)
def test_a_faulty_map_is_named_and_leaves_nothing(tmp_path, name, change, options, words):
    with pytest.raises(InputError, match=words):
        imported(tmp_path, name, lambda text: text.replace(*change), **options)
    assert not (tmp_path / "out").exists()


def test_a_missing_library_is_named_with_its_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyxodr.road_objects.network", None)
    with pytest.raises(InputError, match=r"hier\[maps\]"):
        imported(tmp_path, "eight.xodr")


@pytest.mark.skipif(not CPM.exists(), reason="needs the CPM Lab's map")
def test_the_cpm_labs_lanes_are_kept(tmp_path):
    pytest.importorskip("commonroad")
    _, draft = import_scenario([CPM], tmp_path / "out", Options(map_scale=18, signal=["J7"]))

    def bound(lanelet, side):
        return points(
            [(p.findtext("x"), p.findtext("y")) for p in lanelet.iterfind(f"{side}/point")]
        )

    lanelets = ET.parse(CPM).getroot().findall("lanelet")
    truth = [(bound(each, "leftBound") + bound(each, "rightBound")) / 2 for each in lanelets]
    assert apart(on_the_floor(draft.roadmap, 18), truth) < 0.003
    assert len(draft.roadmap.junctions[0].movements) == 24
    assert {link.signal for link in draft.roadmap.links if link.keep_clear} == {"J7"}
