"""Counts in their usual shapes, and traffic that matches them."""

import xml.etree.ElementTree as ET
from collections import Counter
from itertools import pairwise

import pytest
from openpyxl import Workbook

from fixtures.cases import CASES, run_case
from fixtures.prepared import prepared
from hier_common.errors import InputError
from hier_common.geh import geh, met_between
from hier_scenario.counts.count_file import read_counts
from hier_scenario.counts.places import CountPlaces
from hier_scenario.load import load_settings

CASE = CASES / "files" / "counts"
ARTERIAL = CASES / "networks" / "arterial" / "s.yaml"
SEVEN, QUARTER = 25200, 900
LEFT, THROUGH = ("S-X", "X-W"), ("S-X", "X-N")


@pytest.fixture(scope="module")
def crossroads(tmp_path_factory):
    return prepared(tmp_path_factory.mktemp("x"), "small", *_on(CASE / "x.yaml", "W", "E"))[1]


def _on(network, origin, destination):
    return (
        f"network.file={network}",
        f"demand.origins={origin}",
        f"demand.destinations={destination}",
    )


def counted(path, roadmap):
    counts = CountPlaces(roadmap).resolve(read_counts(path))
    return {(c.edges, c.interval and tuple(c.interval)): c.rate for c in counts}


def table(tmp_path, text):
    (tmp_path / "counts.csv").write_text(text.replace("|", "\n"))
    return tmp_path / "counts.csv"


@pytest.mark.parametrize(
    "text",
    [
        "Intersection,Time,NBL,NBT|X,7:00,10,50|X,7:15,20,60",
        "Peak hour counts|Start time;NB Left;NB Thru;Total|7:00 AM;10;50;60|7:15 AM;20;60;80|Total;30;110;140",  # noqa: E501
        'DATE,TIME,INTID,NBL,NBT,NBU|1/5/2024,="0700",X,10,50,*|1/5/2024,="0715",X,20,60,*',
        "Intersection: X|,Northbound,,|Time,Left,Thru,Peds|7:00-7:15,10,50,3|7:15-7:30,20,60,4",
        "junction,time,direction,turn,count|X,7:00,NB,L,10|,7:15,NB,L,20|X,7:00,from south,through,50|X,7:15,northbound,T,60",  # noqa: E501
        "node,movement,7:00,7:15|X,NBL,10,20|X,NBT,50,60",
        "from,to,7:00,7:15|S-X,X-W,10,20|S-X,X-N,50,60",
    ],
)
def test_each_shape_of_turning_counts(tmp_path, crossroads, text):
    first, second = (SEVEN, SEVEN + QUARTER), (SEVEN + QUARTER, SEVEN + 2 * QUARTER)
    assert counted(table(tmp_path, text), crossroads) == {
        (LEFT, first): 40,
        (LEFT, second): 80,
        (THROUGH, first): 200,
        (THROUGH, second): 240,
    }


@pytest.mark.parametrize(
    "text",
    [
        "edge,count|S-X,300",
        "Direction,Northbound|edge,count|S-X,300",
        "from,to,veh/15min|S,X,75",
        "junction,NB|X,300",
        "edge,count|,veh/15min|S-X,75",
        "junction,approach,volume|X,NB,300",
    ],
)
def test_each_shape_of_road_counts(tmp_path, crossroads, text):
    assert counted(table(tmp_path, text), crossroads) == {(("S-X",), None): 300}


