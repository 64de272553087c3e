"""`hier export --v2x` on real runs, read back by tshark."""

import gzip
import math
import shutil
import sys
from collections import defaultdict
from datetime import datetime
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import pytest
import sumolib
from pyproj import Geod

from fixtures import city, wireshark
from fixtures.recorded import stored, write_bag
from hier_analysis import open_run
from hier_analysis.bag import Record
from hier_analysis.run import Run
from hier_bringup.running import run
from hier_cli.main import main
from hier_common import topics
from hier_common.messages.signals import SignalPlan
from hier_common.ros.codec import to_bytes
from hier_scenario.load import load_settings
from v2x_gateway.etsi.uper import load_types

RELEASED = Path(__file__).parents[1] / "released/0.1.0"
OLD_RUN = RELEASED / "small-run"
CASES = Path(__file__).parents[1] / "cases/junctions"
NEW_YEAR = datetime.fromisoformat("2026-01-01T00:00:00Z").timestamp()
EARTH = Geod(ellps="WGS84")
# Far from the middle of its zone, where the grid's north is 2 degrees off the true one.
UTM = 'projParameter="+proj=utm +zone=32 +ellps=WGS84 +datum=WGS84 +units=m +no_defs"'
OFFSET = 'netOffset="-300000.00,-5630000.00"'

SCENARIOS = {
    "lookahead": ("city", "sim.end=25290"),
    "fixed": ("city", "sim.end=25290", "signals.controller=fixed", "demand.cav_share=0"),
    "paper": ("city", "sim.end=25290", "signals.controller=paper", "demand.cav_share=0"),
    "actuated": ("city", "sim.end=25250", "signals.controller=actuated", "demand.cav_share=0"),
    "extended": (CASES / "fast-road/s.sumocfg", "sim.end=130", "signals.controller=paper"),
}


class Capture(NamedTuple):
    run: Run
    path: Path
    start: float
    frames: list


def export(folder, path, *options):
    return main(["export", str(folder), "--v2x", str(path), *options])


def placed(network):
    return network.replace('projParameter="!"', UTM).replace('netOffset="0.00,0.00"', OFFSET)


@cache
def _capture(base, name):
    """Each capture runs over midnight on New Year's Eve, 40 s after it begins."""
    folder, begin = OLD_RUN, 0
    if name != "released":
        scenario, *overrides = SCENARIOS[name]
        if scenario == "city":
            scenario, begin = city.build(base / f"v2x-{name}-files"), city.BEGIN
            network = scenario.with_name("city.net.xml.gz")
            text = placed(gzip.decompress(network.read_bytes()).decode())
            network.write_bytes(gzip.compress(text.encode()))
        folder = base / f"v2x-{name}"
        run(load_settings(str(scenario), None, overrides), folder, record=True)
    start, path = NEW_YEAR - 40 - begin, base / f"v2x-{name}.pcap"
    assert export(folder, path, f"--start={datetime.fromtimestamp(start).astimezone()}") == 0
    return Capture(open_run(folder), path, start, wireshark.frames(path))


@pytest.fixture
def capture(tmp_path_factory):
    return lambda name: _capture(tmp_path_factory.getbasetemp(), name)


def sumo_network(found):
    return sumolib.net.readNet(str(found.run.path / "sumo/network.net.xml"), withInternal=True)


@pytest.mark.parametrize("name", ["lookahead", "fixed", "paper", "extended", "released"])
def test_every_promised_time_is_kept_across_the_turn_of_the_hour(capture, name):
    found = capture(name)
    groups = wireshark.events(found.frames)
    truth = wireshark.changes(found.run, found.start)
    assert list(wireshark.broken_promises(groups, truth)) == []
    assert list(wireshark.profile_faults(groups)) == []
    events = [event for series in groups.values() for event in series]
    assert all(event.earliest is not None and event.earliest - event.time < 200 for event in events)
    assert any(event.time < NEW_YEAR <= event.earliest for event in events)
    assert any(event.state in wireshark.CLEARANCES for event in events)
    if name == "fixed":
        assert all(event.earliest == event.latest for event in events)
    if name == "paper":  # it promises its greens
        assert any(event.state == 6 and event.latest < math.inf for event in events)
    for key, series in groups.items():  # each change is told in its own step
        changed = {time for time, _ in truth[key] if time <= series[-1].time}
        assert changed <= {round(event.time, 3) for event in series}


