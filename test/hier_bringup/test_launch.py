"""The launch files, under launch_testing. Its runner wants a process of its own."""

import json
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

pytestmark = pytest.mark.skipif(bool(MISSING), reason=f"needs ROS 2's {', '.join(MISSING)}")


def test_launch_testing_cases(tmp_path):
    words = [sys.executable, "-P", "-c", RUNNER, CASES]
    with Command(words, tmp_path / "log", cwd=tmp_path) as runner:
        assert runner.status() == 0
    assert runner.output.count("\nOK\n") == 2  # during the run, and after it


@pytest.mark.skipif(not find_spec("ros2launch"), reason="needs ROS 2's ros2launch")
def test_a_dead_node_fails_the_launch(tmp_path):
    out = tmp_path / "a run"
    words = ["ros2", "launch", share_dir() / "launch/scenario.launch.py", "scenario:=small"]
    words += [f"out:={out}", "preset:=fixed", "duration:=100000", "set:=demand.rate=20"]
    with Command(words, tmp_path / "log") as launch:
        with listening(launch.domain) as listener:
            listener.until(lambda: listener.time > 300, "some traffic")
        launch.children()["junctions_0"].kill()
        assert launch.status() == 1
        launch.assert_nothing_left()
    assert "process junctions_0 was killed" in launch.output
    assert json.loads((out / "summary.json").read_text())["status"] == "failed"
