"""`hier replay` agrees with its own bags, finds what changed, and publishes them."""

import os
import random
import subprocess
import sys
from dataclasses import replace
from time import monotonic

import pytest
import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions
from visualization_msgs.msg import MarkerArray

from fixtures.recorded import recorded, stored, without_field, write_bag  # noqa: F401
from hier_analysis import markers, open_run
from hier_analysis.bag import stamp_of
from hier_bringup.discovery import lock_domain
from hier_cli.main import main
from hier_common import topics
from hier_common.messages.fleet import CavCommand
from hier_common.messages.routing import RouteAdvice
from hier_common.messages.run import RunInfo
from hier_common.messages.signals import SignalPlan, ZoneObservation
from hier_common.ros import codec, qos
from hier_common.ros.nodes import subscribe_raw
from hier_common.settings import Ros
from hier_common.settings.overrides import with_overrides
from intersection_controller.agent import JunctionAgent

# ruff: noqa: F811

HIER = [sys.executable, "-m", "hier_cli.main"]
ANSWERS = ("SignalPlan", "CavCommand", "RouteAdvice")


@pytest.fixture(scope="module")
def messages(recorded):
    return stored(recorded)


@pytest.fixture
def replay(capsys):
    def call(*words):
        status = main(["replay", *map(str, words)])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return call


def test_every_answer_agrees_without_sumo(recorded, messages):
    code = (
        "import sys; sys.modules.update(libsumo=None, traci=None, sumolib=None, sumo=None);"
        "from hier_cli.main import main; sys.exit(main())"
    )
    words = [sys.executable, "-c", code, "replay", str(recorded / "bag")]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    count = sum(channel.type.endswith(ANSWERS) for channel, _ in messages)
    assert f"All {count} answers agree" in done.stdout


def test_a_changed_setting_is_found(recorded, replay):
    status, text = replay(recorded, "--set", "signals.min_green=9", "--junction", "B")
    assert status == 1
    assert "at 0.0 s, junction B, in SignalPlan." in text
    assert "recorded: 5.0\n  replayed: 9.0" in text
    assert "junction A" not in text and "CAVs" not in text


def test_one_changed_answer_is_found_and_can_be_singled_out(messages, tmp_path, replay):
    at = [i for i, (channel, _) in enumerate(messages) if channel.topic == topics.CAV_COMMAND][200]
    true = codec.from_bytes(CavCommand, messages[at][1])
    wrong = messages[at][0], codec.to_bytes(replace(true, acceleration=7.5))
    bag = write_bag(tmp_path / "bag", [*messages[:at], wrong, *messages[at + 1 :]])
    for only in ([], ["--cav", true.vehicle]):
        status, text = replay(bag, *only)
        assert status == 1 and "\n1 of " in text and ("junctions" in text) == (not only)
        assert f"at {true.stamp} s, CAV {true.vehicle}, in CavCommand.acceleration" in text
        assert f"recorded: 7.5\n  replayed: {true.acceleration}" in text
    assert replay(bag, "--junction", "A")[0] == 0


def test_changed_routing_code_is_found(recorded, replay, monkeypatch):
    def step(_, request):
        return RouteAdvice(request.stamp, ["other"], [1], [0])

    monkeypatch.setattr("route_planner.agent.RouteAgent.step", step)
    status, text = replay(recorded)
    assert status == 1 and "the route planner, in RouteAdvice.vehicles" in text


def test_an_old_bag_with_topics_out_of_order(messages, tmp_path, replay):
    rng = random.Random(1)
    lags = {channel.topic: rng.uniform(0, 30) for channel, _ in messages}
    jumbled = sorted(messages, key=lambda m: stamp_of(m[1]) + lags[m[0].topic])
    old = without_field(jumbled, "CavCommand", "margin")
    status, text = replay(write_bag(tmp_path / "bag", old, "SQLITE3"))
    assert status == 0 and "no recorded" not in text


