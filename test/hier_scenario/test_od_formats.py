"""OD tables with units and times, and in the formats of transport models."""

import subprocess
import xml.etree.ElementTree as ET
from collections import Counter
from datetime import time
from pathlib import Path

import pytest
from openpyxl import Workbook

from fixtures.prepared import od_rates, prepared
from hier_cli.main import main
from hier_common.errors import InputError
from hier_common.paths import sumo_binary
from hier_scenario.demand.demand_file import read_od_table
from hier_scenario.demand.flows import Places
from hier_scenario.importers.tntp_files import read_flows, read_positions
from hier_scenario.load import load_settings

CASES = Path(__file__).parents[1] / "cases" / "files"
NODES = ["1", "2", "10", "11", "west", "east", "north", "south"]
TWO = {("1", "10"): 250, ("1", "11"): 120}
QUARTERS = [("1", "2", 1000, (25200, 26100)), ("1", "2", 480, (26100, 27000))]
ZONES = """<tazs><taz id="1" edges="west-A"/>
    <taz id="2"><tazSink id="B-east" weight="3"/><tazSink id="A-west" weight="0"/>
        <tazSink id="A-B" weight="1"/></taz></tazs>"""


@pytest.fixture
def save(tmp_path):
    def save(text, name="table"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


def flows(path):
    return [flow[:4] for flow in read_od_table(path, Places(NODES))]


def departures(folder):
    vehicles = ET.parse(folder.sumo / "demand.rou.xml").iter("vehicle")
    return [(float(each.get("depart")), each[0].get("edges").split()) for each in vehicles]


def test_the_small_files_that_were_misread():
    assert od_rates(CASES / "od/margins.csv", NODES) == TWO
    assert sum(od_rates(CASES / "od/units_row.csv", NODES).values()) == 1750.5
    assert od_rates(CASES / "od/od.xlsx", NODES) == {("west", "east"): 250, ("north", "south"): 120}
    assert flows(CASES / "od/o_format.txt") == [(*p, r, (25200, 28800)) for p, r in TWO.items()]
    assert [flow[2:] for flow in flows(CASES / "od/tazrel.xml")] == [
        (250, (0, 3600)),
        (120, (0, 3600)),
    ]
    assert flows(CASES / "od/interval.csv") == [
        ("1", "10", 1000, (0, 900)),
        ("1", "11", 480, (900, 1800)),
    ]
    with pytest.raises(InputError, match="line 1: 'veh/day'"):
        flows(CASES / "od/daily_corner.csv")


@pytest.mark.parametrize(
    "text",
    [
        "from,to,begin,end,count\n1,2,25200,26100,250\n1,2,26100,27000,120",
        "from;to;Start time;End time;veh/h\n1;2;7:00;7:15;1000\n1;2;07:15:00;07:30:00;480",
        "from,to,begin (h),end (h),trips\n1,2,7,7.25,250\n1,2,7.25,7.5,120",
        "from,to,start_min,duration_min,volume\n1,2,420,15,250\n1,2,435,15,120",
        "from,to,begin,end,rate\n,,min,min,veh/15min\n1,2,420,435,250\n1,2,435,450,120",
        "time,from,to,count\n7:00 AM,1,2,250\n7:15 AM,1,2,120",
        "time,from,to,count\n2024-03-05 07:00:00,1,2,250\n2024-03-05T07:15,1,2,120",
        "time,from,to,count\n05.03.2024 07:00,1,2,250\n05.03.2024 07:15,1,2,120",
        "time;from;to;count\nMar 5, 2024 7:00 AM;1;2;250\nMar 5, 2024 7:15 AM;1;2;120",
        "Daily counts\ninterval,from,to,flow\n07:00-07:15,1,2,1000\n7:15 – 7:30 am,1,2,480",
        "from,to,07:00,07:15,Total\n1,2,250,120,370",
        "from,to,7:00-7:15,7:15-7:30\n1,2,250,120\n2,1,-,",
        '<data><interval begin="7:0:0" end="26100"><tazRelation from="1" to="2" count="250"/>'
        '</interval><interval begin="26100" end="27000"><tazRelation from="1" to="2" count="120"/>'
        "</interval></data>",
        '<demand><actorConfig id="0"><timeSlice startTime="25200000" duration="900000">'
        '<odPair origin="1" destination="2" amount="250"/></timeSlice>'
        '<timeSlice startTime="26100000" duration="900000">'
        '<odPair origin="1" destination="2" amount="120"/></timeSlice></actorConfig></demand>',
    ],
)
def test_every_way_to_write_two_quarter_hours(save, text):
    assert flows(save(text)) == QUARTERS


@pytest.mark.parametrize(
    "text",
    [
        "veh/15min,2\n1,250",
        "Quarter-hour counts\n,2\n1,250",
        "# vehicles per 15 minutes\nfrom,to,count\n1,2,250",
        "from,to,count_15min\n1,2,250",
        "from,to,15-min volume\n1,2,250",
        "from,to,trips (per 2 h)\n1,2,2000",
        "from,to,rate,unit\n1,2,500,veh/30min",
        "Daily peak hour\n,2\n1,1000",
        "from,to,rate,time\n1,2,1000,12.5",
        "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n 1 : 0.0; 2 : 1000.0;",
    ],
)
def test_every_way_to_write_1000_vehicles_an_hour(save, text):
    assert od_rates(save(text), NODES) == {("1", "2"): 1000}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Trips per day\n,2\n1,250", "line 1: 'Trips per day': rates must be in veh/h"),
        ("from,to,AADT\n1,2,250", "line 1: 'AADT'"),
        ("from,to,daily trips\n1,2,250", "line 1: 'daily trips'"),
        ("from,to,rate\n,,veh/24h\n1,2,250", "'veh/24h'"),
        ("from,to,rate,unit\n1,2,250,veh/day", "line 2: 'veh/day'"),
        ("from,to,rate (pcu/h)\n1,2,250", "unknown unit"),
        ("from,to,begin,end,count\n1,2,7,8,250", "line 2: an interval of 1 s"),
        ("from,to,begin,end,count\n1,2,0700,0815,250", "'0700' is ambiguous"),
        ("from,to,begin,end,count\n1,2,900,0,250", "line 2: the interval from 900 to 0 s"),
        ("from,to,begin,end,demand\n1,2,0,900,250", "'demand' is ambiguous"),
        ("from,to,begin,count\n1,2,7:00,250", "lengths are unknown"),
        ("from,to,begin,end,count\n1,2,0,900,1\n1,2,0,3600,4", "line 3: .* for the same time"),
        ("time,from,to,count\n1/2/2024 7:00,1,2,5\n2/2/2024 7:00,1,2,5", "write the date"),
        ("$OR\n7.00 8.00\n1 2 250", "a factor"),
        ("$OR\n7.5 8.00\n1\n1 2 250", "line 2: '7.5' is not hours.minutes"),
        ("$V\n7.00 8.00\n1\n2\n1 2\n0 1 2", "need 4 numbers"),
        ('<data>\n<tazRelation from="1" to="2" count="3"/></data>', "line 2: .* in no interval"),
        (
            '<data><interval begin="0" end="9"><tazRelation from="1" to="2"/></interval></data>',
            "needs count",
        ),
    ],
)
def test_what_is_not_certain_is_refused(save, text, message):
    with pytest.raises(InputError, match=message):
        flows(save(text))


