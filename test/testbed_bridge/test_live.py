"""The real processes, watched on the robots' own topics. Nothing here needs a quick machine."""

import signal
import sys
from importlib.util import find_spec
from math import nan
from time import sleep

import pytest
from geometry_msgs.msg import TransformStamped, Twist, TwistStamped, Vector3
from rclpy.serialization import deserialize_message
from std_msgs.msg import Bool
from std_srvs.srv import Trigger

from fixtures.floor import NO_TRAFFIC, built_in, override
from fixtures.live import Command, Run, listening, sets, wait_for
from fixtures.prepared import prepared
from fixtures.recorded import stored
from hier_analysis.report import write_report
from hier_bringup.discovery import lock_domain
from hier_bringup.robots import robot_processes
from hier_bringup.topology import Process
from hier_common import topics
from hier_common.messages.testbed import RobotStates
from hier_common.ros import qos
from hier_common.ros.lifetime import shielded
from hier_common.ros.nodes import subscribe
from hier_common.settings import Ros
from hier_common.topics import robot_copy
from testbed_bridge import watchdog

QUICK = "routing.router=shortest", "signals.controller=fixed"  # these start soonest


def drive(message):
    return getattr(message, "drive", None) or getattr(message, "twist", message).linear


def speed(message):
    return drive(message).speed if hasattr(message, "drive") else drive(message).x


def test_robots_stop_for_the_button_a_lost_fleet_host_and_shutdown(tmp_path):
    entries = built_in() | {"safety": {"pose_timeout": 1, "command_timeout": 1}}
    entries["robots"] = entries["robots"][:2]
    marker = {"pose_offset_left": 0.1, "pose_offset_yaw": 2.0}  # off its lane, unless undone
    entries["models"]["tracked_car"] |= {"pose_type": "transform_stamped", **marker}
    entries["models"]["odometry_car"]["pose_type"] = "tf"
    lab = override(tmp_path, entries)
    settings = sets(lab, NO_TRAFFIC, "testbed.hold=true", *QUICK)
    with Run(tmp_path / "run", "testbed", *settings) as run, listening(run.domain) as user:
        sent, status = ([], []), []
        user.node.create_subscription(Twist, "/robot1/cmd_vel", sent[0].append, 10)
        user.node.create_subscription(TwistStamped, "/robot2/cmd_vel", sent[1].append, 10)
        subscribe(user.node, RobotStates, topics.ROBOTS, qos.LIVE, status.append)
        button = user.node.create_publisher(Bool, topics.STOP, 1)

        def moving():
            return all(each and speed(each[-1]) > 0.05 for each in sent)

        def stand(why):
            def standing():
                said = status and status[-1].status == [why] * 2 and not any(status[-1].speed)
                return said and all(each and speed(each[-1]) == 0 for each in sent)

            user.until(standing, why)
            time, seen = user.time, [len(each) for each in sent]
            user.until(lambda: user.time > time + 1, "time to pass")
            assert not any(speed(m) for each, n in zip(sent, seen, strict=True) for m in each[n:])

        def reset(*order):
            words = [sys.executable, "-m", "testbed_bridge.button", *(order or ["reset"])]
            with Command(words, tmp_path / "log", env={"ROS_DOMAIN_ID": str(run.domain)}) as call:
                assert call.status() == 0
            user.until(moving, "the robots to move")

        stand("emergency_stop")
        reset()
        button.publish(Bool(data=True))
        user.until(lambda: not moving(), "the stop")
        button.publish(Bool(data=False))
        stand("emergency_stop")
        reset()

        reset("goal", "robot2", "nowhere")
        run.said("robot2: its new goal is refused: unknown node, road or lane 'nowhere'")
        for order, wanted in (("leave", "away"), ("join", "driving")):
            service = user.node.create_client(Trigger, topics.robot_order("robot1", order))
            user.until(service.service_is_ready, order)
            service.call_async(Trigger.Request())
            user.until(lambda wanted=wanted: status[-1].status[0] == wanted, wanted)

        fleet = run.children()["fleet_0"]
        fleet.suspend()
        stand("stale_command")
        fleet.kill()
        user.until(moving, "the new fleet host to drive")

        # Its poses and commands are fresh, so only the shutdown can bring these zeros.
        run.children()["bridge"].terminate()
        assert run.status() == 1
        user.until(lambda: all(speed(each[-1]) == 0 for each in sent), "zero at shutdown")
        run.assert_nothing_left()
    assert {message.header.frame_id for message in sent[1]} == {"base_link"}
    verdict = run.summary["testbed"]
    assert verdict["judged_from"] == "true poses" and verdict["distance_m"] > 0
    assert verdict["stops"]["emergency_stop"] == 2 and verdict["stops"]["stale_command"] >= 2
    assert write_report(run.out / "bag", tmp_path / "report.html").stat().st_size
    assert verdict["lateral_max_m"] < 0.06
    assert "robot2 stands (stale_command): no commands come" in run.output
    kept = {}
    for channel, raw in stored(run.out):
        kept.setdefault(channel.topic, []).append(raw)
    assert not [topic for topic in kept if topic.startswith("/robot")]  # a replay drives nothing
    poses = [
        deserialize_message(raw, TransformStamped) for raw in kept[robot_copy("robot2", "pose")]
    ]
    assert len(poses) > 50 and poses[0].header.stamp.sec > 1e9  # the robot's own stamps
    speeds = {
        speed(deserialize_message(raw, Twist)) for raw in kept[robot_copy("robot1", "command")]
    }
    assert len(speeds & set(map(speed, sent[0]))) > 3


