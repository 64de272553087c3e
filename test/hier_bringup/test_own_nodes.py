"""A lab's own nodes beside a run: the examples, and nodes that get it wrong."""

import ast
import signal
import sys
from pathlib import Path
from random import Random

import pytest
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from geometry_msgs.msg import Twist
from hier_msgs.srv import PlanRoutes
from nav_msgs.msg import Odometry
from rclpy.serialization import serialize_message
from rosgraph_msgs.msg import Clock

from fixtures.live import Command, Run, listening, sets
from fixtures.prepared import prepared
from fixtures.spoiling import ODD, messages_of, spoiled
from hier_bringup.discovery import lock_domain
from hier_common import topics
from hier_common.messages.fleet import CavCommand, FleetObservation
from hier_common.messages.routing import RouteRequest
from hier_common.messages.run import RunInfo, RunSummary
from hier_common.messages.signals import Outflow, SignalPlan, ZoneObservation
from hier_common.messages.testbed import RobotStates
from hier_common.messages.traffic import TrafficState
from hier_common.ros import qos
from hier_common.ros.codec import to_bytes, to_ros
from hier_common.ros.nodes import advertise, subscribe
from hier_common.settings import Ros
from hier_scenario.load import load_settings
from testbed_bridge import watchdog
from tf2_msgs.msg import TFMessage

EXAMPLES = Path(__file__).parents[2] / "examples/nodes"
OURS = {path.name for path in (EXAMPLES.parents[1] / "src").iterdir()} - {"hier_msgs"}
ROUNDS = 40  # of one spoilt message on every topic
FRAGILE = """
from intersection_controller.controllers.lookahead import Lookahead

class Fragile(Lookahead):
    def plan(self, zone, signal, expected):
        assert (zone.junction, zone.stamp) != (1, 2), "a slip"
        return super().plan(zone, signal, expected)
"""


def node(program, log, domain, *arguments):
    words = [sys.executable, program, "--ros-args", *" ".join(arguments).split()]
    return Command(words, log, env={"ROS_DOMAIN_ID": str(domain)})


@pytest.mark.parametrize("path", [*EXAMPLES.glob("*.py"), Path(watchdog.__file__)], ids=str)
def test_a_file_to_copy_needs_none_of_our_python(path):
    tree = list(ast.walk(ast.parse(path.read_text())))
    modules = [each.module for each in tree if isinstance(each, ast.ImportFrom)]
    modules += [name.name for each in tree if isinstance(each, ast.Import) for name in each.names]
    assert "rclpy" in modules and not {module.partition(".")[0] for module in modules} & OURS


def test_the_example_junction_serves_its_own_run_of_two_in_one_domain(tmp_path):
    scenario = ["small", "--duration", "45", "--no-record", *sets("routing.router=shortest")]
    with lock_domain(Ros()) as domain:
        shared = [*scenario, *sets(f"ros.domain={domain}", "ros.remote=[junction:A]")]
        with (
            Run(tmp_path / "a", *shared, *sets("ros.namespace=/lab/a")) as served,
            Run(tmp_path / "b", *shared, "--preset", "max-pressure", *sets("ros.namespace=b")) as b,
            node(EXAMPLES / "junction.py", tmp_path / "log", domain, "-r __ns:=/lab/a") as own,
            listening(domain) as user,
        ):
            assert served.status() == own.status() == 0
            zone, plan = (f"/b{name('junction_A')}" for name in (topics.zone, topics.plan))
            b.said(f"junction:A to start; nobody subscribes to ZoneObservation on {zone}")
            zones = []
            subscribe(user.node, ZoneObservation, zone, qos.STEP, zones.append)
            b.said(f"nobody publishes SignalPlan on {plan}")
            advertise(user.node, SignalPlan, plan, qos.LIVE)
            b.said(f"the publisher on {plan} must be reliable and transient local")
            advertise(user.node, Outflow, f"/b{topics.outflow('junction_A')}", qos.STEP)
            plans = advertise(user.node, SignalPlan, plan, qos.STEP)
            user.until(lambda: zones, "the first zone")
            plans.publish(to_bytes(SignalPlan(7.0, 0, [zones[0].state], [0.0])))
            b.said("junction A: its plan must carry the zone's stamp")
            plans.publish(to_bytes(SignalPlan(0.0, 0, [zones[0].state], [0.0])))
            user.until(lambda: zones[1:], "the second zone")
            plans.publish(to_bytes(SignalPlan(zones[1].stamp, 0, [zones[1].state], [0.0])))
            b.said("junction A has a publisher of Outflow, .* it has sent none yet")
    summary = served.summary
    assert summary["finished_trips"] == summary["vehicles"] > 10
    for key in ("collisions", "red_light_violations", "refused_commands", "signal_fallbacks"):
        assert summary[key] == 0, key
    assert summary["junctions_without_outflow"] == ["A"]
    assert summary["refused_messages"] == 0 and summary["mean_delay_s"] < 60