@pytest.mark.parametrize(
    "text",
    [
        "$VMR\n* type\n4\n7.15 7.45\n2.00\n* zones\n2\n1 2\n* one\n0\n30\n* two\n12 0\n",
        "$OR;D2\n* hours\n7.15 7.45\n2\n 1 2 30.00\n 2 1 12\n",
    ],
)
def test_ptv_tables_give_the_trips_of_sumos_od2trips(save, tmp_path, text):
    zones = save('<tazs><taz id="1" edges="a"/><taz id="2" edges="b"/></tazs>', "zones.xml")
    command = [sumo_binary("od2trips"), "-n", zones, "-d", save(text), "-o", tmp_path / "t.xml"]
    subprocess.run(command, check=True, capture_output=True)
    trips = list(ET.parse(tmp_path / "t.xml").iter("trip"))
    ours = flows(save(text + '$NAMES\n1 "Old town"\n'))
    assert {(a, b): rate * when.length / 3600 for a, b, rate, when in ours} == Counter(
        (trip.get("fromTaz"), trip.get("toTaz")) for trip in trips
    )
    times = [float(trip.get("depart")) for trip in trips]
    assert ours[0][3] == pytest.approx((min(times), max(times)), abs=120)


def test_times_that_are_not_read_are_pointed_out(save, caplog):
    assert od_rates(save("from,to,Zeit,count\n1,2,7:00-7:15,250"), NODES) == {("1", "2"): 250}
    assert "the column 'Zeit' is not used" in caplog.text


