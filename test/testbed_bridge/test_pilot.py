"""Frames, matching, speed control and the safety stops, for one robot and without a clock."""

from math import cos, dist, exp, inf, isnan, nan, pi, sin, tan
from random import Random

import pytest
from geometry_msgs.msg import PoseStamped

from fixtures.floor import DT, Bench
from fixtures.prepared import prepared
from hier_common.driving.ways import lap_line
from hier_common.messages.fleet import CavCommand
from hier_common.messages.testbed import RobotStates
from hier_common.ros.poses import POSE_TYPES, place_and_turn, planar
from hier_common.testbed import Frame, Lab, Model
from testbed_bridge.bicycle import Bicycle, Sensor
from testbed_bridge.differential import DifferentialDrive
from testbed_bridge.pose_clock import PoseClock


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, roadmap = prepared(tmp_path_factory.mktemp("site"), "testbed")
    return Lab.of(folder), roadmap


@pytest.fixture
def moving(site):
    bench = Bench(*site)
    bench.run(2, 2.0)
    assert bench.pilot.status == "driving" and bench.body.speed > 0.1
    return bench


def test_a_frame_shifts_turns_and_scales():
    frame = Frame(x=1, y=2, yaw=pi / 2)
    assert frame.to_network((0.6, 3.0, pi), 25) == pytest.approx((25, 10, pi / 2))
    assert frame.to_lab((25, 10, pi / 2), 25) == pytest.approx((0.6, 3.0, pi))


def test_yaw_needs_no_unit_quaternion_but_a_null_one_is_no_pose():
    message = PoseStamped()
    turn = message.pose.orientation
    turn.z, turn.w = 3 * sin(1.2), 3 * cos(1.2)
    assert planar(message)[2] == pytest.approx(2.4)
    turn.z = turn.w = 0.0
    assert planar(message)[2] != planar(message)[2]


def test_matching_agrees_with_brute_force(site):
    lab, roadmap = site
    lap, random = lap_line(lab.robots[2].lanes, roadmap), Random(1)
    line = [lap.pose(n * 0.05)[:2] for n in range(int(lap.end / 0.05))]
    for place in (0.0, lap.end - 0.1, *(random.uniform(0, lap.end) for _ in range(40))):
        x, y, yaw = lap.pose(place)
        left = random.choice((-1, 1)) * random.uniform(0.3, 1)
        pose = (x - left * sin(yaw), y + left * cos(yaw), yaw)
        match = lap.match(pose, place + 2, 5)
        assert match == lap.match(pose)
        assert match.offset * left > 0
        assert abs(match.offset) == pytest.approx(min(dist(pose[:2], p) for p in line), abs=0.01)
        assert abs(match.place - place) < 0.6


def test_the_stand_in_is_a_bicycle_with_a_late_motor():
    body = Bicycle(0, 0, 0, wheelbase=0.1, max_steering=0.5, motor_lag=0.2, steering=0.5)
    body.command(1.0, 2.0)
    body.move(0.2)
    assert body.speed == pytest.approx(1 - exp(-1))
    body.move(1.0)
    radius = 0.1 / tan(0.5)
    assert dist((body.x, body.y), (0, radius)) == pytest.approx(radius, rel=0.01)


def test_the_sensor_is_noisy_and_drops_out():
    sensor = Sensor(0.002, 1.0, 0.25, "seed")
    seen = [pose[0] for _ in range(20_000) if (pose := sensor.read((0, 0, 0), 0.01))]
    assert len(seen) / 20_000 == pytest.approx(0.8, abs=0.04)
    assert (sum(x * x for x in seen) / len(seen)) ** 0.5 == pytest.approx(0.002, rel=0.05)


def test_the_commanded_acceleration_happens_despite_the_motor_lag(site):
    bench = Bench(*site)
    bench.run(0.2)
    bench.run(3, 2.0)
    assert bench.body.speed * 25 == pytest.approx(6.0, abs=0.15)
    bench.run(1, -4.0)
    states = RobotStates(0.0)
    bench.pilot.report(bench.now, states)
    assert [bench.body.speed * 25, *states.speed] == pytest.approx([2.0, 2.0], abs=0.25)


def test_a_robot_that_is_held_does_not_wind_up(moving):
    moving.body.move = lambda _: None
    moving.run(20, 2.0)
    assert moving.body.wanted_speed * 25 < 4


def test_the_emergency_stop_latches_until_reset(moving):
    moving.pilot.stop()
    moving.run(5, 2.0)
    assert moving.stopped == "emergency_stop"
    moving.pilot.reset()
    moving.run(1, 2.0)
    assert moving.body.speed * 25 == pytest.approx(2.0, abs=0.3)


@pytest.mark.parametrize("fault", [None, (nan, 0.0, 0.0), (0.0, 0.0, inf)])
def test_a_stale_pose_stops_the_robot_until_poses_return(moving, fault):
    moving.robot.distort = lambda _: fault
    moving.run(0.2)
    assert not moving.stopped
    moving.run(0.2)
    assert moving.stopped == "stale_pose"
    moving.run(3, 2.0)
    moving.robot.distort = lambda pose: pose
    moving.run(0.5, 2.0)
    assert not moving.stopped


def test_repeated_and_queued_poses_are_not_fresh():
    clock = PoseClock()
    assert clock.date(10.0, 5000.0) == 10.0
    assert clock.date(10.1, 5000.0) is None
    assert clock.date(11.0, 5000.1) == pytest.approx(10.1, abs=0.01)
    assert clock.date(11.1, 0.0) == 11.1


def test_a_stale_command_stops_the_robot(moving):
    moving.run(0.2, None)
    assert not moving.stopped
    moving.run(0.1, None)
    assert moving.stopped == "stale_command"