class Flood:
    """Spoilt messages, and bytes that are no message, for every topic that a run listens to."""

    def __init__(self, user, said, roadmap):
        self._user, self._random, name = user, Random(1), roadmap.junctions[0].name
        said[RunInfo] = [RunInfo(0.0, 1, "{}", "{}")]
        said[RobotStates] = [RobotStates(1.0, ["robot1"], ["driving"], ["A-B_0"], *[[1.0]] * 6)]
        self._said = said
        self._publishers = {
            kind: advertise(user.node, kind, topic, qos.BACKLOG)
            for kind, topic in {
                RunInfo: topics.RUN_INFO,
                RunSummary: topics.RUN_SUMMARY,
                ZoneObservation: topics.zone(name),
                SignalPlan: topics.plan(name),
                Outflow: topics.outflow(name),
                FleetObservation: topics.fleet(0),
                CavCommand: topics.CAV_COMMAND,
                TrafficState: topics.TRAFFIC,
                RobotStates: topics.ROBOTS,
            }.items()
        }
        create = user.node.create_publisher
        self._poses = create(Odometry, "/robot1/odom", 10)
        self._speeds = create(Twist, "/robot1/cmd_vel", 10)
        self._clock = create(Clock, topics.CLOCK, 10)
        self._health = create(DiagnosticArray, topics.DIAGNOSTICS, 10)
        self._planner = user.node.create_client(PlanRoutes, topics.PLAN_ROUTES)
        heard = [p for kind, p in self._publishers.items() if kind is not RunSummary]
        user.until(lambda: all(p.get_subscription_count() for p in heard), "discovery")
        user.until(self._planner.service_is_ready, "the planner")
        self.answers = []

    def send(self):
        random = self._random
        for kind, publisher in self._publishers.items():
            message = random.choice(self._said[kind])
            if hasattr(message, "junction") and kind is not CavCommand:
                message.junction = 0
            message.stamp = float(self._user.time)
            raw = to_bytes(spoiled(message, random))
            publisher.publish(
                raw if random.random() < 0.8 else raw[: random.randrange(4, len(raw))]
            )
        pose, speed = Odometry(), Twist()
        pose.header.stamp.sec = random.choice(ODD[int])
        pose.pose.pose.position.x, pose.pose.pose.orientation.w = random.sample(ODD[float], 2)
        speed.linear.x, speed.angular.z = random.sample(ODD[float], 2)
        values = [KeyValue(key="refused_messages", value=random.choice(ODD[str]))]
        health = DiagnosticArray(status=[DiagnosticStatus(hardware_id="fleet_0", values=values)])
        clock = Clock(clock=pose.header.stamp)
        for publisher, message in zip(
            (self._poses, self._speeds, self._health, self._clock),
            (pose, speed, health, clock),
            strict=True,
        ):
            raw = serialize_message(message)
            publisher.publish(
                raw if random.random() < 0.8 else raw[: random.randrange(4, len(raw))]
            )
        request = to_ros(spoiled(random.choice(self._said[RouteRequest]), random))
        self.answers.append(self._planner.call_async(PlanRoutes.Request(request=request)))
        self._user.executor.spin_until_future_complete(self.answers[-1], 1.0)


def test_the_example_robot_drives_and_no_malformed_message_ends_a_process(tmp_path):
    plain = ["testbed.file=''", "demand.rate=600"]
    folder, roadmap = prepared(tmp_path / "sample", "testbed", *plain)
    said = messages_of(load_settings("testbed", None, plain), roadmap, folder, 30)
    (tmp_path / "fragile.py").write_text(FRAGILE)
    lab = sets(f"testbed.file={EXAMPLES / 'robots.yaml'}", "signals.controller=fragile:Fragile")
    start = "-r __ns:=/robot1 -p x:=2.0 -p y:=2.936"
    wires = "-r input:=/robot1/cmd_vel -r output:=/robot1/motors"
    with (
        Run(
            tmp_path / "run", "testbed", "--markers", *lab, env={"PYTHONPATH": str(tmp_path)}
        ) as run,
        node(EXAMPLES / "robot_driver.py", tmp_path / "driver", run.domain, start) as driver,
        node(watchdog.__file__, tmp_path / "dog", run.domain, wires, "-p max_speed:=0.5") as dog,
        listening(run.domain) as user,
    ):
        states, frames = [], []
        subscribe(user.node, RobotStates, topics.ROBOTS, qos.LIVE, states.append)
        watching = user.node.create_subscription(
            TFMessage, "/tf_static", frames.append, qos.LATCHED
        )
        user.until(lambda: states and states[-1].lane_position[0] > 25, "the robot to drive")
        assert abs(states[-1].lateral[0]) < 0.5
        user.until(lambda: frames, "the frames")
        assert ("map", "hier") in [
            (t.header.frame_id, t.child_frame_id) for t in frames[0].transforms
        ]
        for subscription in [s for s in user.node.subscriptions if "robots" in s.topic] + [
            watching
        ]:
            user.node.destroy_subscription(subscription)

        before = {name: child.pid for name, child in run.children().items()}
        flood = Flood(user, said, roadmap)
        for _ in range(ROUNDS):
            flood.send()
        time = user.time
        user.until(lambda: user.time > time + 2 or run.process.poll() is not None, "time to pass")
        assert {name: child.pid for name, child in run.children().items()} == before
        assert driver.process.poll() is dog.process.poll() is None
        assert sum(answer.done() for answer in flood.answers) > ROUNDS / 2
        run.process.send_signal(signal.SIGINT)
        assert run.status() == 1
    summary = run.summary
    assert summary["status"] == "interrupted"
    assert "its controller failed, and starts afresh: AssertionError('a slip')" in run.output
    assert run.output.count("Traceback") == 1  # that one, and none from a spoilt message
    assert all(health["refused_messages"] for health in summary["health"].values())
    assert summary["refused_messages"] > 5 * ROUNDS and "Malformed messages" in run.output
