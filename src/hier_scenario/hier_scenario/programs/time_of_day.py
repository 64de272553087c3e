"""Time-of-day tables (SUMO's WAUT): which program a signal runs when."""

from dataclasses import fields, replace
from math import floor
from typing import NamedTuple
from xml.etree.ElementTree import Element

from hier_common.roadmap import DayProgram, Junction, ProgramStep, Switch
from hier_scenario.programs.timed_junction import Wishes, has_phases, timed
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.route_files import seconds

OFF = "off"  # a program that every signal has


class Day(NamedTuple):
    """One signal's programs during a run."""

    switches: list[tuple[float, str]]  # the first is at the run's beginning
    programs: dict[str, Element]  # by name


def switches_of(
    table: Element, begin: float, end: float, files: SumoFiles
) -> list[tuple[float, str]]:
    """The program in force at `begin`, and each change up to `end`."""
    zero, period = (seconds(table, key, files) or 0.0 for key in ("refTime", "period"))
    listed = [(seconds(s, "time", files) or 0.0, s.get("to", "")) for s in table.iter("wautSwitch")]
    first, last = (floor((time - zero) / period) if period else 0 for time in (begin, end))
    found = [(begin, table.get("startProg", ""))]
    for lap in range(first, last + 1):
        for time, name in sorted(listed):
            time += zero + lap * period
            if time <= begin:
                found = [(begin, name)]
            elif time < end and name != found[-1][1]:
                found.append((time, name))
    return found


def with_day(layout: Junction, day: Day, wishes: Wishes, unlit: str) -> Junction:
    """The junction under its first program with phases, and with all the others' phases too.

    `unlit` is its state when it is switched off.
    """
    names = list(dict.fromkeys(name for _, name in day.switches))
    walks = {crossing.signal for crossing in layout.crossings}
    lit = {
        name: timed(layout, day.programs[name], wishes)
        for name in names
        if has_phases(day.programs.get(name), walks)
    }
    programs, first_phase = [], 0
    for name in names:
        junction = lit.get(name) or _dark(layout, day.programs.get(name), unlit)
        times = {each.name: getattr(junction, each.name) for each in fields(DayProgram)[2:]}
        programs.append(DayProgram(name, first_phase, **times))
        first_phase += len(junction.phases)
    first = next(iter(lit.values()))
    return replace(
        first,
        phases=tuple(phase for program in programs for phase in program.phases),
        yellows=tuple(map(min, zip(*(each.yellows for each in lit.values()), strict=True))),
        day_programs=tuple(programs),
        switches=tuple(Switch(time, names.index(name)) for time, name in day.switches),
    )


def _dark(layout: Junction, logic: Element | None, unlit: str) -> Junction:
    """Off or flashing: its lines show as they are."""
    lines = [] if logic is None or logic.get("programID") == OFF else logic.findall("phase")
    steps = [ProgramStep(line.attrib["state"], float(line.attrib["duration"])) for line in lines]
    return replace(layout, program=tuple(steps or [ProgramStep(unlit, 60.0)]))