def test_a_workbook(tmp_path):
    book, path = Workbook(), tmp_path / "counts.xlsx"
    book.active.append(["Counted on a Tuesday"])
    sheet = book.create_sheet("AM")
    sheet.append(["From", "To", "Start", "End", "Count"])
    sheet.append([1, 2.0, time(7), time(7, 15), 250])
    sheet.append([1, 2, time(7, 15), time(7, 30), 120])
    book.save(path)
    assert flows(path) == QUARTERS
    sheet["E3"] = "=60*2"
    book.save(path)
    with pytest.raises(InputError, match=r"sheet AM, line 3: the rate '=60\*2'"):
        flows(path)
    book.copy_worksheet(sheet).title = "PM"
    book.save(path)
    with pytest.raises(InputError, match="the sheets AM, PM"):
        flows(path)
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(InputError, match="not a readable"):
        flows(path)


def test_vehicles_depart_in_their_intervals_only(save, tmp_path, caplog):
    table = save("from,to,begin,end,count\nwest,east,7:00,7:15,400\neast,west,7:30,7:45,100")
    folder, _ = prepared(tmp_path / "whole", "small", f"demand.file={table}")
    counts = Counter((int(when // 900), edges[0]) for when, edges in departures(folder))
    assert counts == pytest.approx({(28, "west-A"): 400, (30, "east-B"): 100}, rel=0.3)
    part, _ = prepared(tmp_path / "part", "small", f"demand.file={table}", "demand.duration=450")
    assert departures(part) == [each for each in departures(folder) if each[0] < 25650]
    assert "300 trips are left out" in caplog.text
    with pytest.raises(InputError, match=r"no traveller .* the table is from 25200 to 27900 s"):
        prepared(
            tmp_path / "0", "small", f"demand.file={table}", "demand.begin=0", "demand.duration=9"
        )


def test_trips_between_zones_use_their_edges_by_weight(save, tmp_path):
    table, zones = save("$OR\n7.00 8.00\n1\n1 2 800"), save(ZONES, "zones.xml")
    changes = [f"demand.file={table}", f"zones.file={zones}"]
    folder, roadmap = prepared(tmp_path / "run", "small", *changes)
    ends = Counter((edges[0], edges[-1]) for _, edges in departures(folder))
    assert ends == pytest.approx({("west-A", "B-east"): 600, ("west-A", "A-B"): 200}, rel=0.2)
    assert not roadmap.node_trips  # or CAVs could pick other first and last edges
    zones.unlink()
    assert load_settings(folder.root).demand.begin == 25200
    assert main(["check", str(folder.root)]) == 0


@pytest.mark.parametrize("blank", ["\xa0", "\u202f", " "])
def test_tntp_numbers_with_their_thousands_apart(save, blank):
    nodes = (CASES / "tntp-spaced-thousands/node.tntp").read_text().replace("\xa0", blank)
    assert read_positions(save(nodes)).points[3] == (1250, 0)
    assert read_positions(save("Node X Y ;\n1 250 100 ;")).points == {1: (250, 100)}
    trips, _ = read_flows(save(f"Origin 1\n 3 : 1{blank}300.0; 4 : 100.5;"))
    assert [each.trips for each in trips] == [1300, 100.5]