def test_a_run_names_the_robot_that_it_cannot_find_and_the_types_that_differ(tmp_path):
    entries = built_in()
    del entries["robots"][1:], entries["robots"][0]["stand_in"]
    settings = sets(override(tmp_path, entries), *QUICK)
    with (
        Run(tmp_path / "run", "testbed", "--no-record", *settings) as run,
        listening(run.domain) as robot,
    ):
        robot.node.create_subscription(TwistStamped, "/robot1/cmd_vel", print, 1)
        robot.node.create_publisher(TransformStamped, "/robot1/odom", 1)
        run.said("/robot1/cmd_vel is read as .*TwistStamped.*set command_type: twist_stamped")
        run.said("/robot1/odom is sent as .*set pose_type: transform_stamped")
        run.said("waiting for robots: robot1 has no pose on /robot1/odom")


@pytest.mark.parametrize("kind", ["twist", "twist_stamped", "ackermann"])
def test_the_watchdog_relays_and_sends_zero_on_silence_nonsense_and_exit(tmp_path, kind):
    if kind == "ackermann" and not find_spec("ackermann_msgs"):
        pytest.skip("ackermann_msgs is not installed")
    alone = tmp_path / "watchdog.py"
    alone.write_text(watchdog.__loader__.get_source(watchdog.__name__))
    words = [sys.executable, alone, "--ros-args", "-p", f"type:={kind}", "-p", "max_speed:=1"]
    with (
        lock_domain(Ros()) as domain,
        Command(words, tmp_path / "log", env={"ROS_DOMAIN_ID": str(domain)}) as dog,
        listening(domain) as user,
    ):
        make, heard = watchdog.command_type(kind), []
        user.node.create_subscription(make, "/output", lambda m: heard.append(speed(m)), 100)
        commands = user.node.create_publisher(make, "/input", 10)

        def relayed(*values):
            for value in values:
                setattr(drive(message := make()), "speed" if kind == "ackermann" else "x", value)
                commands.publish(message)
            return heard[-1:] == [values[-1]]

        user.until(lambda: relayed(0.5), "a command to pass")
        user.until(lambda: heard[-1] == 0, "zero after silence")
        for wrong in (nan, 2.0):
            count = len(heard)
            user.until(lambda w=wrong, n=count: relayed(w) or len(heard) > n + 10, "zeros")
        assert set(heard) == {0, 0.5}
        user.until(lambda: relayed(0.25), "a command to pass")
        dog.process.terminate()
        assert dog.status() == 0
        user.until(lambda: heard[-1] == 0, "zero at exit")


def test_a_watchdog_refuses_an_output_that_another_publishes(tmp_path):
    def dog(name):
        words = [sys.executable, watchdog.__file__, "--ros-args", "-r", f"input:=/{name}/cmd_vel"]
        words += ["-r", "output:=/cmd_vel", "-r", f"__node:={name}"]
        return Command(words, tmp_path / name, env={"ROS_DOMAIN_ID": str(domain)})

    with lock_domain(Ros()) as domain, dog("robot1") as first, listening(domain) as user:
        heard, node = [], user.node
        node.create_subscription(Twist, "/cmd_vel", lambda m: heard.append(speed(m)), 100)
        commands = node.create_publisher(Twist, "/robot1/cmd_vel", 1)
        node.create_timer(0.05, lambda: commands.publish(Twist(linear=Vector3(x=0.5))))
        user.until(lambda: heard[-1:] == [0.5], "the first robot to drive")
        neighbour = node.create_subscription(Twist, "/cmd_vel", lambda _: None, 1)
        with dog("robot2") as second:
            user.until(lambda: second.process.poll() is not None, "the second to refuse")
            assert second.status() == 2
        assert "another watchdog already publishes /cmd_vel" in second.output
        first.said("another watchdog publishes /cmd_vel too")
        count = len(heard)
        user.until(lambda: len(heard) > count + 120, "time to pass")
        assert not any(heard[count + 20 :])  # the second robot's driver still listens
        node.destroy_subscription(neighbour)
        user.until(lambda: heard[-1] == 0.5, "the first robot to drive again")


def test_a_stand_in_ends_cleanly_under_ctrl_c_from_its_imports_to_its_exit(tmp_path):
    folder, roadmap = prepared(tmp_path / "run", "testbed")
    *_, last = robot_processes(roadmap, folder, 1)
    words = shielded(Process(*last).command)
    with (
        lock_domain(Ros()) as domain,
        Command(words, tmp_path / "log", env={"ROS_DOMAIN_ID": str(domain)}) as robot,
    ):
        wait_for(lambda: robot.process.name() != "env", "Python to start")
        while robot.process.poll() is None:
            robot.process.send_signal(signal.SIGINT)
            sleep(0.002)
        assert (robot.status(), robot.output) == (0, "")