def test_a_cav_that_lets_go_stops_the_robot(moving):
    moving.pilot.hear_command(moving.now, moving.now, CavCommand(moving.now, "robot1", False, 0.0))
    moving.run(0.1, None)
    assert moving.stopped == "stale_command"


@pytest.mark.parametrize(
    ("delay", "acceleration"), [(0, nan), (0, inf), (0, 11), (0, -7), (0.1, 0), (-5, 0)]
)
def test_impossible_late_and_repeated_commands_are_refused(site, delay, acceleration):
    pilot = Bench(*site).pilot
    assert not pilot.hear_command(0, 7.0, CavCommand(7.0 - delay, "robot1", True, acceleration))
    assert pilot.hear_command(0, 7.0, CavCommand(7.0, "robot1", True, 1.0))
    assert not pilot.hear_command(0, 7.0, CavCommand(7.0, "robot1", True, 1.0))


def test_leaving_the_lane_latches_but_one_wild_pose_does_not(moving):
    moving.pilot.hear_pose(moving.now + DT / 2, moving.now - DT / 2, (9.0, 9.0, 0.0))
    assert moving.pilot.drive(moving.now)[0] == 0
    moving.run(0.2)
    assert not moving.stopped
    moving.body.x += 0.1
    moving.run(0.1, 2.0)
    assert moving.stopped == "off_lane"
    moving.run(1, 2.0)
    moving.body.x -= 0.1
    moving.run(1, 2.0)
    assert moving.stopped == "off_lane"
    moving.pilot.reset()
    moving.run(0.5, 2.0)
    assert not moving.stopped


def test_a_robot_put_down_the_wrong_way_round_never_starts(site):
    bench = Bench(*site)
    bench.body.yaw += pi
    bench.run(1, 2.0)
    assert bench.stopped == "off_lane"


def restamp(bench, change):
    """Pass the stamps of a robot's poses through a function."""
    hear = bench.pilot.hear_pose
    bench.pilot.hear_pose = lambda now, stamp, *rest: hear(now, change(stamp), *rest)


def statuses(bench, duration):
    found = set()
    for _ in range(round(duration / 0.1)):
        bench.run(0.1)
        found.add(bench.pilot.status)
    return found


@pytest.mark.parametrize("error", [2.0, -2.0, 0.2, 0.04, 1e6])
@pytest.mark.parametrize("poses", [1, 2, 5, 10_000])
def test_a_wrong_stamp_or_a_step_of_the_clock_stops_no_robot(moving, error, poses):
    errors = iter([error] * poses)
    restamp(moving, lambda stamp: stamp + next(errors, 0.0))
    assert statuses(moving, 3) == {"driving"}


@pytest.mark.parametrize("pace", [0.85, 0.95, 1.05])
def test_a_clock_of_another_pace_stops_no_robot(moving, pace):
    start = moving.now
    restamp(moving, lambda stamp: start + (stamp - start) * pace)
    assert statuses(moving, 30) == {"driving"}
    assert moving.pilot.clock.pace == pytest.approx(min(pace, 1), abs=0.01)


def test_a_link_that_turns_late_is_not_taken_for_a_clock(moving):
    hear, queue = moving.pilot.hear_pose, []

    def a_second_late(now, *rest):
        queue.append(rest)
        if len(queue) > 1 / DT:
            hear(now, *queue.pop(0))

    moving.pilot.hear_pose = a_second_late
    moving.run(0.4)
    assert moving.pilot.why(moving.now) == "no poses come"
    assert statuses(moving, 30) == {"stale_pose"}
    assert "its poses come 0.9 s late" in moving.pilot.why(moving.now)
    moving.pilot.hear_pose = hear
    moving.run(0.3, 2.0)
    assert not moving.stopped


def test_a_robot_says_why_it_stands(moving):
    moving.run(1, None)
    assert moving.pilot.why(moving.now).startswith("no commands come")
    moving.robot.distort = lambda _: (nan, nan, nan)
    moving.run(1)
    assert moving.pilot.why(moving.now).startswith("its poses are not finite")


@pytest.mark.parametrize("kind", sorted(POSE_TYPES))
def test_a_marker_anywhere_on_the_body_gives_the_same_pose_in_any_type(kind):
    model = Model(pose_offset=0.05, pose_offset_left=0.02, pose_offset_yaw=pi / 2)
    message = POSE_TYPES[kind]()
    place, turn = place_and_turn(message)
    # The axle is at (1, 2) and faces north, so the marker is north and west of it, and faces west.
    place.x, place.y, turn.z, turn.w = 0.98, 2.05, 1.0, 0.0
    assert model.aligned(planar(message)) == pytest.approx((1, 2.05, pi / 2))
    body = Bicycle(1, 2, pi / 2, wheelbase=0.1, max_steering=0.5, motor_lag=0.2)
    assert body.pose(0.05, 0.02, pi / 2) == pytest.approx((0.98, 2.05, pi))
    place.x = 1e300
    assert all(map(isnan, planar(message)))


def test_the_stand_in_answers_after_its_dead_time_and_rounds_its_speed_down():
    body = Bicycle(0, 0, 0, 0.1, 0.5, motor_lag=0.0, dead_time=0.24, speed_step=0.01)
    body.twist(0.209, 0.0)
    body.move(0.23)
    assert body.x == 0
    body.move(1.01)
    assert (body.speed, body.x) == pytest.approx((0.2, 0.2), abs=0.003)


def test_a_differential_stand_in_turns_on_the_spot_at_its_own_limit():
    body = DifferentialDrive(0, 0, 0, 0.1, 0.5, motor_lag=0.0, max_turn_rate=2.0)
    body.twist(0.0, 5.0)
    body.move(0.5)
    assert body.pose(0) == pytest.approx((0, 0, 1.0))
