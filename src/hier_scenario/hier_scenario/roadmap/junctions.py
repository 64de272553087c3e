"""Describes each signal that hier can run: its zone, movements, crossings, exits and phases."""

import logging
import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import combinations
from statistics import fmean
from xml.etree.ElementTree import Element

from sumolib.net import Net
from sumolib.net.connection import Connection
from sumolib.net.edge import Edge
from sumolib.net.lane import Lane

from hier_common import roadmap
from hier_common.roadmap import Crossing, Exit, Junction, Movement, ZoneLane
from hier_scenario.programs.time_of_day import Day, with_day
from hier_scenario.programs.timed_junction import Wishes, has_phases, timed
from hier_scenario.roadmap.connections import Links
from hier_scenario.roadmap.meeting_points import with_meeting_points

log = logging.getLogger(__name__)

NAME_LENGTH = 24
SLOW = frozenset({"bicycle", "scooter", "pedestrian", "wheelchair"})


class _Signal:
    """The connections that one signal controls, and its active program."""

    def __init__(
        self, name: str, controlled: list[Connection], links: Links, logic: Element | None
    ) -> None:
        self.id = name
        controlled = sorted(controlled, key=Connection.getTLLinkIndex)
        self.drives = [link for link in controlled if link in links.out_of[link.getFrom()]]
        self.walks = [link for link in controlled if _crossing(link)]
        self.stop_lanes = list(dict.fromkeys(link.getFromLane() for link in self.drives))
        self.logic = logic
        self._unlit = {link.getTLLinkIndex(): link.getState() for link in controlled}

    def obstacle(self) -> str:
        """Why hier cannot run this signal, if so."""
        if self.logic is None:
            return "it is a rail signal or a level crossing"
        if not self.drives:
            return "it controls no road"
        has_turns = has_phases(self.logic, {link.getTLLinkIndex() for link in self.walks})
        return "" if has_turns else "its program has fewer than two green phases"

    def timed(self, layout: Junction, wishes: Wishes, day: Day | None) -> Junction:
        """The junction with its phases and times."""
        assert self.logic is not None
        if day is None:
            return timed(layout, self.logic, wishes)
        signals = range(len(self.logic.findall("phase")[0].attrib["state"]))
        unlit = "".join("O" if self._unlit.get(signal) == "O" else "o" for signal in signals)
        return with_day(layout, day, wishes, unlit)


def find_junctions(
    net: Net,
    links: Links,
    geometry: Mapping[str, roadmap.Lane],
    reach: float,
    left: dict[str, str],
    logics: Mapping[str, Element],
    days: Mapping[str, Day],
    wishes: Callable[[str], Wishes],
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
        signal = _Signal(name, controlled[name], links, logics.get(name))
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
        layout = with_meeting_points(_layout(signal, names[index], zone, exits, links), geometry)
        junctions.append(signal.timed(layout, wishes(signal.id), days.get(signal.id)))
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
        ZoneLane(
            lane.getID(),
            min(ways.values()),
            lane.getLength(),
            lane.getSpeed(),
            tuple(ways),
            not SLOW.issuperset(lane.getPermissions()),
        )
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


def _layout(
    signal: _Signal, name: str, zone: list[ZoneLane], exits: dict[Edge, Exit], links: Links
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
        _signalised_crossing(link, foes_of(own))
        for own, link in enumerate(signal.walks, len(drives))
    ]
    nodes = dict.fromkeys(lane.getEdge().getToNode() for lane in signal.stop_lanes)
    x, y = map(fmean, zip(*(node.getCoord() for node in nodes), strict=True))
    return Junction(
        id=signal.id,
        name=name,
        position=(round(x, 2), round(y, 2)),
        stop_lanes=len(signal.stop_lanes),
        lanes=tuple(zone),
        movements=tuple(movements),
        crossings=tuple(crossings),
        exits=tuple(exits.values()),
        phases=(),
        conflicts=(),
        yields=(),
    )


def _signalised_crossing(link: Connection, foes: tuple[int, ...]) -> Crossing:
    edge = link.getTo() if link.getTo() is _crossing(link) else link.getFrom()
    return Crossing(
        signal=link.getTLLinkIndex(),
        edge=edge.getID(),
        waiting_areas=tuple(area.getID() for area in (*edge.getIncoming(), *edge.getOutgoing())),
        length=edge.getLength(),
        foes=foes,
    )
