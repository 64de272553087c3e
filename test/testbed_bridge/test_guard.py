"""Poses that cannot be believed latch a stop, and robots that wait or creep do not trip it."""

from math import dist
from random import Random

import pytest

from fixtures.floor import NO_TRAFFIC, Bench, built_in, floor, override
from fixtures.prepared import prepared
from hier_common.driving.fence import Fence
from hier_common.driving.line import advanced
from hier_common.errors import InputError
from hier_common.testbed import Lab
from testbed_bridge.bicycle import Sensor


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, roadmap = prepared(tmp_path_factory.mktemp("site"), "testbed")
    return Lab.of(folder), roadmap


def at_speed(site, speed):
    bench = Bench(*site)
    bench.run(0.2)
    bench.run(3, speed / 3)
    assert bench.pilot.status == "driving"
    return bench


def time_to_stop(bench, acceleration=0.0):
    began = bench.now
    while bench.pilot.status == "driving" and bench.now < began + 12:
        bench.run(0.1, acceleration)
    return round(bench.now - began, 3)


def assert_latched(bench, why):
    bench.robot.distort = lambda pose: pose
    bench.run(1, 2.0)
    assert bench.stopped == why and bench.pilot.why(bench.now).endswith("and reset")
    bench.pilot.reset()
    bench.run(1, 2.0)
    assert not bench.stopped


@pytest.mark.parametrize("speed", [8.0, 4.0, 2.0])
def test_a_repeated_pose_latches_a_stop_within_half_a_second(site, speed):
    bench = at_speed(site, speed)
    last = bench.robot.pose
    bench.robot.distort = lambda _: last
    assert time_to_stop(bench) <= 0.5
    assert_latched(bench, "frozen_pose")


@pytest.mark.parametrize("trembles", [0.0, 0.002])
@pytest.mark.parametrize(("speed", "acceleration"), [(0, 2.0), (0, 0.1), (0.8, 0.3), (6, 0)])
def test_a_robot_drives_blind_for_less_than_its_length(site, speed, acceleration, trembles):
    bench, random = at_speed(site, speed), Random(1)
    last = bench.robot.pose
    bench.robot.distort = lambda _: tuple(random.gauss(value, trembles) for value in last)
    bench.run(20, acceleration)
    assert bench.body.wanted_speed == 0 and dist(last[:2], bench.robot.pose[:2]) < 0.2
    bench.run(2, 2.0)
    assert bench.stopped in ("frozen_pose", "wrong_motion")


@pytest.mark.parametrize("noise", [0.0, 0.002])
@pytest.mark.parametrize("speed_step", [0.0, 0.01])  # of which its model knows nothing
def test_waiting_and_creeping_trip_nothing(site, noise, speed_step):
    bench = Bench(*site)
    bench.robot.sensor, bench.body.speed_step = Sensor(noise, 0.2, 0.05, "seed"), speed_step
    for duration, acceleration in ((10, 0), (15, 0.2), (2, -2), (10, 0), (3, 2), (3, -6), (3, 0.3)):
        bench.run(duration, acceleration)
        assert not bench.pilot.guard.latched
    assert bench.body.speed > 0.005


def test_a_tracker_may_send_each_pose_several_times(site):
    bench, seen = Bench(*site), []
    bench.robot.distort = lambda pose: seen.append(pose) or seen[(len(seen) - 1) // 4 * 4]
    bench.run(4, 2.0)
    assert bench.pilot.status == "driving" and bench.body.speed > 0.25


@pytest.mark.parametrize("speed", [0.0, 6.0])
@pytest.mark.parametrize(
    "jump",
    [
        lambda pose: advanced(pose, 0.12),
        lambda pose: advanced(pose, -0.12),
        lambda pose: (pose[0] + 0.04, *pose[1:]),  # sideways, but still within its lane
    ],
)
def test_a_jump_latches_a_stop_but_one_wild_pose_does_not(site, speed, jump):
    bench = at_speed(site, speed or 1.0)
    bench.run(0.0 if speed else 2.0, -2.0)
    wild = iter([jump])
    bench.robot.distort = lambda pose: next(wild, lambda pose: pose)(pose)
    bench.run(0.5)
    assert bench.pilot.status == "driving"
    bench.robot.distort = jump
    assert time_to_stop(bench) <= 0.3
    assert_latched(bench, "pose_jump")


@pytest.mark.parametrize("gain", [0.2, 2.5])
def test_a_robot_that_does_not_go_as_it_is_told_is_stopped(site, gain):
    bench = at_speed(site, 4.0)
    start = bench.robot.pose
    bench.robot.distort = lambda pose: (pose[0], start[1] + (pose[1] - start[1]) * gain, pose[2])
    bench.pilot._throttle = lambda *_: 4.0  # or it would make up for the error
    assert time_to_stop(bench) <= 1.2
    assert bench.stopped == "wrong_motion" or (gain < 1 and bench.stopped == "frozen_pose")


@pytest.mark.parametrize("swapped", [False, True])
def test_another_robots_pose_stops_it_and_its_vehicle_stays_where_it_is(tmp_path, swapped):
    entries = built_in()
    loop = entries["robots"][3]
    entries["robots"] = [
        loop | {"name": n, "stand_in": {"start": s}} for n, s in (("a", 0.3), ("b", 3))
    ]
    with floor(tmp_path / "run", override(tmp_path, entries), NO_TRAFFIC) as site:
        a, b = site.robots.values()
        site.run(2)
        before = site.sumo.vehicle.getPosition("a")
        a.distort = lambda _: b.pose
        if swapped:
            b.distort = lambda _: a.pose
        site.run(0.5)
        assert a.pilot.guard.latched == "wrong_body" and "that of b" in a.pilot.why(site.now)
        site.run(2)
        assert a.body.speed < 0.001 and bool(b.pilot.guard.latched) == swapped
        assert dist(before, site.sumo.vehicle.getPosition("a")) < 2
        assert site.verdict["stops"]["wrong_body"] == 1 + swapped


def test_a_robot_that_reaches_the_fence_is_stopped(site):
    lab, roadmap = site
    bench = Bench(lab.model_copy(update={"fence": [(0, 0), (6, 0), (6, 4.5), (0, 4.5)]}), roadmap)
    bench.run(0.2)
    assert time_to_stop(bench, 1.0) < 12
    assert 4.5 < advanced(bench.robot.pose, 0.155)[1] < 4.55
    bench.run(1)
    bench.pilot.reset()
    bench.run(1, 2.0)
    assert bench.stopped == "outside_fence"
    bench.body.y -= 0.5
    assert_latched(bench, "outside_fence")


def test_a_fence_may_have_any_shape():
    ell = Fence([0, 4, 4 + 2j, 2 + 2j, 2 + 4j, 4j])
    inside = {(x, y) for x in (-1, 1, 3, 5) for y in (-1, 1, 3, 5) if ell.holds((x, y, 0), 1, 1)}
    assert inside == {(1, 1), (3, 1), (1, 3)}
    assert ell.holds((1, 3, 1.57), 1.9, 1) and not ell.holds((1, 3, 0), 2.1, 1)


@pytest.mark.parametrize(
    ("fence", "words"),
    [
        ([[0, 0], [6, 0], [6, 5], [0, 5]], r"fence: robot1 would cross it on \S+, at \(1.\d+, 4.9"),
        ([[0, 0], [6, 6]], "fence: should be three or more corners"),
    ],
)
def test_a_fence_that_cannot_work_is_refused(tmp_path, fence, words):
    with pytest.raises(InputError, match=words):
        prepared(tmp_path / "run", "testbed", override(tmp_path, built_in() | {"fence": fence}))
