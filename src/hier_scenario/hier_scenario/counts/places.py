"""Finds on the road map the edges that a count is about."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from hier_common.csv_text import unescape
from hier_common.errors import InputError
from hier_common.headings import between, heading, turn_angle
from hier_common.roadmap import RoadMap
from hier_common.settings.validation import quoted, suggestion
from hier_scenario.counts.table import AT_JUNCTION, ON_ROAD, THE_ONLY_ONE
from hier_scenario.counts.words import COMPASS, TURNS
from hier_scenario.demand.flows import Flow, Interval, Places

WIDEST = 55.0  # degrees between a compass direction and a road that may be meant by it
CLEARLY = 20.0  # degrees by which that road must fit better than the next
THROUGH, U_TURN = 45.0, 160.0  # degrees of a turn, below and above

Edges = tuple[str, ...]


class Count(NamedTuple):
    """The traffic that drives these edges, one after the other."""

    edges: Edges
    name: str
    rate: float  # veh/h
    interval: Interval | None


class CountPlaces:
    """The roads for cars of one network."""

    def __init__(self, roadmap: RoadMap) -> None:
        self._roadmap = roadmap
        self._edges = {name: edge for name, edge in roadmap.edges.items() if edge.lanes}
        self._into: dict[str, list[str]] = defaultdict(list)
        for name, edge in self._edges.items():
            self._into[edge.target].append(name)
        self._nodes = {node: {node} for node in self._into}  # of each junction, by its name
        for signal in roadmap.junctions:
            stops = (lane.edge for lane in signal.lanes[: signal.stop_lanes])
            self._nodes[signal.id] = {roadmap.edges[edge].target for edge in stops}
        self._junctions, self._roads = Places(self._nodes), Places(self._edges)

    def resolve(self, written: Iterable[Flow]) -> list[Count]:
        """A count of nothing, for a turn that does not exist, is left out."""
        counts = []
        seen: dict[Edges, list[Flow]] = defaultdict(list)
        for flow in written:
            name, edges = self._place(flow)
            if not edges:
                continue
            for other in seen[edges]:
                if _overlap(flow.interval, other.interval):
                    raise InputError(
                        f"{flow.where}: {name} is counted twice for the same time; it is also on "
                        f"{other.where.rpartition(', ')[2]}. Keep one day, and one class or the sum"
                    )
            seen[edges].append(flow)
            counts.append(Count(edges, name, flow.rate, flow.interval))
        return counts

    def _place(self, flow: Flow) -> tuple[str, Edges]:
        if flow.kind == AT_JUNCTION:
            return self._movement(flow)
        if flow.kind == ON_ROAD:
            return flow.origin, self._edge(flow.origin, flow)
        name = f"{flow.origin} to {flow.destination.rpartition(' ')[2]}"
        ends = [self._junctions.find(end) or end for end in (flow.origin, flow.destination)]
        roads = [e for e in self._into.get(ends[1], ()) if self._edges[e].source == ends[0]]
        if roads and not self._roads.find(unescape(flow.origin)):
            if len(roads) > 1:
                raise InputError(f"{flow.where}: {name} is ambiguous: {' or '.join(roads)}")
            return name, (roads[0],)
        found = [self._edge(each, flow) for each in (flow.origin, *flow.destination.split())]
        edges = sum(found, ()) if all(found) else ()
        for one, other in pairwise(edges):
            if other not in self._edges[one].turns:
                return name, _absent(flow, f"no car can turn from {one} into {other}")
        return name, edges

    def _edge(self, name: str, flow: Flow) -> Edges:
        if edge := self._roads.find(unescape(name)):
            return (edge,)
        if any(lane.edge == name for lane in self._roadmap.lanes.values()):
            return _absent(flow, f"edge {name} is not open to cars")
        raise InputError(
            f"{flow.where}: unknown edge {quoted(name)}{suggestion(name, self._edges)}"
        )

    def _movement(self, flow: Flow) -> tuple[str, Edges]:
        junction = self._junction(flow.origin, flow.where)
        point, _, turn = flow.destination.partition(" ")
        name, nodes = f"{junction} {point}B{turn}", self._nodes[junction]
        entries = [
            e for n in sorted(nodes) for e in self._into[n] if self._edges[e].source not in nodes
        ]
        bearing = 45.0 * COMPASS.index(point)
        misses = sorted(
            (abs(between(bearing, heading(self._roadmap, e, True))), e) for e in entries
        )
        fitting = [edge for miss, edge in misses if miss <= min(WIDEST, misses[0][0] + CLEARLY)]
        if not fitting:
            return name, _absent(flow, f"no road comes into {junction} heading {point}")
        ways = self._turning(fitting[0], turn, nodes) if turn else [(fitting[0],)]
        if len(fitting) > 1 or len(ways) > 1:
            roads = fitting if len(fitting) > 1 else [way[-1] for way in ways]
            raise InputError(
                f"{flow.where}: {point}B{turn} at {junction} is ambiguous: it may mean the road "
                f"{' or '.join(roads)}. Use directions such as NEB, or the columns from and to"
            )
        if not ways:
            return name, _absent(flow, f"{junction} has no {TURNS[turn]} way from {fitting[0]}")
        return name, ways[0]

    def _turning(self, entry: str, turn: str, nodes: set[str]) -> list[Edges]:
        """Of several ways that are nearly straight, the straightest is the through one."""
        angles = {
            way: turn_angle(self._roadmap, entry, way[-1]) for way in self._across(entry, nodes)
        }
        straightest = min(map(abs, angles.values()), default=0.0)

        def letter(way: Edges, angle: float) -> str:
            if abs(angle) > U_TURN or self._edges[way[-1]].target == self._edges[entry].source:
                return "U"
            return "T" if abs(angle) == straightest < THROUGH else "L" if angle > 0 else "R"

        return [way for way, angle in angles.items() if letter(way, angle) == turn]

    def _across(self, entry: str, nodes: set[str]) -> Iterator[Edges]:
        """The way to each exit of a junction, which may span several nodes."""
        ways: list[Edges] = [(entry,)]
        seen = {entry}
        for way in ways:
            for edge in sorted(self._edges[way[-1]].turns.keys() - seen):
                seen.add(edge)
                if self._edges[edge].target in nodes:
                    ways.append((*way, edge))
                else:
                    yield (*way, edge)

    def _junction(self, text: str, where: str) -> str:
        """By its ID, or by its streets, as `Main St & 1st Ave`."""
        name = text.removeprefix(THE_ONLY_ONE)
        if found := self._junctions.find(name):
            return found
        signals = [signal.id for signal in self._roadmap.junctions]
        streets = {s.casefold() for s in re.split(r"\s*[&/@]\s*|\s+(?:and|at)\s+", name) if s}
        meeting = [
            junction
            for junction, nodes in self._nodes.items()
            if len(streets) > 1
            and streets <= {self._edges[e].name.casefold() for n in nodes for e in self._into[n]}
        ]
        meeting = [junction for junction in meeting if junction in signals] or meeting
        if text.startswith(THE_ONLY_ONE) and not meeting:
            meeting, name = signals or [n for n, e in self._into.items() if len(e) > 2], ""
        if len(meeting) == 1:
            return meeting[0]
        if meeting or not name:
            which = f"the junction {quoted(name)}" if name else "the junction"
            raise InputError(
                f"{where}: {which} is ambiguous: it may be "
                f"{', '.join(meeting[:8]) or 'any'}; give its ID in a column `junction`"
            )
        hint = suggestion(name, self._nodes) or f"; the signals are {', '.join(signals[:8])}"
        raise InputError(f"{where}: unknown junction {quoted(name)}{hint}")


def _absent(flow: Flow, cause: str) -> Edges:
    if flow.rate:
        raise InputError(f"{flow.where}: vehicles are counted, but {cause}")
    return ()


def _overlap(one: Interval | None, other: Interval | None) -> bool:
    return not (one and other) or (one.begin < other.end and other.begin < one.end)
