"""Puts each signal's active program into the network file, as its only one.

SUMO takes programs from the network and from additional files, and runs the last that it loads,
unless a time-of-day table (WAUT) says otherwise.
"""

import logging
from collections import defaultdict
from collections.abc import Callable
from xml.etree.ElementTree import Element

from hier_scenario.roadmap.nema import Rings
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.route_files import seconds

log = logging.getLogger(__name__)

RUNNABLE_TYPES = ("static", "actuated", "delay_based", "NEMA")


def settle_programs(
    net: Element,
    additionals: list[Element],
    begin: float,
    files: SumoFiles,
    keep_nema: Callable[[str], bool],
) -> dict[str, str]:
    """Edit the trees. Returns the signals that were left as they are, each with the reason.

    A NEMA controller is a baseline as it stands, so `keep_nema` says which to leave to SUMO.
    """
    programs: dict[str, list[tuple[Element, Element]]] = defaultdict(list)
    for root in (net, *additionals):
        for logic in root.iterfind("tlLogic"):
            programs[logic.get("id", "")].append((root, logic))
    tables = {table.get("id"): table for root in additionals for table in root.iterfind("WAUT")}
    switched = {
        link.get("junctionID"): (root, link)
        for root in additionals
        for link in root.iterfind("wautJunction")
        if link.get("wautID") in tables
    }
    left = {}
    for signal, found in programs.items():
        by_name: dict[str | None, Element] = {}
        for _, logic in found:
            name = logic.get("programID")
            if logic.get("offset") == "begin":
                logic.set("offset", str(begin))
            if name in by_name and logic.find("phase") is None:  # it only moves the offset
                by_name[name].set("offset", logic.get("offset", by_name[name].get("offset", "0")))
            else:
                by_name[name] = logic
        active = list(by_name.values())[-1]
        if signal in switched:
            table = tables[switched[signal][1].get("wautID")]
            active = by_name.get(_program_at(table, begin, files), active)
        kind = active.get("type", "static")
        if kind not in RUNNABLE_TYPES:
            left[signal] = f"it is of type {kind}"
        elif kind == "NEMA" and (why := _nema_obstacle(active, keep_nema(signal))):
            left[signal] = why
        elif active.find("phase") is None or active.get("programID") == "off":
            left[signal] = "it is switched off"
        elif found[0][0] is net:
            if signal in switched:
                root, link = switched[signal]
                root.remove(link)
                log.warning("signal %s keeps program %s all day", signal, active.get("programID"))
            if len(found) > 1:
                position = list(net).index(found[0][1])
                for root, logic in found:
                    root.remove(logic)
                net.insert(position, active)
    return left


def _nema_obstacle(logic: Element, keep: bool) -> str:
    if keep:
        return "its NEMA controller runs as it is"
    try:
        Rings(logic)
    except ValueError as error:
        return f"its NEMA rings cannot be read: {error}"
    return ""


def _program_at(table: Element, time: float, files: SumoFiles) -> str | None:
    """The program that a time-of-day table has in force."""
    time -= seconds(table, "refTime", files) or 0.0
    if period := seconds(table, "period", files):
        time %= period
    switches = table.iterfind("wautSwitch")
    past = [switch for switch in switches if (seconds(switch, "time", files) or 0.0) <= time]
    return past[-1].get("to") if past else table.get("startProg")
