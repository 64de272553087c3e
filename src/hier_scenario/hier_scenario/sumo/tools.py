"""Writing SUMO's XML files, and running its programs."""

import io
import os
import runpy
import subprocess
import sys
import xml.etree.ElementTree as ET
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from warnings import catch_warnings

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


def run_script(name: str, arguments: Sequence[object]) -> None:
    """Run one of SUMO's Python tools, in this process, which has loaded their libraries."""
    homes = (
        Path(sumo_binary("sumo")).parents[1],
        Path(os.environ.get("SUMO_HOME", "/usr/share/sumo")),
    )
    script = next(filter(Path.is_file, (home / "tools" / f"{name}.py" for home in homes)), None)
    if script is None:
        raise RunError(f"cannot find SUMO's {name}.py; install it with: pip install eclipse-sumo")
    before, said = (sys.argv, sys.path), io.StringIO()
    sys.argv, sys.path = [name, *map(str, arguments)], list(sys.path)
    try:
        with redirect_stdout(said), redirect_stderr(said), catch_warnings(action="ignore"):
            runpy.run_path(str(script), run_name="__main__")
    except (Exception, SystemExit) as error:
        last = "".join(said.getvalue().strip().splitlines()[-1:])
        raise RunError(f"SUMO's {name} failed: {error!r} {last}".strip()) from error
    finally:
        sys.argv, sys.path = before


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
