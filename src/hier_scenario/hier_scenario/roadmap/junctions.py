"""Describes each signal that hier can run: its zone, movements, crossings, exits and phases."""

import logging
import re
from collections import defaultdict
from dataclasses import replace
from itertools import combinations
from statistics import fmean
from typing import Any

from sumolib.net import Net
from sumolib.net.connection import Connection
from sumolib.net.edge import Edge
from sumolib.net.lane import Lane

from hier_common.clearance import GREENS
from hier_common.roadmap import Crossing, Exit, Junction, Movement, Phase, ZoneLane
from hier_scenario.roadmap import timings
from hier_scenario.roadmap.connections import Links
from hier_scenario.roadmap.nema import Rings
from hier_scenario.roadmap.signal_program import Program, Step

log = logging.getLogger(__name__)

NAME_LENGTH = 24
RIGHT_TURNS, LEFT_TURNS = (
    "rRT",
    "lLt",
)  # SUMO's letters; a U-turn is t, or T where traffic keeps left


class _Signal:
    """The connections that one signal controls, and its active program."""

    def __init__(
        self, net: Net, name: str, controlled: list[Connection], links: Links, rings: Rings | None
    ) -> None:
        self.id = name
        controlled = sorted(controlled, key=Connection.getTLLinkIndex)
        self.drives = [link for link in controlled if link in links.out_of[link.getFrom()]]
        self.walks = [link for link in controlled if _crossing(link)]
        self.stop_lanes = list(dict.fromkeys(link.getFromLane() for link in self.drives))
        programs = list(net.getTLS(name).getPrograms().values())
        self.has_program = bool(programs)
        steps = rings.steps() if rings else _steps(programs[-1].getPhases() if programs else [])
        self.program = Program(steps, {link.getTLLinkIndex() for link in self.walks})
        self.phases = self.program.phases()
        self.max_greens = rings.max_greens(self.phases) if rings else self.program.max_greens()
        self.offset = float(programs[-1].getOffset()) if programs else 0.0

    def obstacle(self) -> str:
        """Why hier cannot run this signal, if so."""
        if not self.has_program:
            return "it is a rail signal or a level crossing"
        if not self.drives:
            return "it controls no road"
        return "its program has fewer than two green phases" if len(self.phases) < 2 else ""


def _steps(lines: list[Any]) -> list[Step]:
    """A line that may repeat itself is followed by the first other line that it names."""
    steps = []
    for index, line in enumerate(lines):
        named = [number % len(lines) for number in line.next or () if number != index]
        after = named or [(index + 1) % len(lines)]
        steps.append(
            Step(
                state=line.state,
                duration=float(line.duration),
                next=after[0],
                branches=tuple(after[1:]),
                min_duration=float(max(line.minDur, 0)),
                max_duration=float(max(line.maxDur, 0)),
            )
        )
    return steps


def find_junctions(
    net: Net,
    links: Links,
    reach: float,
    left: dict[str, str],
    nema: dict[str, Rings],
    keeps_left: bool,
) -> tuple[Junction, ...]:
    """The signals that hier can run; each of the others gets a warning."""
    controlled = defaultdict(list)
    for edge in net.getEdges():
        for lane in edge.getLanes():
            for link in lane.getOutgoing():
                if link.getTLSID() and link.getTLLinkIndex() >= 0:
                    controlled[link.getTLSID()].append(link)
    signals = []
    for name in sorted(controlled, key=lambda name: (len(name) if name.isdigit() else 0, name)):
        signal = _Signal(net, name, controlled[name], links, nema.get(name))
        if obstacle := left.get(name) or signal.obstacle():
            log.warning("signal %s stays with SUMO: %s", name, obstacle)
        else:
            signals.append(signal)

    stops: dict[Edge, tuple[int, list[int]]] = {}
    for index, signal in enumerate(signals):
        for position, lane in enumerate(signal.stop_lanes):
            stops.setdefault(lane.getEdge(), (index, []))[1].append(position)
    names = _names([signal.id for signal in signals])
    junctions = []
    for index, signal in enumerate(signals):
        exits = {}
        for first in dict.fromkeys(link.getTo() for link in signal.drives):
            edges, length, time = links.main_line(first)
            target, lanes = stops.get(edges[-1], (-1, []))
            exits[first] = Exit(tuple(map(Edge.getID, edges)), length, time, target, tuple(lanes))
        # Traffic that has just left could come round a block, but is not to be expected back.
        leaving = {first for first, road in exits.items() if road.junction != index}
        zone = _zone(signal.stop_lanes, links, reach, leaving)
        junctions.append(_junction(signal, names[index], zone, exits, links, keeps_left))
    return tuple(junctions)


def _names(signals: list[str]) -> list[str]:
    """Distinct ROS node names that resemble SUMO's IDs."""
    names: dict[str, None] = {}
    for signal in signals:
        words = re.findall("[A-Za-z0-9]+", signal)
        name = stem = "_".join(["junction", "_".join(words)[:NAME_LENGTH]]).rstrip("_")
        copies = 1
        while name in names:
            copies += 1
            name = f"{stem}_{copies}"
        names[name] = None
    return list(names)


