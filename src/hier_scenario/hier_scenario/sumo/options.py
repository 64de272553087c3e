"""The options of a user's .sumocfg: which carry over to a run, and which do not."""

import xml.etree.ElementTree as ET
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from hier_common.errors import InputError, RunError
from hier_common.settings.validation import suggestion
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.tools import run_tool

Role = Literal["value", "input", "output", "ignored"]

_FALSE = ("false", "0", "no", "off", "f", "-")
_IGNORED_TOPICS = {
    "configuration": "hier saves the configuration itself",
    "report": "hier sets what SUMO checks and reports, and keeps that in sumo/warnings.log",
    "traci_server": "hier runs SUMO itself",
    "gui_only": "hier does not pass on what is only for SUMO's window",
    "tripinfo_device": "the results count every trip",
}
_IGNORED = {
    **dict.fromkeys(("mesosim", "no-internal-links", "tls.all-off"), "control needs the opposite"),
    "random": "sim.seed makes a run repeatable",
    **dict.fromkeys(
        ("human-readable-time", "output.format", "output.compression"),
        "hier reads SUMO's trips as plain XML, in seconds; a file's ending still picks its format",
    ),
}
_UNMARKED_OUTPUTS = ("device.ssm.file", "device.toc.file")


@dataclass(frozen=True)
class Option:
    """One line of a configuration."""

    value: str
    role: Role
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


def why_ignored(name: str) -> str:
    """Why a run does without one of SUMO's options; empty if it does not."""
    return _IGNORED.get(name) or _IGNORED_TOPICS.get(_known_options()[name][1], "")


def _role(spelling: str) -> Role:
    name, topic, kind = _known_options()[spelling]
    if why_ignored(name):
        return "ignored"
    if name in _UNMARKED_OUTPUTS:
        return "output"
    if kind != "FILE":
        return "value"
    writes = topic == "output" or name.endswith("output")
    return "output" if writes and not name.endswith("input-file") else "input"


def input_option_spellings() -> list[str]:
    """Every way to write an option that names files to read."""
    return [spelling for spelling in _known_options() if _role(spelling) == "input"]


def read_options(path: Path, files: SumoFiles) -> dict[str, Option]:
    """The options by their full names."""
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
        name = known[element.tag][0]
        if name in options:
            raise InputError(f"{files.where(element)}: {name} is given twice")
        options[name] = Option(value, _role(name), element)
    if "net-file" not in options:
        raise InputError(f"{path}: names no net-file")
    return options


def is_on(value: str) -> bool:
    """Whether a switch is on."""
    return value.lower() not in _FALSE
