"""From settings to a run folder that is ready to run; bad input leaves nothing behind."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from cav_agent.agent import planner_class
from hier_common.errors import InputError
from hier_common.layout import Layout
from hier_common.roadmap import RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_scenario.prepare import prepare
from intersection_controller.agent import controller_class
from route_planner.agent import router_class
from sumo_bridge.routing.compliance import driver_class


def prepare_run(settings: Settings, out: Path | None, gui: bool) -> tuple[RunFolder, RoadMap]:
    """Check all that can be checked, and fill `out`, or else a fresh folder under runs/."""
    controller_class(settings)
    planner_class(settings)
    router_class(settings)
    driver_class(settings)
    if settings.ros.peers and settings.ros.discovery != "network":
        raise InputError("ros.peers: other computers need ros.discovery=network")
    if gui and not os.environ.get("DISPLAY"):
        raise InputError("--gui needs a display, and DISPLAY is not set")
    candidates = iter([out]) if out else _fresh_names(settings)
    for root in candidates:
        made = [path for path in (root, *root.parents) if not os.path.lexists(path)]
        if _claim(folder := RunFolder(root)):
            break
    else:
        raise InputError(f"{out} exists and is not empty; a run folder is never overwritten")
    try:
        roadmap = prepare(settings, folder)
        Layout(settings, roadmap)
    except BaseException:
        _discard(folder, made)
        raise
    return folder, roadmap


def _fresh_names(settings: Settings) -> Iterator[Path]:
    words = (re.sub(r"[^\w-]+", "_", word)[:40] for word in (settings.name, settings.preset))
    stem = "-".join((*words, f"{datetime.now():%Y%m%d-%H%M%S}"))
    return (Path("runs", f"{stem}-{number}" if number > 1 else stem) for number in count(1))


def _claim(folder: RunFolder) -> bool:
    """Take an empty folder. Of two runs that try at once, only one can create sumo/."""
    try:
        folder.root.mkdir(parents=True, exist_ok=True)
        if any(folder.root.iterdir()):
            return False
        with suppress(FileExistsError):
            folder.sumo.mkdir()
            return True
    except OSError as error:
        raise InputError(f"cannot make the run folder {folder.root}: {error.strerror}") from error
    return False


def _discard(folder: RunFolder, made: list[Path]) -> None:
    """Remove what was prepared, and the folders that were `made` for it, innermost first."""
    shutil.rmtree(folder.sumo, ignore_errors=True)
    shutil.rmtree(folder.inputs, ignore_errors=True)
    with suppress(OSError):
        folder.scenario.unlink(missing_ok=True)
        folder.roadmap.unlink(missing_ok=True)
        folder.testbed.unlink(missing_ok=True)
        for path in made:
            path.rmdir()
