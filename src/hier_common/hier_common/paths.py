"""Where the project's data and SUMO's programs are, however hier was installed."""

import os
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

from hier_common.errors import RunError

_HERE = Path(__file__).resolve()


def _find(in_source: str, package: str, marker: str) -> Path:
    """A folder of the source tree, or else `share/<package>` of an install prefix."""
    ament = filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep))
    prefixes = [*_HERE.parents[4:5], *map(Path, ament), Path(sys.prefix)]
    for folder in (_HERE.parents[3] / in_source, *(p / "share" / package for p in prefixes)):
        if (folder / marker).is_dir():
            return folder
    raise RunError(f"cannot find the data files of {package}; is it installed?")


def share_dir() -> Path:
    """The folder that holds config/, launch/ and sioux_falls/."""
    return _find(".", "hier_bringup", "config/presets")


def message_dir() -> Path:
    """The folder that holds the msg/ and srv/ definitions of hier_msgs."""
    return _find("src/hier_msgs", "hier_msgs", "msg")


def sumo_binary(name: str) -> str:
    """One of SUMO's programs: the wheel's, which matches libsumo, or else the system's."""
    wheel = find_spec("sumo")
    homes = [Path(wheel.origin).parent] if wheel and wheel.origin else []
    homes += [Path(os.environ["SUMO_HOME"])] if os.environ.get("SUMO_HOME") else []
    for home in homes:
        if (home / "bin" / name).is_file():
            os.environ.setdefault("SUMO_HOME", str(home))
            if (home / "data" / "proj").is_dir() and "PROJ_DATA" not in os.environ:
                os.environ.setdefault("PROJ_LIB", str(home / "data" / "proj"))
            return str(home / "bin" / name)
    if found := shutil.which(name):
        return found
    raise RunError(f"cannot find SUMO's {name}; install it with: pip install eclipse-sumo")
