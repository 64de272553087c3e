"""Gives a junction the phases of one program, and the times that go with them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple
from xml.etree.ElementTree import Element

from hier_common.clearance import GREENS
from hier_common.errors import InputError
from hier_common.roadmap import Junction, MaxGreen, MinGreen, Phase, ProgramLine
from hier_scenario.programs import timings
from hier_scenario.programs.intergreens import Intergreen, enter_intergreens
from hier_scenario.programs.nema import Rings
from hier_scenario.programs.signal_program import Program, Step
from hier_scenario.programs.walks import timed_crossing, with_least_walks, without_walks

RIGHT_TURNS, LEFT_TURNS = "rRT", "lLt"  # SUMO's; a U-turn is t, or T where traffic keeps left
LINK_MIN = "linkMinDur:"


class Wishes(NamedTuple):
    """What the settings add to one signal's program."""

    keeps_left: bool = False
    walking_speed: float = 0.0  # m/s; 0 where the program keeps its own times
    walks_on_call: bool = False
    intergreens: Sequence[Intergreen] = ()


def steps_of(logic: Element) -> list[Step]:
    """A line that may repeat itself is followed by the first other line that it names."""
    if logic.get("type") == "NEMA":
        return Rings(logic).steps()
    lines, steps = logic.findall("phase"), []
    for index, line in enumerate(lines):
        named = [int(word) % len(lines) for word in line.get("next", "").split()]
        after = [number for number in named if number != index] or [(index + 1) % len(lines)]
        steps.append(
            Step(
                state=line.attrib["state"],
                duration=float(line.attrib["duration"]),
                next=after[0],
                branches=tuple(after[1:]),
                min_duration=max(float(line.get("minDur", 0)), 0.0),
                max_duration=max(float(line.get("maxDur", 0)), 0.0),
            )
        )
    return steps


def has_phases(logic: Element | None, walks: set[int]) -> bool:
    """Whether a program gives streams their turns, and is not off or flashing."""
    if logic is None or logic.get("programID") == "off" or logic.find("phase") is None:
        return False
    return len(Program(steps_of(logic), walks).phases()) > 1


def timed(layout: Junction, logic: Element, wishes: Wishes) -> Junction:
    """`layout` has the lanes, the movements and the crossings."""
    walks = {crossing.signal for crossing in layout.crossings}
    program, foes = Program(steps_of(logic), walks), _foes(layout)
    steps, all_red = program.steps, timings.longest_all_red(program.steps)
    phases = [replace(p, all_red=min(p.all_red, all_red)) for p in program.phases()]
    crossings = [timed_crossing(each, phases, wishes.walking_speed) for each in layout.crossings]
    rings = Rings(logic) if logic.get("type") == "NEMA" else None
    max_greens = rings.max_greens(phases) if rings else program.max_greens()
    min_greens = [*(rings.min_greens(phases) if rings else ()), *_link_minimums(logic, phases)]
    recalls = rings.recalls(phases) if rings else ()
    for limit in min_greens:
        if len(limit.phases) == 1:
            (own,) = limit.phases
            phases[own] = replace(phases[own], min_green=max(phases[own].min_green, limit.seconds))
    extra = list(without_walks(phases, walks)) if wishes.walks_on_call else []
    phases = [with_least_walks(phase, crossings) for phase in phases] + extra

    def with_stand_ins(numbers: tuple[int, ...]) -> tuple[int, ...]:
        return (*numbers, *(n for n, phase in enumerate(phases) if phase.stands_in_for in numbers))

    junction = replace(
        layout,
        crossings=tuple(crossings),
        phases=tuple(phases),
        conflicts=program.conflicts(),
        yields=program.yields(foes),
        yellows=timings.spells(steps, "y"),
        red_yellows=timings.spells(steps, "u"),
        traps=timings.traps_to_avoid(steps, _turns_across(layout, wishes.keeps_left)),
        max_greens=tuple(MaxGreen(with_stand_ins(m.phases), m.seconds) for m in max_greens),
        min_greens=tuple(
            MinGreen(with_stand_ins(limit.phases), limit.seconds)
            for limit in dict.fromkeys(min_greens)
            if len(limit.phases) > 1
        ),
        recalls=tuple(map(with_stand_ins, recalls)),
        program=program.cycle(),
        offset=float(logic.get("offset", 0)),
        lines=tuple(
            ProgramLine(s.state, s.duration, s.min_duration, (s.next, *s.branches)) for s in steps
        ),
        intergreens=tuple(each[:3] for each in wishes.intergreens),
    )
    table, stated = timings.red_clearances(steps, walks, foes, junction.conflicts, junction.yields)
    enter_intergreens(junction, table, stated, list(wishes.intergreens))
    for crossing in crossings if wishes.walking_speed else ():
        reds, across = table[crossing.signal], round(crossing.length / wishes.walking_speed, 1)
        for signal in (layout.movements[foe].signal for foe in crossing.foes):
            pair = min(signal, crossing.signal), max(signal, crossing.signal)
            if pair in junction.conflicts or pair in junction.yields:
                reds[signal] = max(reds[signal], across)
    return replace(junction, red_clearances=tuple(map(tuple, table)))


def _foes(layout: Junction) -> set[tuple[int, int]]:
    """The pairs of signals whose paths cross or merge."""
    ways = [(each.signal, each.foes) for each in layout.movements]
    ways += [(each.signal, each.foes) for each in layout.crossings]
    pairs = ((signal, layout.movements[foe].signal) for signal, foes in ways for foe in foes)
    return {(min(pair), max(pair)) for pair in pairs}


def _turns_across(layout: Junction, keeps_left: bool) -> set[tuple[int, int]]:
    return {
        (turn.signal, layout.movements[foe].signal)
        for turn in layout.movements
        for foe in turn.foes
        if turn.direction in (RIGHT_TURNS if keeps_left else LEFT_TURNS)
        and layout.movements[foe].direction == "s"
    }


def _link_minimums(logic: Element, phases: Sequence[Phase]) -> list[MinGreen]:
    """The least greens that the program gives single signals."""
    found = []
    for key, value in ((p.get("key", ""), p.get("value", "")) for p in logic.iterfind("param")):
        if not key.startswith(LINK_MIN):
            continue
        try:
            signal, seconds = int(key.removeprefix(LINK_MIN)), float(value)
            showing = tuple(n for n, p in enumerate(phases) if p.state[signal] in GREENS)
        except (ValueError, IndexError):
            raise InputError(
                f"signal {logic.get('id')}: {key}={value!r} is not a time for one of its links"
            ) from None
        found += [MinGreen(showing, seconds)] * (0 < len(showing) < len(phases))
    return found
