"""The launch files, under launch_testing. Its runner wants a process of its own."""

import json
import os
import re
import shutil
import signal
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from fixtures.live import Command, listening
from hier_common.paths import share_dir

# Not `launch`: the folder of that name imports as an empty package.
MISSING = [name for name in ("launch_ros", "launch_testing") if not find_spec(name)]
CASES = Path(__file__).with_name("launch_cases.py")
RUNNER = "import sys; from launch_testing.launch_test import main; sys.exit(main())"
ENDLESS = ["scenario:=small", "preset:=fixed", "duration:=100000"]
ENDLESS += ["set:=demand.rate=20 ros.timeout=5"]

pytestmark = pytest.mark.skipif(bool(MISSING), reason=f"needs ROS 2's {', '.join(MISSING)}")
needs_ros2 = pytest.mark.skipif(not shutil.which("ros2"), reason="needs the ros2 command")


def test_launch_testing_cases(tmp_path):
    words = [sys.executable, "-P", "-c", RUNNER, CASES]
    with Command(words, tmp_path / "log", cwd=tmp_path) as runner:
        assert runner.status() == 0
    assert runner.output.count("\nOK\n") == 2  # during the run, and after it


@needs_ros2
@pytest.mark.parametrize(
    ("victim", "number", "words"),
    [
        ("junctions_0", signal.SIGKILL, "process junctions_0 was killed"),
        ("plant", signal.SIGSTOP, "the plant was frozen for 5 s"),
    ],
)
def test_a_dead_node_or_a_frozen_plant_fails_the_launch(tmp_path, victim, number, words):
    out = tmp_path / "a run"
    command = ["ros2", "launch", share_dir() / "launch/scenario.launch.py", f"out:={out}", *ENDLESS]
    with Command(command, tmp_path / "log") as launch:
        with listening(launch.domain) as listener:
            listener.until(lambda: listener.time > 300, "some traffic")
        launch.children()[victim].send_signal(number)
        assert launch.status() == 1
        launch.assert_nothing_left()
    assert words in launch.output
    assert json.loads((out / "summary.json").read_text())["status"] == "failed"


@needs_ros2
def test_two_runs_take_the_namespaces_and_the_domain_of_a_labs_launch(tmp_path):
    words = ["ros2", "launch", Path(__file__).with_name("lab.launch.py")]
    with Command(words, tmp_path / "log", cwd=tmp_path) as launch, listening(0) as listener:
        wanted = {("plant", "/short/hier"), ("plant", "/long/hier"), ("watchdog", "/")}
        seen = set()
        names = listener.node.get_node_names_and_namespaces
        listener.until(lambda: seen.update(names()) or wanted <= seen, "the nodes")
        assert launch.status() == 0  # the lab's node is stopped with the last run
    for name in ("short", "long"):
        assert f"ROS_DOMAIN_ID=0, namespace /{name}," in launch.output
        assert json.loads((tmp_path / name / "summary.json").read_text())["status"] == "finished"
        assert (tmp_path / name / "report.html").exists()


@needs_ros2
def test_the_images_stop_signal_ends_a_run_in_order_even_on_a_terminal(tmp_path):
    image = (Path(__file__).parents[2] / "docker/Dockerfile").read_text()
    number = signal.Signals[re.search(r"^STOPSIGNAL (\w+)", image, re.MULTILINE)[1]]
    words = ["ros2", "launch", share_dir() / "launch/scenario.launch.py", *ENDLESS]
    _, terminal = os.openpty()
    with Command(words, tmp_path / "log", cwd=tmp_path, stdin=terminal) as launch:
        with listening(launch.domain) as listener:
            listener.until(lambda: listener.time > 300, "some traffic")
        launch.children()
        launch.process.send_signal(number)
        assert launch.status() == 0
        launch.assert_nothing_left()
    (summary,) = tmp_path.glob("runs/*/summary.json")
    assert json.loads(summary.read_text())["status"] == "interrupted"
    assert "Partial results" in launch.output and "escalating" not in launch.output