def test_signals_that_sumo_times_promise_no_more_than_one_step(capture, tmp_path, capsys):
    found = capture("actuated")
    groups = wireshark.events(found.frames)
    truth = wireshark.changes(found.run, found.start)
    assert not list(wireshark.broken_promises(groups, truth, planned=False))
    assert not list(wireshark.profile_faults(groups))
    ahead = {(e.earliest - e.time, e.latest) for series in groups.values() for e in series}
    assert ahead == {(found.run.settings.sim.step, math.inf)}
    capsys.readouterr()
    export(found.run.path, tmp_path / "a.pcap", "--end=25204")
    said = capsys.readouterr().out
    assert "followed no junction's plan: 10\n" in said
    assert "the road map does not describe them: 2\n" in said  # the railway's


def test_the_map_has_the_networks_connections_and_the_spat_its_groups(capture):
    found = capture("lookahead")
    network, groups = sumo_network(found), wireshark.events(found.frames)
    maps = wireshark.maps(found.path, 20)
    assert len(maps) == 2
    for number, mapped in maps.items():
        signal = network.getTLS(found.run.roadmap.junctions[number - 1].id)
        assert mapped.name == signal.getID()[:63]
        ways = {
            (lane.name, mapped.lanes[to].name, group): turn
            for lane in mapped.lanes.values()
            for to, group, turn in lane.connections
        }
        assert {group for *_, group in ways} == {group for i, group in groups if i == number}
        turns = {"s": "80:00", "l": "40:00", "r": "20:00"}
        assert {way: turn for way, turn in ways.items() if way[0] != way[1]} == {
            (a.getID(), b.getID(), index + 1): turns[a.getConnection(b).getDirection()]
            for a, b, index in signal.getConnections()
            if not a.getID().startswith(":")
        }
    assert [lane.type for lane in maps[1].lanes.values()].count("crosswalk") == 3


def test_the_map_keeps_to_the_profile(capture):
    found = capture("lookahead")
    assert {f["region"] for f in found.frames if f["messageID"] != wireshark.CAM} == {"0"}
    for mapped in wireshark.maps(found.path, 20).values():
        lanes = mapped.lanes.values()
        ids = [number for lane in lanes for number in lane.connection_ids]
        assert len(set(ids)) == sum(len(lane.connections) for lane in lanes)
        for lane in lanes:
            assert [len(numbers) for numbers in lane.approaches] == [lane.ingress, lane.egress]
            assert ["0"] not in lane.approaches and 2 <= len(lane.points) <= 18


@pytest.mark.parametrize("name", ["lookahead", "fixed", "paper"])
def test_the_next_state_comes_as_told_and_a_high_confidence_is_earned(capture, name):
    found = capture(name)
    truth, states, times = wireshark.changes(found.run, found.start), [], []
    for key, series in wireshark.events(found.frames).items():
        for event in series:
            for time, letter in [change for change in truth[key] if change[0] > event.time][:1]:
                states.append(event.following[0].state in wireshark.EVENTS[letter])
                times += [abs(time - event.likely) <= 1] * (event.confidence >= 7)  # 77%
    assert sum(states) >= (1 if name == "fixed" else 0.9) * len(states)
    assert sum(times) >= 0.77 * len(times) > 0


def test_cams_follow_the_standards_triggers(capture):
    found, sent, gaps = capture("lookahead"), defaultdict(list), set()
    times = [float(frame["time_epoch"]) for frame in found.frames]
    assert times == sorted(times)
    for frame in (frame for frame in found.frames if frame["messageID"] == wireshark.CAM):
        sent[frame["stationID"]].append(frame)
    for cams in sent.values():
        for a, b in pairwise(cams):
            gap = round(float(b["time_epoch"]) - float(a["time_epoch"]), 2)
            gaps.add(gap)
            places = (int(cam[part]) / 1e7 for cam in (a, b) for part in ("longitude", "latitude"))
            speeds = [int(cam["speedValue"]) / 100 for cam in (a, b)]
            if gap > 0.1:  # so no limit had been passed at the check before, 0.1 s earlier
                assert EARTH.inv(*places)[2] < 4.5 + 0.15 * max(speeds)  # and lane changes
                assert abs(speeds[1] - speeds[0]) < 1.5
        whole = [float(cam["time_epoch"]) for cam in cams if cam["lowFrequencyContainer"]]
        assert whole[0] == float(cams[0]["time_epoch"])
        assert all(0.49 < b - a < 1.5 for a, b in pairwise(whole))
    assert {0.1, 0.3, 1.0} <= gaps and 0.1 <= min(gaps) <= max(gaps) <= 1.0