def test_sumos_formats_and_a_workbook_with_a_sheet_for_the_junction(tmp_path, crossroads):
    assert counted(CASE / "turns.xml", crossroads)[("W-X", "X-E"), (0, 900)] == 600
    path = tmp_path / "edges.xml"
    path.write_text('<d><interval begin="0" end="60"><edge id="S-X" entered="5"/></interval></d>')
    assert counted(path, crossroads) == {(("S-X",), (0, 60)): 300}
    book = Workbook()
    book.active.title = "X"
    book.active.append(["NBL", "NBT"])
    book.active.append([40, 200])
    book.save(tmp_path / "counts.xlsx")
    assert counted(tmp_path / "counts.xlsx", crossroads) == {(LEFT, None): 40, (THROUGH, None): 200}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("junction,NBL,NBT|Y,1,2", "line 2: unknown junction 'Y'"),
        ("junction,direction,turn,count|X,North,left,5", "'North left' is ambiguous"),
        ("junction,North Left,North Right|X,1,2", "'North Left' is ambiguous"),
        (
            "junction,NEBT,SBT|X,1,2",
            "NEBT at X is ambiguous: it may mean the road [SW]-X or [SW]-X",
        ),
        ("junction,NBU,NBT|X,1,2", "X has no U-turn way from S-X"),
        ("junction,NBL,NBT|X,1,2|X,3,4", "line 3: X NBL is counted twice"),
        ("junction,NBL,NBT|X,1,many", "'many' is not a number"),
        ("edge,count|S-X,many|W-X,4", "'many' is not a number"),
        ("junction,NBL,NBT|Peak Rd & Main St,1,2", "unknown junction"),
        ("from,to,count|S-X,W-X,4", "no car can turn from S-X into W-X"),
        ("edge,AADT|S-X,4000", "A day's traffic"),
    ],
)
def test_what_cannot_be_meant_is_named(tmp_path, crossroads, text, said):
    with pytest.raises(InputError, match=said):
        counted(table(tmp_path, text), crossroads)


def test_a_junction_must_be_named_where_there_are_several(tmp_path):
    counts = table(tmp_path, "NBL,NBT|1,2")
    with pytest.raises(InputError, match="junction is ambiguous: it may be c1r1, c2r1"):
        prepared(tmp_path / "run", ARTERIAL, f"demand.counts={counts}")


def test_an_od_matrix_between_compass_points_is_no_count(tmp_path):
    matrix = table(tmp_path, "Road traffic demand|from/to,NE,SW|NE,0,5|SW,7,0")
    assert not load_settings("small", None, [f"demand.file={matrix}"]).demand.counts


def test_a_run_meets_its_counts_and_repeats(tmp_path):
    summary, _, folder, *_ = run_case(tmp_path, CASE / "s.yaml", preset="own")
    assert (summary["counts_geh_share"], len(summary["counts"])) == (1, 12)
    routes = ET.parse(folder.sumo / "demand.rou.xml").iter("route")
    drawn = Counter(tuple(route.get("edges").split()) for route in routes)
    assert (drawn[LEFT], drawn[THROUGH], drawn.total()) == (12 + 14, 110 + 120, 1303)
    assert load_settings(folder.root).demand.counts == str(folder.inputs / "demand" / "tmc.csv")


def test_a_road_that_cannot_carry_its_count_does_not_meet_it(tmp_path):
    counts = table(tmp_path, "junction,time,NBT,EBT|X,0:00-0:10,240,20")
    changes = f"demand.counts={counts}", "sim.drain=0"
    summary = run_case(tmp_path, CASE / "s.yaml", *changes, preset="own").summary
    assert [count["geh"] < 5 for count in summary["counts"]] == [False, True]
    assert summary["counts_geh_share"] == 0.5
    assert geh(1000, 850) == pytest.approx(4.932, abs=1e-3)
    assert [geh(700, flow) for flow in met_between(700)] == pytest.approx([5, 5])


def test_counts_that_do_not_add_up_are_all_met_and_most_traffic_drives_through(tmp_path, caplog):
    counts = table(tmp_path, "junction,EBT,EBL,EBR|c1r1,600,0,0|c2r1,720,0,0|c3r1,480,0,0")
    folder, _ = prepared(tmp_path / "run", ARTERIAL, f"demand.counts={counts}")
    found = ET.parse(folder.sumo / "demand.rou.xml").iter("route")
    routes = [route.get("edges").split() for route in found]
    turns = Counter(turn for route in routes for turn in pairwise(route))
    assert turns["west1-c1r1", "c1r1-c2r1"] == 100
    assert turns["c1r1-c2r1", "c2r1-c3r1"] == 120
    assert turns["c2r1-c3r1", "c3r1-c4r1"] == 80
    assert sum({"c1r1-c2r1", "c3r1-c4r1"} <= set(route) for route in routes) > 60
    assert "start or end between junctions" in caplog.text
