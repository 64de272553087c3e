"""What a launch file does under a Python with none of hier's libraries, as apt's `ros2` has."""

import ast
import os
import re
import subprocess
import sys
import xml.etree.ElementTree as ET
from argparse import ArgumentParser
from pathlib import Path

import pytest
import yaml

from fixtures.live import Command
from hier_bringup.steward_link import PYTHON, SCRIPT
from hier_bringup.supervisor import PLANT_GRACE
from hier_cli.commands.run import add_arguments
from hier_common.ros.executor import LEAST_RCLPY
from hier_scenario.load import load_settings

ROOT = Path(__file__).parents[2]
BARE = [sys.executable, "-S", "-P", "-c"]  # no site-packages
WORKSPACE = os.pathsep.join(str(path) for path in (ROOT / "src").iterdir())
LAUNCH = """
import importlib.util, subprocess, sys
from hier_bringup.steward_link import Order, StewardLink

assert not importlib.util.find_spec("pydantic")
link = StewardLink(Order("small", "fixed", sys.argv[1:], "", False, False, False))
print(link.plan.introduction, flush=True)
plan = link.plan
plant, *others = (subprocess.Popen(p.command, env=plan.environment) for p in plan.programs)
assert plant.wait() == 0
for other in others:
    other.terminate()
    other.wait()
link.conclude()
"""


def launched(tmp_path, python, *overrides):
    """As after `source install/setup.bash`, in a workspace that `python` built."""
    (script := tmp_path / "install" / SCRIPT).parent.mkdir(parents=True)
    script.write_text(f"#!{python}\n")
    variables = {
        "PYTHONPATH": WORKSPACE,
        "AMENT_PREFIX_PATH": str(tmp_path / "install"),
        PYTHON: "",
    }
    return Command([*BARE, LAUNCH, *overrides], tmp_path / "log", env=variables, cwd=tmp_path)


def test_the_launch_files_import_only_launch_and_the_standard_library():
    files = [ROOT / "src/hier_bringup/hier_bringup/launching.py", *ROOT.glob("launch/*.py")]
    statements = [each for path in files for each in ast.parse(path.read_text()).body]
    imports = [ast.unparse(s) for s in statements if isinstance(s, ast.Import | ast.ImportFrom)]
    others = [line for line in imports if not re.match(r"from (launch|\S+\.launching)\b", line)]
    assert any("hier_bringup" in line for line in others)
    subprocess.run([*BARE, "\n".join(others)], env={"PYTHONPATH": WORKSPACE}, check=True)


def test_a_run_is_prepared_and_concluded_by_the_python_that_built_the_workspace(tmp_path):
    with launched(tmp_path, sys.executable, "demand.duration=10", "ros.namespace=st") as launch:
        assert launch.status() == 0
    assert "ROS_DOMAIN_ID=0, namespace /st" in launch.output  # where a launch's other nodes are
    assert len([*tmp_path.glob("runs/*/report.html")]) == 1 and "Mean delay" in launch.output


@pytest.mark.parametrize(
    ("python", "words"),
    [
        (sys.executable, "InputError: .*sim.stepp"),
        ("/no/python", "RunError: cannot start /no/python.*set HIER_PYTHON"),
        (None, "RunError: .* has no module .*colcon build"),
    ],
    ids=["a wrong setting", "a Python that has gone", "a Python without the libraries"],
)
def test_what_goes_wrong_reaches_the_launch(tmp_path, python, words):
    if python is None:
        (python := tmp_path / "bare").write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "$@"\n')
        python.chmod(0o755)
    with launched(tmp_path, python, "sim.stepp=1") as launch:
        assert launch.status() == 1
    assert re.search(words, launch.output) and not (tmp_path / "runs").exists()


def test_the_image_keeps_its_runs_in_the_volume_and_has_time_to_stop():
    *_, folder = re.findall(r"^WORKDIR (.*)", (ROOT / "docker/Dockerfile").read_text(), re.M)
    service = yaml.safe_load((ROOT / "docker/compose.yaml").read_text())["services"]["hier"]
    assert service["volumes"] == [f"../runs:{Path(folder, 'runs')}"]
    assert int(service["stop_grace_period"].removesuffix("s")) > PLANT_GRACE


def test_only_the_lab_profile_opens_the_image_to_the_network():
    services = yaml.safe_load((ROOT / "docker/compose.yaml").read_text())["services"]
    closed, lab = services["hier"], services["lab"]
    assert (closed["network_mode"], lab["network_mode"], lab["profiles"]) == (
        "none",
        "host",
        ["lab"],
    )
    words = [re.sub(r"\$\{\w+:-(\w+)\}", r"\1", word) for word in lab["command"]]
    add_arguments(parser := ArgumentParser())
    args = parser.parse_args(words[2:])
    assert load_settings(args.scenario, None, args.set).ros.discovery == "network"


def test_the_least_rclpy_is_declared():
    needs = ET.parse(ROOT / "src/hier_common/package.xml").iter("exec_depend")
    assert [need.get("version_gte") for need in needs if need.text == "rclpy"] == [LEAST_RCLPY]