def test_lanes_lie_where_sumo_puts_them(capture):
    found = capture("lookahead")
    network, lengths = sumo_network(found), []
    shapes = [lane.shape for lane in found.run.roadmap.lanes.values()]
    for mapped in wireshark.maps(found.path, 20).values():
        for lane in (lane for lane in mapped.lanes.values() if lane.type == "vehicle"):
            points = []
            for east, north in lane.points:
                bearing = math.degrees(math.atan2(east, north))
                lon, lat, _ = EARTH.fwd(mapped.lon, mapped.lat, bearing, math.hypot(east, north))
                points.append(network.convertLonLat2XY(lon, lat))
            own = network.getLane(lane.name).getShape()
            assert math.dist(points[0], own[-1] if lane.ingress else own[0]) < 0.02
            for point in points:
                assert (
                    min(sumolib.geomhelper.distancePointToPolygon(point, s) for s in shapes) < 0.03
                )
            lengths += [sumolib.geomhelper.polyLength(points)] * lane.name.startswith("main#1")
    assert lengths and min(lengths) > 199  # the approach under 1 m long runs on upstream


def test_each_cav_sends_its_true_place_heading_and_speed(capture):
    found = capture("lookahead")
    network = sumo_network(found)
    cams = {
        (float(frame["time_epoch"]) - found.start, int(frame["stationID"]) - 10**6): frame
        for frame in found.frames
        if frame["messageID"] == wireshark.CAM
    }
    compared = 0
    for state in found.run.traffic():
        columns = state.track, state.x, state.y, state.heading, state.speed, state.flags
        for track, *values, flags in zip(*columns, strict=True):
            if not (cam := cams.get((state.stamp, track))):
                continue
            assert flags & 1
            compared += 1
            x, y, heading, speed = map(float, values)
            assert (cam["lat"], cam["long"]) == (cam["latitude"], cam["longitude"])
            lon, lat = int(cam["longitude"]) / 1e7, int(cam["latitude"]) / 1e7
            assert math.dist(network.convertLonLat2XY(lon, lat), (x, y)) < 0.02
            ahead = network.convertLonLat2XY(
                *EARTH.fwd(lon, lat, int(cam["headingValue"]) / 10, 10)[:2]
            )
            assert math.dist(ahead, (x + 10 * math.cos(heading), y + 10 * math.sin(heading))) < 0.03
            assert int(cam["speedValue"]) == pytest.approx(speed * 100, abs=0.51)
            assert (cam["stationType"], cam["vehicleLengthValue"]) in {("5", "43"), ("6", "120")}
            since_2004 = found.start + state.stamp - 1072915200 + 5  # leap seconds
            assert int(cam["generationDeltaTime"]) == round(since_2004 * 1000) % 65536
    assert compared > 100


def test_options_choose_the_junction_vehicle_time_rate_and_place(tmp_path, capsys):
    old, path = open_run(OLD_RUN), tmp_path / "new folder/b.pcap"
    track, vehicle = next(
        (track, name) for track, name in old.vehicle_names.items() if old.trips(name).cav[0]
    )
    choice = "--junction=B", f"--vehicle={vehicle}", "--begin=20", "--end=29.9", "--rate=10"
    assert export(OLD_RUN, path, *choice, "--origin=-33.9,151.2", "--region=49") == 0
    frames = wireshark.frames(path)
    said = capsys.readouterr().out
    assert said.startswith(f"{path}: 10 MAPEM, 20 SPATEM, {len(frames) - 30} CAM\n")
    assert "pose is interpolated" in said
    assert {(int(f["stationID"]), f["region"]) for f in frames} == {(2, "49"), (10**6 + track, "")}
    assert float(frames[-1]["time_epoch"]) - float(frames[0]["time_epoch"]) < 9.91
    mapped = wireshark.maps(path, 5)[2]
    x, y = old.roadmap.junctions[1].position
    lon, lat, _ = EARTH.fwd(151.2, -33.9, math.degrees(math.atan2(x, y)), math.hypot(x, y))
    assert (mapped.lat, mapped.lon) == pytest.approx((lat, lon), abs=1e-7)