def _crossing(link: Connection) -> Edge | None:
    """The crossing that a connection enters or, for a signal of its far end, leaves."""
    ends = (link.getTo(), link.getFrom())
    return next((edge for edge in ends if edge.getFunction() == "crossing"), None)


def _zone(stops: list[Lane], links: Links, reach: float, barred: set[Edge]) -> list[ZoneLane]:
    found: dict[Lane, dict[int, float]] = {lane: {} for lane in stops}
    for target, stop in enumerate(stops):
        for lane, offset in links.upstream(stop, reach, barred):
            found.setdefault(lane, {})[target] = offset
    return [
        ZoneLane(lane.getID(), min(ways.values()), lane.getLength(), lane.getSpeed(), tuple(ways))
        for lane, ways in found.items()
    ]


def _foes(controlled: list[Connection]) -> set[tuple[int, int]]:
    """The pairs of positions in `controlled` whose paths cross or merge."""
    places = []
    for link in controlled:
        node = link.getFrom().getToNode()
        if crossing := _crossing(link):
            places.append((node, node.getInternal().index(crossing.getLane(0).getID())))
        else:
            places.append((node, node.getLinkIndex(link)))
    return {
        (first, second)
        for (first, (node, a)), (second, (other, b)) in combinations(enumerate(places), 2)
        if node is other and node.hasFoes() and (node.areFoes(a, b) or node.areFoes(b, a))
    }


def _junction(
    signal: _Signal,
    name: str,
    zone: list[ZoneLane],
    exits: dict[Edge, Exit],
    links: Links,
    keeps_left: bool,
) -> Junction:
    controlled = signal.drives + signal.walks
    foes = _foes(controlled)
    drives = range(len(signal.drives))

    def foes_of(own: int) -> tuple[int, ...]:
        return tuple(other for other in drives if (own, other) in foes or (other, own) in foes)

    movements = [
        Movement(
            signal=link.getTLLinkIndex(),
            lane=signal.stop_lanes.index(link.getFromLane()),
            exit=list(exits).index(link.getTo()),
            to_lane=link.getToLane().getID(),
            via=tuple(lane.getID() for lane in links.via(link)),
            length=links.turn(link).length,
            speed=links.turn(link).speed,
            foes=foes_of(own),
            direction=link.getDirection(),
            gives_way_to=tuple(
                other
                for other in foes_of(own)
                if link.getJunction().forbids(controlled[other], link)
            ),
            waiting_room=sum(lane.getLength() for lane in links.via(link)[:-1]),
        )
        for own, link in enumerate(signal.drives)
    ]
    crossings = [
        _signalised_crossing(link, signal.phases, foes_of(own))
        for own, link in enumerate(signal.walks, len(drives))
    ]
    indices = [link.getTLLinkIndex() for link in controlled]
    rivals = {(min(indices[a], indices[b]), max(indices[a], indices[b])) for a, b in foes}
    nodes = dict.fromkeys(lane.getEdge().getToNode() for lane in signal.stop_lanes)
    x, y = map(fmean, zip(*(node.getCoord() for node in nodes), strict=True))
    program, phases = signal.program, _with_walks(signal.phases, crossings)
    conflicts, yields = program.conflicts(), program.yields(rivals)
    turns_across = {
        (turn.signal, movements[foe].signal)
        for turn in movements
        for foe in turn.foes
        if turn.direction in (RIGHT_TURNS if keeps_left else LEFT_TURNS)
        and movements[foe].direction == "s"
    }
    return Junction(
        id=signal.id,
        name=name,
        position=(round(x, 2), round(y, 2)),
        stop_lanes=len(signal.stop_lanes),
        lanes=tuple(zone),
        movements=tuple(movements),
        crossings=tuple(crossings),
        exits=tuple(exits.values()),
        phases=phases,
        conflicts=conflicts,
        yields=yields,
        yellows=timings.yellows(program.steps),
        red_clearances=timings.red_clearances(program.steps, phases, crossings, conflicts, yields),
        traps=timings.traps_to_avoid(program.steps, turns_across),
        max_greens=signal.max_greens,
        program=program.cycle(),
        offset=signal.offset,
    )


def _signalised_crossing(
    link: Connection, phases: tuple[Phase, ...], foes: tuple[int, ...]
) -> Crossing:
    edge = link.getTo() if link.getTo() is _crossing(link) else link.getFrom()
    own = [phase for phase in phases if phase.state[link.getTLLinkIndex()] in GREENS] or phases
    clearance = max(phase.walk_clearance for phase in own)
    return Crossing(
        signal=link.getTLLinkIndex(),
        edge=edge.getID(),
        waiting_areas=tuple(area.getID() for area in (*edge.getIncoming(), *edge.getOutgoing())),
        length=edge.getLength(),
        walk=timings.shortest_walk(
            edge.getLength(), clearance + min(p.yellow + p.all_red for p in own)
        ),
        clearance=clearance,
        foes=foes,
    )


def _with_walks(phases: tuple[Phase, ...], crossings: list[Crossing]) -> tuple[Phase, ...]:
    """Each phase lasts at least as long as the walks that it shows."""

    def least(phase: Phase) -> float:
        walks = (each.walk for each in crossings if phase.state[each.signal] in GREENS)
        return max([phase.min_green, *walks])

    return tuple(replace(phase, min_green=least(phase)) for phase in phases)
