"""`hier run` in lockstep, as real processes over DDS."""

import json
import os
import signal

import pytest
from rcl_interfaces.srv import DescribeParameters, GetParameters

from fixtures.live import Run, listening, sets
from hier_common import topics
from hier_common.messages.traffic import TrafficState
from hier_common.ros import qos
from hier_common.ros.nodes import subscribe

# Quick to start, and too long to finish while a test looks on.
LONG = ["small", "--duration", "100000", *sets("demand.rate=20", "signals.controller=fixed")]
LONG += sets("routing.router=shortest")


def test_trips_are_those_of_direct_however_nodes_are_spread(tmp_path):
    """The two ROS runs overlap, so each would also suffer if it heard the other."""
    scenario = ["grid:2x2", "--duration", "90", "--no-record"]
    scenario += sets("v2x.loss=0.2", "v2x.latency=0.3", "demand.rate=400", "cav.sensor_noise=0.3")
    with Run(tmp_path / "direct", *scenario, "--transport", "direct") as direct:
        assert direct.status() == 0
    cav = next(row.split(",")[0] for row in direct.trips.splitlines() if ",True," in row)
    junction = json.loads((direct.out / "roadmap.json").read_text())["junctions"][0]["id"]
    alone = json.dumps([f"junction:{junction}", f"cav:{cav}"])
    spread = sets("ros.fleet_hosts=2", f"ros.alone={alone}")
    with Run(tmp_path / "a", *scenario) as a, Run(tmp_path / "b", *scenario, *spread) as b:
        assert a.domain != b.domain
        assert a.status() == b.status() == 0
    assert a.trips == b.trips == direct.trips
    assert direct.summary["cav_commanded_steps"] > 500
    for key in direct.summary.keys() - {"wall_time_s", "transport"}:
        assert a.summary[key] == b.summary[key] == direct.summary[key], key
    assert {f"junction:{junction}", f"cav:{cav}", "fleet_1"} < b.summary["health"].keys()
    assert f"{direct.summary['mean_delay_s']:.1f} s" in a.output
    assert "\x1b" not in a.output  # no progress bar in a file


def call(listener, kind, service, names):
    client = listener.node.create_client(kind, service)
    listener.until(client.service_is_ready, service)
    while True:  # a server may answer before it has discovered its client
        answer = client.call_async(kind.Request(names=names))
        listener.executor.spin_until_future_complete(answer, 2.0)
        if answer.done():
            return answer.result()


def test_the_graph_then_ctrl_c(tmp_path):
    shell = {"ROS_AUTOMATIC_DISCOVERY_RANGE": "OFF", "ROS_STATIC_PEERS": "127.0.0.1"}
    arguments = [*LONG, *sets("signals.min_green=7")]
    with Run(tmp_path / "run", *arguments, env=shell, process_group=0) as run:
        with listening(run.domain) as listener:

            def nodes(group):
                found = listener.node.get_node_names_and_namespaces()
                return {name for name, space in found if space == f"/hier/{group}"}

            first = listener.until(lambda: nodes("cav"), "a CAV's node")
            listener.until(lambda: nodes("cav") and not nodes("cav") & first, "CAVs to retire")
            listener.until(lambda: len(nodes("junction")) == 2, "a node per junction")
            key, host = ["signals.min_green"], "/hier/junctions_0"
            assert (
                call(listener, GetParameters, f"{host}/get_parameters", key).values[0].double_value
                == 7
            )
            described = call(listener, DescribeParameters, f"{host}/describe_parameters", key)
            assert described.descriptors[0].floating_point_range[0].to_value == 120
        for child in run.children().values():
            assert child.environ()["ROS_AUTOMATIC_DISCOVERY_RANGE"] == "LOCALHOST"
            assert "ROS_STATIC_PEERS" not in child.environ()
        os.killpg(run.process.pid, signal.SIGINT)
        assert run.status() == 1
        run.assert_nothing_left()
    assert run.summary["status"] == "interrupted"
    assert run.summary["finished_trips"] > 0
    assert "Partial results" in run.output
    assert "Traceback" not in run.output
    assert (run.out / "bag" / "metadata.yaml").exists()


@pytest.mark.parametrize(
    ("victim", "number", "code", "status", "words"),
    [
        ("hier", signal.SIGTERM, 1, "interrupted", "interrupted"),
        ("hier", signal.SIGKILL, -9, "interrupted", ""),
        ("fleet_0", signal.SIGKILL, 1, "failed", "process fleet_0 was killed"),
        ("junction:B", signal.SIGSTOP, 1, "failed", "junction B (process junction:B, silent)"),
        ("plant", signal.SIGSTOP, 1, "failed", "the plant was frozen for 4 s (ros.timeout)"),
    ],
)
def test_an_early_end_keeps_results_and_leaves_nothing(
    tmp_path, victim, number, code, status, words
):
    frozen = sets("ros.timeout=4", "ros.alone=[junction:B]") if number == signal.SIGSTOP else []
    with Run(tmp_path / "run", *LONG, "--no-record", *frozen) as run:
        with listening(run.domain) as listener:
            states = []  # published, though not recorded, as someone wants them
            subscribe(listener.node, TrafficState, topics.TRAFFIC, qos.LIVE, states.append)
            listener.until(lambda: states and states[-1].stamp > 300, "some traffic")
        (run.children() | {"hier": run.process})[victim].send_signal(number)
        assert run.status() == code
        run.assert_nothing_left()
    assert run.summary["status"] == status
    assert run.summary["finished_trips"] > 0
    assert words in run.output
    assert "Traceback" not in run.output
