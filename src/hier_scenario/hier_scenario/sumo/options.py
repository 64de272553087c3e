"""The options of a user's .sumocfg that carry over to a run."""

import logging
import xml.etree.ElementTree as ET
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from hier_common.errors import InputError, RunError
from hier_common.settings.validation import suggestion
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.tools import run_tool

log = logging.getLogger(__name__)

_DROPPED_TOPICS = ("configuration", "output", "report", "traci_server", "gui_only")
_DROPPED = ("random", "device.ssm.file", "device.toc.file")
_IMPOSSIBLE = ("mesosim", "no-internal-links", "tls.all-off")  # control needs the opposite
_FALSE = ("false", "0", "no", "off", "f", "-")


@dataclass(frozen=True)
class Option:
    """One line of a configuration."""

    value: str
    is_file: bool
    element: ET.Element


@cache
def _known_options() -> dict[str, tuple[str, str, str]]:
    """The name, topic and type of each of SUMO's options, by each of its spellings."""
    with TemporaryDirectory() as scratch:
        if errors := run_tool("sumo", ["--save-template", "options.xml"], Path(scratch)):
            raise RunError(f"SUMO does not list its options: {errors}")
        topics = ET.parse(Path(scratch, "options.xml")).getroot()
    return {
        spelling: (option.tag, topic.tag, option.get("type", ""))
        for topic in topics
        for option in topic
        for spelling in (option.tag, *option.get("synonymes", "").split())
    }


def read_options(path: Path, files: SumoFiles) -> dict[str, Option]:
    """The options by their full names, without those for outputs, the GUI and TraCI."""
    known, options = _known_options(), {}
    for element in files.parse(path).iter():
        value = element.get("value", element.get("v", element.text or "")).strip()
        if not value:
            continue
        if element.tag not in known:
            raise InputError(
                f"{files.where(element)}: SUMO has no option {element.tag!r}"
                f"{suggestion(element.tag, known)}"
            )
        name, topic, kind = known[element.tag]
        if name in options:
            raise InputError(f"{files.where(element)}: {name} is given twice")
        if name == "load-state":
            raise InputError(f"{files.where(element)}: hier cannot start from a saved state")
        if name in _IMPOSSIBLE:
            if value.lower() not in _FALSE:
                log.warning("%s: %s is ignored", files.where(element), name)
        elif topic not in _DROPPED_TOPICS and name not in _DROPPED and not name.endswith("output"):
            options[name] = Option(value, kind == "FILE", element)
    if "net-file" not in options:
        raise InputError(f"{path}: names no net-file")
    return options


def is_set(options: dict[str, str], name: str) -> bool:
    """Whether a switch is on."""
    return options.get(name, "false").lower() not in _FALSE
