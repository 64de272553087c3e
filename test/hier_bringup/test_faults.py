"""Real time: processes are really frozen and killed, and bad commands really sent."""

import re
import signal
import subprocess
from dataclasses import replace
from itertools import groupby, pairwise
from math import nan

import pytest

from fixtures.live import HIER, Command, Run, listening, sets
from hier_analysis import open_run
from hier_common import topics
from hier_common.messages.fleet import CavCommand, FleetObservation
from hier_common.messages.routing import RouteAdvice
from hier_common.messages.signals import SignalPlan, ZoneObservation
from hier_common.roadmap import RoadMap
from hier_common.ros import qos
from hier_common.ros.codec import to_bytes
from hier_common.ros.nodes import advertise, subscribe

BUSY = ["small", "--realtime", "--duration", "3000", "--no-record"]
BUSY += sets("demand.rate=500", "demand.cav_share=1", "network.zone=300")


def heard(listener, kind, topic):
    found = []
    subscribe(listener.node, kind, topic, qos.HEALTH, found.append)
    return found


def test_lost_controllers_are_done_without_and_taken_back(tmp_path):
    short = sets("signals.cycle=20", "signals.min_green=2", "ros.alone=[junction:A]")
    with Run(tmp_path / "run", *BUSY, *short) as run, listening(run.domain) as listener:
        roadmap = RoadMap.from_json((run.out / "roadmap.json").read_text())
        junction = next(junction for junction in roadmap.junctions if junction.id == "A")
        zones = heard(listener, ZoneObservation, topics.zone(junction.name))
        advice = heard(listener, RouteAdvice, topics.ROUTE_ADVICE)
        until, says, value = listener.until, listener.says, listener.value
        until(lambda: value("commanded_cavs") and says("run") == "healthy", "a healthy run")
        victims = [run.children()[name] for name in ("junction:A", "fleet_0", "planner")]

        for victim in victims:
            victim.suspend()
        until(lambda: says("run/junction/A") == "on fixed time", "the fallback")
        until(lambda: says("run/fleet_0") == says("run/planner") == "silent", "the diagnosis")
        assert value("commanded_cavs") == 0
        assert value("cav_fallbacks") > 0
        assert says("run/junctions_0") != "silent"
        zones.clear()
        greens = {phase.state for phase in junction.phases}
        until(lambda: len({zone.state for zone in zones} & greens) > 1, "fixed time to change")
        shown = [state for state, _ in groupby(zone.state for zone in zones)]
        for before, after in pairwise(shown):
            assert not any(a in "Gg" and b == "r" for a, b in zip(before, after, strict=True))
        unadvised = value("vehicles")

        advice.clear()
        for victim in victims:
            victim.kill()
        until(lambda: says("run/junction/A") is None and value("commanded_cavs") and advice, "all")
        run.children()
        run.process.send_signal(signal.SIGINT)
        assert run.status() == 1
        run.assert_nothing_left()
    summary = run.summary
    assert unadvised > 3  # they set out, on their shortest paths
    assert summary["collisions"] == summary["red_light_violations"] == 0
    assert summary["signal_fallbacks"] >= 1
    assert summary["missed_deadlines"] > 0
    assert 0 < summary["on_time_share"] < 1
    for name in ("junction:A", "fleet_0", "planner"):
        assert summary["health"][name]["restarts"] == 1
        assert summary["health"][name]["missed_answers"] > 0
    assert summary["health"]["junctions_0"]["restarts"] == 0
    assert summary["sim_time_s"] <= summary["wall_time_s"]


def test_bad_commands_are_refused_and_a_dead_plant_ends_everything(tmp_path):
    quick = sets("signals.controller=fixed", "routing.router=shortest")
    with Run(tmp_path / "run", *BUSY, *quick) as run, listening(run.domain) as listener:
        junction = RoadMap.from_json((run.out / "roadmap.json").read_text()).junctions[0]
        until, node = listener.until, listener.node
        plans = heard(listener, SignalPlan, topics.plan(junction.name))
        fleets = heard(listener, FleetObservation, topics.fleet(0))
        to_cav = advertise(node, CavCommand, topics.CAV_COMMAND, qos.STEP)
        to_signal = advertise(node, SignalPlan, topics.plan(junction.name), qos.STEP)
        until(lambda: plans and listener.value("commanded_cavs"), "a commanded CAV")
        run.children()["fleet_0"].suspend()  # so that ours is the only command
        until(lambda: listener.says("run/fleet_0") == "silent", "the fleet host to fall silent")
        before = listener.value("refused_commands")

        fleets.clear()
        fleet = until(lambda: next((f for f in fleets if f.vehicles), None), "an observation")
        good = CavCommand(fleet.stamp, fleet.vehicles[0].vehicle, True, 0.0)
        commands = [
            replace(good, acceleration=nan),
            replace(good, acceleration=500.0),
            replace(good, stamp=fleet.stamp - 1),
            replace(good, vehicle="nobody"),
            good,
            good,
        ]
        for command in commands:
            to_cav.publish(to_bytes(command))
        now, all_green = fleet.stamp, "G" * len(junction.phases[0].state)
        bad_plans = [
            plans[0],
            SignalPlan(now, 0, [all_green], [now]),
            SignalPlan(now, 0, plans[-1].states[:1], [nan]),
            SignalPlan(now, 99, [all_green], [now]),
        ]
        for plan in bad_plans:
            to_signal.publish(to_bytes(plan))
        until(lambda: listener.value("refused_commands") >= before + 9, "nine refusals")

        run.children()["plant"].kill()
        assert run.status() == 1
        run.assert_nothing_left()
    assert "process plant was killed" in run.output


def test_a_full_disk_keeps_the_results_and_says_how_far_the_bag_reaches(tmp_path):
    """The disk is a small tmpfs that only this run sees. Its files are copied out afterwards."""
    if subprocess.run(["unshare", "-m", "true"], capture_output=True, check=False).returncode:
        pytest.skip("cannot make a mount namespace")
    (tmp_path / "disk").mkdir()
    script = 'mount -t tmpfs -o size=800k tmpfs disk && "$@"; code=$?; cp -r disk kept; exit $code'
    words = ["unshare", "-m", "sh", "-c", script, "sh", *HIER, "run", "small", "--preset", "fixed"]
    words += [
        "--set",
        "demand.rate=100",
        "--duration",
        "10000",
        "--out",
        "disk/run",
    ]
    with Command(words, tmp_path / "log", cwd=tmp_path) as run:
        assert run.status() == 1
    reach = re.search(r"No space left on device; it holds the run up to ([\d.]+) s", run.output)
    kept = open_run(tmp_path / "kept/run")
    assert kept.summary["status"] == "failed" and reach[0] in kept.summary["error"]
    last = max(zone.stamp for zone in kept.bag.messages(ZoneObservation))
    assert 10 < float(reach[1]) <= last + 1 < float(reach[1]) + 10
