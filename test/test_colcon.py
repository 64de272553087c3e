"""What a ROS workspace needs: each package.xml names its imports, and a build stays in place."""

import ast
import re
import shutil
import subprocess
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = sorted(path.parent.name for path in ROOT.glob("src/*/setup.py"))
# From rosdep's python.yaml. A key that is not there would make `rosdep install` fail.
KEYS = {name: f"python3-{name}-pip" for name in ("cvxpy", "gymnasium", "rosbags")} | {
    name: f"python3-{name}"
    for name in re.findall(
        r"\w+",
        "aiohttp fastapi jinja2 matplotlib networkx numba numpy openpyxl pandas psutil pydantic "
        "pyproj rich scipy shapely tornado uvicorn yaml",
    )
}
ROS = re.compile(r"rclpy|launch|ament_\w+|\w+_(msgs|srvs|interfaces)")
NO_KEY = re.compile(r"<!-- With no rosdep key, so from requirements/lock.txt: ([\w, ]+)\. -->")
OPTIONAL = {"ackermann_msgs", "motion_capture_tracking_interfaces"}
NOT_IMPORTED = {"ros2launch", "hier_msgs", "rclpy"}  # a command, and what hier_common wraps


def imports_of(package):
    """Those by name too: `import_module("x")`, and types such as "nav_msgs/msg/Odometry"."""
    found = set()
    for path in (ROOT / "src" / package / package).rglob("*.py"):
        for node in ast.walk(ast.parse(text := path.read_text())):
            if isinstance(node, ast.Import):
                found.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                found.add(node.module)
        for call in re.findall(r"import_module\((.*)\)", text):
            found.update(re.findall(r'(?<!f)"(\w+)"', call))
        found.update(set(re.findall(r'"(\w+)\.node"', text)).intersection(PACKAGES))  # processes
        if "import_module" in text:
            found.update(re.findall(r'"(\w+)/msg/\w+"', text))
    return {name.partition(".")[0] for name in found} - {package, *sys.stdlib_module_names}


@pytest.mark.parametrize("package", PACKAGES)
def test_package_xml_names_what_is_imported_and_nothing_else(package):
    text = (ROOT / "src" / package / "package.xml").read_text()
    declared = {entry.text for entry in ET.fromstring(text).iter("exec_depend")}
    imported = imports_of(package) - OPTIONAL
    keyed = {name for name in imported if name in KEYS or name in PACKAGES or ROS.fullmatch(name)}
    needed = {KEYS.get(name, name) for name in keyed}
    assert (needed - declared, declared - needed - NOT_IMPORTED) == (set(), set())
    noted = {name for names in NO_KEY.findall(text) for name in names.split(", ")}
    assert noted == imported - keyed, f"list these as in {NO_KEY.pattern}"


def test_a_build_with_links_writes_only_to_its_own_folders(tmp_path):
    clone = tmp_path / "src/hier"
    for folder in ("config", "launch", "sioux_falls", "src/hier_bringup"):
        shutil.copytree(ROOT / folder, clone / folder, symlinks=True)
    (tmp_path / "launch").mkdir()
    (tmp_path / "launch/testbed.launch.py").write_text("a lab's own")

    def others():
        paths = (path for path in tmp_path.rglob("*") if not path.is_dir())
        ours = ("build", "install", "log")
        return {p: p.read_bytes() for p in paths if p.relative_to(tmp_path).parts[0] not in ours}

    before = others()
    build = [sys.executable, "-m", "colcon", "build", "--symlink-install"]
    subprocess.run(build, cwd=tmp_path, check=True, capture_output=True)
    assert others() == before
    installed = tmp_path / "install/hier_bringup/share/hier_bringup"
    for name in ("launch/testbed.launch.py", "config/presets/fixed.yaml", "sioux_falls/roads.yaml"):
        assert (installed / name).resolve() == (clone / name).resolve(strict=True)