@pytest.mark.parametrize("restarts", [0, 1])
def test_a_node_that_was_silent_in_real_time(recorded, messages, tmp_path, replay, restarts):
    run, channels = open_run(recorded), {channel.topic: channel for channel, _ in messages}
    settings = with_overrides(run.settings, ["sim.realtime=true", "signals.coordinate=false"])
    info = RunInfo(0.0, 1, settings.model_dump_json(), run.roadmap.to_json())
    made, agent = [(topics.RUN_INFO, info)], JunctionAgent(0, run.roadmap, settings)
    for zone in run.bag.messages(ZoneObservation, topics.zone("junction_A")):
        made.append((topics.zone("junction_A"), zone))
        if not 30 <= zone.stamp < 32:
            made.append((topics.plan("junction_A"), agent.step(zone)[0]))
        elif restarts:
            agent = JunctionAgent(0, run.roadmap, settings)
    bag = write_bag(tmp_path / "bag", [(channels[t], codec.to_bytes(twin)) for t, twin in made])
    status, text = replay(bag)
    assert status == 0 and "2 inputs have no recorded answer" in text
    assert ("Followed 1 restart" in text) == bool(restarts)
    assert replay(bag, "--set", "signals.min_green=9")[0] == 1


def test_a_late_start_is_named_as_the_cause(messages, tmp_path, replay):
    late = [messages[0], *(m for m in messages if stamp_of(m[1]) >= 35)]
    status, text = replay(write_bag(tmp_path / "bag", late))
    assert status == 1 and "begins 35 s into the run" in text


def test_comparing_nothing_does_not_pass(messages, tmp_path, replay):
    mute = [m for m in messages[:200] if not m[0].type.endswith(ANSWERS)]
    for name, kept in (("bare", messages[:1]), ("mute", mute)):
        status, text = replay(write_bag(tmp_path / name, kept))
        assert status == 2 and "nothing to compare" in text


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("--junction a", "did you mean 'A'"),
        ("--junction A --cav nobody", "no observation of a CAV 'nobody'"),
        ("--set signals.min_gren=3", "signals.min_green"),
        ("--set signals.controller=actuated", "no SUMO"),
        ("--rate 2", "--publish"),
        ("--publish --rate 0", "--rate"),
        ("--publish --rate nan", "--rate"),
        ("--publish --cav a", "leave out"),
    ],
)
def test_bad_arguments(recorded, replay, words, complaint):
    status, text = replay(recorded, *words.split())
    assert status == 2 and complaint in text


def test_publishing_at_a_rate_feeds_subscribers_and_the_markers_node(messages, tmp_path):
    short = [m for m in messages if stamp_of(m[1]) <= 40]
    bag = write_bag(tmp_path / "bag", without_field(short, "SignalPlan", "automated"))
    with lock_domain(Ros()) as domain:
        env = os.environ | {"ROS_DOMAIN_ID": str(domain)}
        context, plans, times, drawn = rclpy.Context(), [], [], {}
        rclpy.init(
            context=context, domain_id=domain, signal_handler_options=SignalHandlerOptions.NO
        )
        node, executor = (
            rclpy.create_node("test", context=context),
            SingleThreadedExecutor(context=context),
        )
        executor.add_node(node)  # its ports keep other runs out of the domain from here on

    def hear(raw):
        plans.append(codec.from_bytes(SignalPlan, raw))
        times.append(monotonic())

    def spin_until(done):
        deadline = monotonic() + 120
        while not done():
            assert monotonic() < deadline
            executor.spin_once(0.05)

    subscribe_raw(node, SignalPlan, topics.plan("junction_A"), qos.BACKLOG, hear)
    for topic in (markers.ROADS, markers.VEHICLES):
        node.create_subscription(
            MarkerArray, topic, lambda m, t=topic: drawn.update({t: m}), qos.LATCHED
        )
    children = [subprocess.Popen([sys.executable, "-m", "hier_analysis.markers"], env=env)]
    try:
        spin_until(lambda: node.count_subscribers(topics.RUN_INFO))
        began = monotonic()
        words = [*HIER, "replay", str(bag), "--publish", "--rate", "8", "--wait"]
        children.append(subprocess.Popen(words, env=env))
        spin_until(lambda: children[1].poll() is not None)
        assert children[1].returncode == 0
        spin_until(lambda: len(plans) == 41 and len(drawn) == 2)
    finally:
        for child in children:
            child.terminate()
            child.wait()
        executor.shutdown()
        node.destroy_node()
        context.shutdown()
    sent = [
        codec.from_bytes(SignalPlan, raw)
        for c, raw in short
        if c.topic == topics.plan("junction_A")
    ]
    assert plans == [replace(plan, automated=[]) for plan in sent]
    assert times[-1] - began > 40 / 8 + 1 and times[-1] - times[0] < 30
    assert all(any(marker.points for marker in array.markers) for array in drawn.values())
