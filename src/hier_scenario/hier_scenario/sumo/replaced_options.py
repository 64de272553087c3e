"""The SUMO options that a run sets itself, and the line that tells the user of each."""

import logging
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from sumolib.miscutils import parseTime

from hier_common.settings import Settings
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.options import Option, is_on, why_ignored

log = logging.getLogger(__name__)


class Imposed(NamedTuple):
    """A value that takes the place of the user's."""

    value: str
    reason: str


def imposed_options(settings: Settings) -> dict[str, Imposed]:
    """What a fair and repeatable run needs in its configuration."""
    sim = settings.sim
    return {
        "step-length": Imposed(str(sim.step), "the setting sim.step changes it"),
        "step-method.ballistic": Imposed("true", "CAVs are commanded by acceleration"),
        "seed": Imposed(str(sim.seed), "--seed or the setting sim.seed changes it"),
        "collision.check-junctions": Imposed("true", "every collision is counted"),
        "collision.action": Imposed("warn", "every trip is counted to its end"),
    }


def _set_at_start(settings: Settings) -> dict[str, Imposed]:
    """What the plant adds when it starts SUMO, and the times to which a run is cut."""
    every_trip = Imposed("true", "the results count every trip")
    ours = {f"tripinfo-output.write-{kind}": every_trip for kind in ("unfinished", "undeparted")}
    for name, time in (("begin", settings.sim.begin), ("end", settings.sim.end)):
        if time >= 0:
            ours[name] = Imposed(f"{time:g}", f"sim.{name} says so")
    if settings.testbed.file:
        ours["time-to-teleport"] = Imposed("-1", "a robot stays where it is")
    if settings.sim.emissions:
        ours["device.emissions.probability"] = Imposed("1", "sim.emissions measures everyone")
        ours["emissions.volumetric-fuel"] = Imposed("false", "sim.emissions gives fuel by mass")
    return ours


def warn_of_replaced(options: Mapping[str, Option], settings: Settings, files: SumoFiles) -> None:
    """One line for each option that the run changes, and one for each reason to ignore some."""
    ours = imposed_options(settings) | _set_at_start(settings)
    ignored: dict[str, list[str]] = {}
    for name, option in options.items():
        if name in ours and not _same(option.value, ours[name].value):
            where = files.where(option.element)
            log.warning("%s: %s %s is replaced by %s; %s", where, name, option.value, *ours[name])
        elif option.role == "ignored" and is_on(option.value):
            ignored.setdefault(why_ignored(name), []).append(name)
    for reason, names in ignored.items():
        where, verb = files.where(options[names[0]].element), "are" if names[1:] else "is"
        log.warning("%s: %s %s ignored; %s", where, ", ".join(names), verb, reason)


def _same(theirs: str, ours: str) -> bool:
    if ours in ("true", "false"):
        return is_on(theirs) == is_on(ours)
    with suppress(ValueError, IndexError, KeyError):
        return bool(parseTime(theirs) == float(ours))
    return theirs == ours
