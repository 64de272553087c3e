"""The testbed file, and the settings that robots rule out."""

from importlib.util import find_spec

import pytest

from fixtures.floor import built_in, override
from fixtures.prepared import prepared
from hier_bringup.running import run
from hier_common.errors import InputError
from hier_common.testbed import Lab
from hier_scenario.load import load_settings

LOOP = ["A", "B", "n4", "n3", "n2", "n1"]


def test_a_first_robot_needs_only_a_name_and_a_route(tmp_path):
    entries = {"scale": 25, "robots": [{"name": "car", "route": [*LOOP, "A"]}]}
    folder, _ = prepared(tmp_path / "run", "testbed", override(tmp_path, entries))
    (robot,) = Lab.of(folder).robots
    assert (robot.pose, robot.command, robot.truth) == ("/car/odom", "/car/cmd_vel", "")
    assert [lane for lane in robot.lanes if lane[0] != ":"][:2] == ["A-B_0", "B-n4_0"]
    assert len(robot.lanes) == 2 * len(LOOP) and robot.stand_in is None


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"route": ["A", "B", "n44"]}, r"robots\[1\].route: unknown .* 'n44'; did you mean 'n4'"),
        ({"route": ["A", "B-east"]}, "no way leads from B-east to A"),
        ({"route": []}, "route: is missing"),
        ({"goal": "n44"}, "goal: unknown node, road or lane"),
        ({"route": [], "goal": "A"}, "it needs a road to start on"),
        ({"body": "car"}, "body: applies only to the pose types tf"),
        ({"name": "robot1"}, "two robots called robot1"),
        ({"name": "my robot"}, "should be a letter"),
        ({"command": "/robot1/cmd_vel"}, "/robot1/cmd_vel is used twice"),
        ({"stand_in": None}, "stand_in: has no value"),
        ({"model": ""}, "model: is missing; name one of 'odometry_car'"),
        ({"pose": "odom"}, "not a full topic name"),
        ({"model": "tracked"}, "did you mean 'tracked_car'"),
    ],
)
def test_a_wrong_robot_is_named_with_its_line(tmp_path, change, message):
    entries = built_in()
    entries["robots"][1] |= change
    with pytest.raises(InputError, match=rf"lab.yaml, line \d+: .*{message}"):
        prepared(tmp_path / "run", "testbed", override(tmp_path, entries))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "format 2 is newer"),
        ({"scale": 100}, "does not fit .*, a lane of 0.032 m"),
        ({"frame": {"yaw": 90}}, "frame.yaw"),
        ({"safety": {"command_timeout": 0.1}}, "at least 1.5 times sim.step"),
    ],
)
def test_a_wrong_file_is_refused(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        prepared(tmp_path / "run", "testbed", override(tmp_path, built_in() | change))


@pytest.mark.skipif(find_spec("ackermann_msgs") is not None, reason="ackermann_msgs is installed")
def test_ackermann_needs_its_package(tmp_path):
    entries = built_in()
    entries["models"]["tracked_car"]["command_type"] = "ackermann"
    with pytest.raises(InputError, match="needs the ROS package ackermann_msgs"):
        prepared(tmp_path / "run", "testbed", override(tmp_path, entries))


@pytest.mark.parametrize(
    ("transport", "setting", "message"),
    [
        ("direct", "sim.seed=1", "needs --transport ros"),
        ("ros", "sim.realtime=false", "robots do not wait"),
        ("ros", "cav.planner=none", "gives robots no commands"),
    ],
)
def test_what_robots_cannot_do_is_refused_and_leaves_nothing(tmp_path, transport, setting, message):
    with pytest.raises(InputError, match=message):
        run(load_settings("testbed", None, [setting]), tmp_path / "run", transport)
    assert not (tmp_path / "run").exists()
