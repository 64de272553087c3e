"""Repeats a run of hier 0.1.0, whose folder names the user's files but holds no copies of them.

Where such a file is gone, what the run made of it stands in: the files in sumo/, and testbed.json.
"""

import logging
from collections.abc import Mapping
from functools import reduce
from pathlib import Path
from typing import Any

from hier_common.errors import InputError
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_scenario.unused_settings import SUMO_CONFIGS, has_ending

log = logging.getLogger(__name__)

# The settings that went into each kind of stand-in, and so can no longer be changed.
_IN_NETWORK = (
    "network.lanes network.speed network.phasing signals.yellow signals.all_red signals.cycle"
)
_IN_DEPARTURES = (
    "demand.scale demand.profile demand.begin demand.duration drivers.acceleration "
    "drivers.deceleration drivers.headway drivers.min_gap drivers.length drivers.speed_spread "
    "drivers.headway_spread drivers.imperfection"
)


def with_stand_ins(settings: Settings, stored: Settings, folder: RunFolder) -> Settings:
    """`settings`, which start from the `stored` ones of that folder, with no file missing."""
    lost: dict[str, str] = {}
    for name in ("network", "demand", "testbed"):
        file = getattr(settings, name).file
        if not file or file != getattr(stored, name).file or Path(file).is_relative_to(folder.root):
            continue
        if Path(file).exists():
            log.warning("%s is outside the run's folder; the run differs if it has changed", file)
        else:
            lost[name] = file

    def require_unchanged(keys: str, section: str) -> None:
        for key in keys.split():
            if reduce(getattr, key.split("."), settings) != reduce(getattr, key.split("."), stored):
                raise InputError(
                    f"{key} cannot be changed without {lost[section]}, which is gone; "
                    f"name its new place with --set {section}.file=PATH"
                )

    changes: dict[str, dict[str, Any]] = {}
    if "demand" in lost:
        changes["demand"] = {"file": str(folder.sumo / "demand.rou.xml")}
        if _trips_joined_nodes(folder):
            require_unchanged(_IN_DEPARTURES, "demand")
            changes["demand"] |= {"drawn": True, "scale": 1.0, "profile": []}
    if "network" in lost and has_ending(lost["network"], *SUMO_CONFIGS):
        require_unchanged("incidents", "network")
        changes["network"] = {"file": str(folder.sumo_config)}
        scale = settings.demand.scale / (stored.demand.scale or 1)  # the stored one is in there
        changes["demand"] = changes.get("demand", {}) | {"scale": scale}
    elif "network" in lost:
        require_unchanged(_IN_NETWORK, "network")
        changes["network"] = {"file": str(folder.sumo / "network.net.xml")}
    if "testbed" in lost:
        changes["testbed"] = {"file": str(folder.testbed)}
    for name, file in lost.items():
        log.warning("%s is gone, so %s stands in for it", file, changes[name]["file"])
    return _changed(settings, changes)


def _trips_joined_nodes(folder: RunFolder) -> bool:
    from hier_common.roadmap import RoadMap

    try:
        return RoadMap.from_json(folder.roadmap.read_text(encoding="utf-8")).node_trips
    except (OSError, ValueError):
        raise InputError(f"{folder.roadmap} is missing or damaged") from None


def _changed(settings: Settings, changes: Mapping[str, dict[str, Any]]) -> Settings:
    sections = {name: getattr(settings, name).model_copy(update=c) for name, c in changes.items()}
    return settings.model_copy(update=sections)
