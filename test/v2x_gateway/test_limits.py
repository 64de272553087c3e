"""What the standard's numbers cannot hold: very large junctions, and times between its tenths."""

from math import cos, inf, sin

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fixtures import wireshark
from hier_common.roadmap import Edge, Junction, Lane, Movement, Phase, RoadMap, ZoneLane
from hier_common.settings import Settings
from v2x_gateway.broadcast import Broadcast
from v2x_gateway.etsi.framing import PCAP_HEADER, pcap_record
from v2x_gateway.options import Options
from v2x_gateway.remarks import Remark, Remarks
from v2x_gateway.timing.clock import Clock, LiveClock
from v2x_gateway.vehicles.motion import Pose, pose_between, was_driven
from v2x_gateway.vehicles.triggers import CamTrigger

ARMS, FAN = 150, 20


def star():
    """One road in and one out on each arm. Arm 0 leads to many, 1 zigzags, and 2 is 10 cm long."""
    lanes, edges = {}, {}
    for arm in range(ARMS):
        for way, side in (("in", 0.0), ("out", 0.02)):
            angle = arm / ARMS * 6.28 + side
            radii = {1: range(200, 99, -1), 2: (100.1, 100)}.get(arm, (200, 100))
            turned = [(r, angle + 0.005 * (n % 2) * (arm == 1)) for n, r in enumerate(radii)]
            shape = tuple((r * cos(a), r * sin(a)) for r, a in turned)
            name, order = f"{way}{arm}", 1 if way == "in" else -1
            lanes[name] = Lane(name, 100.0, 13.89, 3.2, shape[::order])
            edges[name] = Edge(*(str(arm), "middle")[::order], 100.0, 13.89, (name,), {})
    ways = [(0, to) for to in range(FAN)]
    ways += [(arm, (arm + turn) % ARMS) for arm in range(1, ARMS) for turn in (1, 2)]
    junction = Junction(
        id="Große Straße",
        name="star",
        position=(0.0, 0.0),
        stop_lanes=ARMS,
        lanes=tuple(ZoneLane(f"in{arm}", 0.0, 100.0, 13.89, (arm,)) for arm in range(ARMS)),
        movements=tuple(
            Movement(signal, arm, 0, f"out{to}", (), 10.0, 10.0, ())
            for signal, (arm, to) in enumerate(ways)
        ),
        crossings=(),
        exits=(),
        phases=(Phase("".join("Grr"[n % 3] for n in range(len(ways) + 1)), 30.0, 0.0, 3.0, 1.0),),
        conflicts=(),
        yields=(),
    )
    return RoadMap(1, {}, edges, lanes, (junction,), node_trips=False)


def test_a_junction_beyond_every_limit_keeps_each_connection_and_its_signal(tmp_path):
    roadmap, clock, path = star(), Clock.starting(1.8e9), tmp_path / "star.pcap"
    junction = roadmap.junctions[0]
    broadcast = Broadcast(roadmap, Settings(), Options())
    broadcast.see_signals(0.0, [junction.phases[0].state])
    records = (pcap_record(packet, clock) for packet in broadcast.signal_packets(clock))
    path.write_bytes(PCAP_HEADER + b"".join(records))

    groups, maps = wireshark.events(wireshark.frames(path)), wireshark.maps(path, 9)
    assert {
        (lane.name, mapped.lanes[to].name): groups[number, group][0].state
        for number, mapped in maps.items()
        for lane in mapped.lanes.values()
        for to, group, _ in lane.connections
    } == {(f"in{m.lane}", m.to_lane): 3 if m.signal % 3 else 6 for m in junction.movements}
    assert [mapped.name for mapped in maps.values()] == ["Gro?e Stra?e"] * 2
    counts = {remark.name: count for remark, count in broadcast.remarks.items() if count}
    assert counts.pop("UNNUMBERED_APPROACHES") > 200
    assert counts == {
        "SPLIT_JUNCTIONS": 1,
        "REPEATED_LANES": 1,
        "SHORTENED_LANES": 1,
        "COARSE_LANES": 1,
        "LENGTHENED_LANES": 2,
        "UNUSED_HEADS": 1,
        "CHANGED_NAMES": 1,
        "LONG_MESSAGES": 3,
        "UNTIMED": 2,
    }


@settings(derandomize=True, deadline=None)
@given(st.integers(1_500_000_000, 3_000_000_000), st.integers(0, 10**7), st.integers(1, 353_000))
def test_a_receiver_reads_any_time_mark_back(start, now, ahead):
    clock, now, ahead = Clock.starting(start), now / 100, ahead / 100
    read = wireshark.mark_time(clock.time_mark(now + ahead, now), start + now)
    assert read == pytest.approx(start + now + ahead, abs=0.051 if ahead >= 0.1 else 0.1, rel=0)


@pytest.mark.parametrize("ahead", [3599.0, 7200.0, inf])
def test_a_far_time_is_not_taken_for_a_near_one(ahead):
    assert Clock.starting(1.8e9).time_mark(ahead, 0.0) == 36000


@pytest.mark.parametrize(
    ("motion", "tenths"),
    [
        (lambda t: ((0, 0), 0, 0), [0, 10, 20, 30]),
        (lambda t: ((9 * t, 0), 0, 9), [0, 5, 10, 15, 20, 25, 30]),
        (lambda t: ((0, 0), (3.1 + 0.1 * t + 3.14) % 6.28 - 3.14, 0), [0, 7, 14, 21, 28]),
        (lambda t: ((0, 0), 0, min(2 * t, 0.6)), [0, 3, 6, 9, 12, 22]),
    ],
    ids=["standing", "moving", "turning through west", "one change, and three repeats"],
)
def test_when_a_cam_is_sent(motion, tenths):
    trigger = CamTrigger()
    assert [n for n in range(31) if trigger.fires(Pose(n / 10, *motion(n / 10)))] == tenths


def test_a_pose_between_two_reports_lies_on_the_bend():
    def on_circle(t):
        angle = (3 * t + t * t) / 8
        return Pose(t, (8 * sin(angle), 8 - 8 * cos(angle)), angle, 3 + 2 * t)

    for t in (0.1, 0.5, 0.8):
        found, true = pose_between(on_circle(0), on_circle(1), t), on_circle(t)
        assert (*found.point, *found[2:]) == pytest.approx((*true.point, *true[2:]), abs=0.01)
    assert not was_driven(on_circle(0), on_circle(1)._replace(point=(90, 0)))


def test_the_live_clock_is_set_again_only_when_a_real_time_run_has_slipped():
    for realtime, resets, last in ((True, 1, 1004_000), (False, 0, 1002_000)):
        remarks = Remarks()
        live = LiveClock(None, realtime, remarks)
        for time, wall in ((50.0, 1000.0), (51.0, 1001.6), (52.0, 1004.0)):
            live.follow(time, wall)
        assert (remarks[Remark.CLOCK_RESETS], live.clock.unix_ms(52.0)) == (resets, last)
