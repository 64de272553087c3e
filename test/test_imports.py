"""Which package may import which."""

import ast
from pathlib import Path

import pytest

SOURCE = Path(__file__).parents[1] / "src"
CONTROLLERS = {"intersection_controller", "cav_agent", "route_planner"}
BASE = {"hier_common", "hier_msgs"}
MAY_IMPORT = {
    "hier_common": {"hier_msgs"},
    "hier_scenario": {"hier_common"},
    "sumo_bridge": BASE,
    "hier_analysis": BASE,
    "testbed_bridge": BASE,
    **dict.fromkeys(CONTROLLERS, BASE),
}
MAY_IMPORT["hier_bringup"] = {"hier_msgs", *MAY_IMPORT}
MAY_IMPORT["hier_experiments"] = set(MAY_IMPORT)
MAY_IMPORT["v2x_gateway"] = BASE | {"hier_analysis"}
MAY_IMPORT["hier_cli"] = set(MAY_IMPORT) - CONTROLLERS - {"sumo_bridge", "testbed_bridge"}
MAY_IMPORT["hier_gym"] = MAY_IMPORT["hier_bringup"] | {"hier_bringup"}
PACKAGES = {path.parent.name for path in SOURCE.glob("*/package.xml")}
SUMO = {"libsumo", "traci", "sumolib", "sumo"}


def is_ros(module):
    return module in ("rclpy", "launch", "launch_ros") or module.endswith(
        ("_msgs", "_srvs", "_interfaces")
    )


def modules_in(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module or ""


def imports_of(package):
    files = (SOURCE / package / package).rglob("*.py")
    return {name.partition(".")[0] for path in files for name in modules_in(path)} - {package}


def test_every_package_has_a_rule():
    assert {*MAY_IMPORT, "hier_msgs"} == PACKAGES


@pytest.mark.parametrize("package", sorted(MAY_IMPORT))
def test_a_package_imports_only_what_it_may(package):
    assert imports_of(package) & PACKAGES <= MAY_IMPORT[package]


@pytest.mark.parametrize("package", sorted(CONTROLLERS | {"hier_common", "hier_analysis"}))
def test_controllers_and_analysis_do_not_know_sumo(package):
    assert not imports_of(package) & SUMO


@pytest.mark.parametrize("package", sorted(CONTROLLERS))
def test_only_a_controllers_node_imports_ros(package):
    for path in (SOURCE / package / package).rglob("*.py"):
        ros = [m for m in modules_in(path) if is_ros(m.partition(".")[0]) or ".ros" in m]
        assert not ros or path.stem.endswith("node"), path


def test_the_plant_needs_ros_only_in_its_ros_folder():
    for path in (SOURCE / "sumo_bridge/sumo_bridge").rglob("*.py"):
        ros = [m for m in modules_in(path) if is_ros(m.partition(".")[0]) or ".ros" in m]
        assert not ros or path.parent.name == "ros", path