def test_a_released_run_folder_gives_the_place_that_its_road_map_lacks(tmp_path, capsys):
    assert export(OLD_RUN, tmp_path / "nowhere.pcap", "--end=0") == 0
    assert "no place on the earth" in capsys.readouterr().out
    network = shutil.copytree(OLD_RUN, tmp_path / "run") / "sumo/network.net.xml"
    network.write_text(placed(network.read_text()))
    assert export(tmp_path / "run", tmp_path / "placed.pcap", "--end=0") == 0
    mapped = wireshark.maps(tmp_path / "placed.pcap", 9)[1]
    centre = open_run(OLD_RUN).roadmap.junctions[0].position
    expected = sumolib.net.readNet(str(network)).convertXY2LonLat(*centre)
    assert (mapped.lon, mapped.lat) == pytest.approx(expected, abs=1e-7)


def altered(folder, change):
    """The released bag, with each plan passed through `change`; None drops it."""
    messages = []
    for channel, raw in stored(OLD_RUN):
        if channel.type.endswith("SignalPlan"):
            plan = change(Record(0.0, SignalPlan, channel, raw).decode())
            channel, raw = channel._replace(definition=""), plan and to_bytes(plan)
        messages += [(channel, raw)] if raw else []
    return write_bag(folder, messages)


def test_broken_malformed_and_missing_plans_are_counted(tmp_path, capsys):
    def change(plan):
        if 10 <= plan.stamp < 12:
            plan.end_latest = []
        if plan.stamp == 0:
            plan.end_earliest[0] = 500.0
        return None if plan.stamp >= 50 else plan

    assert export(altered(tmp_path / "bag", change), tmp_path / "a.pcap", "--end=59") == 0
    said = capsys.readouterr().out
    assert "ignored: 4\n" in said and "no junction's plan: 16\n" in said
    assert "the signals did not keep: " in said
    groups = wireshark.events(wireshark.frames(tmp_path / "a.pcap"))
    truth = wireshark.changes(open_run(OLD_RUN), groups[1, 1][0].time)
    assert list(wireshark.broken_promises(groups, truth))  # so the judge can fail


def test_a_bag_that_lost_some_traffic_tells_nothing_false(tmp_path, capsys):
    messages = stored(OLD_RUN)
    traffic = [message for message in messages if message[0].topic == topics.TRAFFIC]
    lost = traffic[:9] + traffic[20:40] + traffic[50::7]
    bag = write_bag(tmp_path / "bag", [message for message in messages if message not in lost])
    assert export(bag, tmp_path / "a.pcap", "--start=2026-01-01") == 0
    assert "nothing was sent: " in capsys.readouterr().out
    groups = wireshark.events(wireshark.frames(tmp_path / "a.pcap"))
    truth = wireshark.changes(open_run(OLD_RUN), NEW_YEAR)
    assert groups and list(wireshark.broken_promises(groups, truth)) == []


@pytest.mark.parametrize(
    ("folder", "option", "cause"),
    [
        (OLD_RUN, "--junction=a", "no junction 'a'; did you mean 'A'?"),
        (OLD_RUN, "--vehicle=nobody", "no vehicle 'nobody'"),
        (OLD_RUN, "--origin=50,78,6,06", "should be a latitude"),
        (OLD_RUN, "--origin=nan,0", "should be a latitude"),
        (OLD_RUN, "--origin=151.2,-33.9", "should be a latitude"),
        (OLD_RUN, "--start=noon", "should be a time"),
        (OLD_RUN, "--start=1999-01-01", "should be a time from 2017"),
        (OLD_RUN, "--region=65536", "whole number up to 65535"),
        (OLD_RUN, "--rate=0", "from 0.1 to 10 Hz"),
        (OLD_RUN, "--begin=900", "no signal and no CAV to tell of from 900"),
        (OLD_RUN, "--table=trips", "writes no tables"),
        (RELEASED / "town-run", "--force", "the run was not recorded"),
    ],
)
def test_bad_input_names_its_cause_and_leaves_no_file(tmp_path, capsys, folder, option, cause):
    assert export(folder, tmp_path / "a.pcap", option) == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_file_is_replaced_only_by_force_and_only_by_a_whole_capture(
    tmp_path, monkeypatch, capsys
):
    path = tmp_path / "a.pcap"
    path.write_text("mine")
    assert export(OLD_RUN, path) == 2
    with monkeypatch.context() as patch:
        load_types.cache_clear()
        patch.setitem(sys.modules, "pycrate_asn1dir", None)
        assert export(OLD_RUN, path, "--force") == 2
    assert "pycrate" in capsys.readouterr().err
    assert path.read_text() == "mine"
    assert export(OLD_RUN, path, "--force", "--end=0") == 0
    assert path.stat().st_size > 1000
