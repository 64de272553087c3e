"""Writing SUMO's XML files, and running its programs."""

import subprocess
import xml.etree.ElementTree as ET
from collections.abc import Sequence
from pathlib import Path

from hier_common.errors import RunError
from hier_common.paths import sumo_binary


def add(parent: ET.Element, tag: str, attributes: dict[str, object]) -> ET.Element:
    """Append an element, leaving out the attributes that are None."""
    given = {name: str(value) for name, value in attributes.items() if value is not None}
    return ET.SubElement(parent, tag, given)


def write_xml(root: ET.Element, path: Path) -> None:
    """Save a tree as plain, indented UTF-8."""
    ET.indent(root)
    ET.ElementTree(root).write(path, encoding="UTF-8", xml_declaration=True)


def run_tool(name: str, arguments: Sequence[str], folder: Path) -> str:
    """Run one of SUMO's programs in `folder`; the result is its errors, empty on success."""
    command = [sumo_binary(name), *arguments, "--xml-validation", "never", "--no-warnings"]
    done = subprocess.run(
        command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace", check=False
    )
    if done.returncode == 0:
        return ""
    if "Error:" not in done.stderr:
        raise RunError(f"SUMO's {name} failed with status {done.returncode}: {done.stderr.strip()}")
    return done.stderr[done.stderr.index("Error:") :].replace("Quitting (on error).", "").strip()
