"""Puts each signal's active program into the network file, as its only one.

SUMO takes programs from the network and from additional files, and runs the last that it loads,
unless a time-of-day table (WAUT) says otherwise. The programs that such a table switches to during
the run go to a file of their own, which only plain SUMO loads.
"""

import logging
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple
from xml.etree.ElementTree import Element

from hier_scenario.programs.nema import Rings
from hier_scenario.programs.time_of_day import Day, switches_of
from hier_scenario.programs.timed_junction import has_phases
from hier_scenario.sumo.files import SumoFiles

log = logging.getLogger(__name__)

RUNNABLE_TYPES = ("static", "actuated", "delay_based", "NEMA")


class Settled(NamedTuple):
    """What became of the programs."""

    left: dict[str, str]  # the signals that stay as they are, each with the reason
    days: dict[str, Day]  # those that change their program during the run
    later: Element  # their other programs, and their places in the tables


def settle_programs(
    net: Element,
    additionals: list[Element],
    span: tuple[float, float],
    files: SumoFiles,
    is_baseline: Callable[[str], bool],
    can_switch: Callable[[str], bool],
) -> Settled:
    """Edit the trees, for a run over that span of time.

    A NEMA controller or a time-of-day table is a baseline as it stands, so SUMO runs it as one.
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
    left, days, later = settled = Settled({}, {}, Element("additional"))
    for signal, found in programs.items():
        by_name: dict[str, Element] = {}
        for _, logic in found:
            name = logic.get("programID", "")
            if logic.get("offset") == "begin":
                logic.set("offset", str(span[0]))
            if name in by_name and logic.find("phase") is None:  # it only moves the offset
                by_name[name].set("offset", logic.get("offset", by_name[name].get("offset", "0")))
            else:
                by_name[name] = logic
        active = list(by_name.values())[-1]
        switches, running = [], [active]
        if signal in switched:
            switches = switches_of(tables[switched[signal][1].get("wautID")], *span, files)
            running = [by_name[name] for _, name in switches if name in by_name]
            lit = [
                logic for logic in running if _obstacle(logic, False) or has_phases(logic, set())
            ]
            active = (lit or running or [Element("tlLogic")])[0]
        obstacles = [_obstacle(logic, is_baseline(signal)) for logic in running]
        if why := next(filter(None, obstacles), ""):
            left[signal] = why
        elif active.find("phase") is None or active.get("programID") == "off":
            left[signal] = "it is switched off"
        elif len(switches) > 1 and (is_baseline(signal) or not has_phases(active, set())):
            left[signal] = "its time-of-day table runs as it is"
        elif found[0][0] is net:
            if signal in switched:
                root, link = switched[signal]
                root.remove(link)
                if len(switches) > 1 and not can_switch(signal):
                    log.warning(
                        "signal %s keeps program %s all day", signal, active.get("programID")
                    )
                elif len(switches) > 1:
                    days[signal] = Day(switches, by_name)
                    later.extend([*(each for each in by_name.values() if each is not active), link])
            if len(found) > 1:
                position = list(net).index(found[0][1])
                for root, logic in found:
                    root.remove(logic)
                net.insert(position, active)
    return settled


def _obstacle(logic: Element, keep: bool) -> str:
    if (kind := logic.get("type", "static")) != "NEMA":
        return "" if kind in RUNNABLE_TYPES else f"it is of type {kind}"
    if keep:
        return "its NEMA controller runs as it is"
    try:
        Rings(logic)
    except ValueError as error:
        return f"its NEMA rings cannot be read: {error}"
    return ""
