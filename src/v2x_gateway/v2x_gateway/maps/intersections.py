"""A road map's junctions as the standard's intersections: numbered lanes and signal groups."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from math import degrees, dist, pi
from typing import Literal, NamedTuple

from hier_common.roadmap import Junction, Movement, Point, RoadMap
from v2x_gateway.maps.centre_lines import (
    SHORTEST,
    CentreLines,
    Node,
    first_heading,
    length_of,
    stub,
    turn_between,
    with_fewer_nodes,
)
from v2x_gateway.remarks import Remark, Remarks

MOST_IDS = 254  # of lanes, and of signal groups: 0 and 255 have other meanings
MOST_CONNECTIONS, MOST_NODES, MOST_APPROACHES = 16, 18, 15  # the profile's 18, of ASN.1's 63
NODE_BUDGET = 3000  # in one intersection, so that its MAPEM always fits a datagram
SLIGHT_TURN, U_TURN = 35.0, 160.0  # degrees

Role = Literal["ingress", "egress", "crossing"]
Turn = Literal["straight", "left", "right", "u-turn"]
TURNS: dict[str, Turn] = {
    "s": "straight",
    "l": "left",
    "L": "left",
    "r": "right",
    "R": "right",
    "t": "u-turn",
    "T": "u-turn",  # in left-hand traffic
}


class Connection(NamedTuple):
    """A way from a lane across the junction."""

    to_lane: str
    signal: int  # position in a state string
    turn: Turn


@dataclass(frozen=True)
class MapLane:
    """One entry of a MAP's lanes."""

    name: str  # SUMO's ID
    role: Role
    use: str  # empty if it is open to cars
    nodes: tuple[Node, ...]
    connections: tuple[Connection, ...] = ()
    approach: int = 0  # the number of its road; 0 for none


@dataclass
class Intersection:
    """What one MAPEM and one SPATEM describe: a junction, or a part of a very large one."""

    id: int
    region: int
    junction: int
    name: str
    centre: Point
    lanes: list[MapLane]  # the IDs count from 1
    groups: dict[int, int]  # the signal group of each position in a state string
    remarks: Remarks = field(default_factory=Remarks)

    @property
    def reference(self) -> dict[str, int]:
        """How both of its messages name it."""
        return {"region": self.region, "id": self.id}


def intersections_of(roadmap: RoadMap, chosen: Collection[int], region: int) -> list[Intersection]:
    """Junction n has the ID n + 1. Its further parts, if any, have IDs after all of those."""
    if not chosen:
        return []
    lines = CentreLines(roadmap)
    first_lanes = {lane.edge: name for name, lane in reversed(roadmap.lanes.items())}
    spare_ids = count(len(roadmap.junctions) + 1)
    found = []
    for index, junction in enumerate(roadmap.junctions):
        layout = _Layout(roadmap, junction, lines, first_lanes)
        parts = list(layout.parts())
        layout.remarks[Remark.SPLIT_JUNCTIONS] += len(parts) > 1
        for number, lanes in enumerate(parts):
            remarks = Remarks() if number else layout.remarks
            found.append(
                Intersection(
                    id=next(spare_ids) if number else index + 1,
                    region=region,
                    junction=index,
                    name=junction.id,
                    centre=junction.position,
                    lanes=_with_approaches(lanes, roadmap, remarks),
                    groups=_groups(lanes),
                    remarks=remarks,
                )
            )
    return [intersection for intersection in found if intersection.junction in chosen]


class _Layout:
    """The lanes of one junction, however many they are."""

    def __init__(
        self, roadmap: RoadMap, junction: Junction, lines: CentreLines, first_lanes: dict[str, str]
    ) -> None:
        self._roadmap, self._junction, self._lines = roadmap, junction, lines
        self.remarks = Remarks()
        self._lanes: dict[str, MapLane] = {}
        # Between the nodes of a joined signal, a lane is one's exit and the next one's entry.
        # It is drawn once, as an entry.
        for movement in junction.movements:
            self._add(junction.lanes[movement.lane].id, "ingress", movement)
        for movement in junction.movements:
            self._add(movement.to_lane, "egress", movement)
        self._connections: dict[str, list[Connection]] = defaultdict(list)
        for movement in junction.movements:
            self._connections[junction.lanes[movement.lane].id].append(self._connection(movement))
        for crossing in junction.crossings:
            name = first_lanes[crossing.edge]
            self.remarks[Remark.TWO_WAY_SIGNALS] += name in self._lanes
            self._add(name, "crossing", None)
            # A signal group can only be given to a connection, so a crossing leads to itself.
            self._connections[name].append(Connection(name, crossing.signal, "straight"))
        used = {way.signal for ways in self._connections.values() for way in ways}
        self.remarks[Remark.UNUSED_HEADS] += len(junction.phases[0].state) - len(used)

    def parts(self) -> Iterator[list[MapLane]]:
        """The entries, dealt over as few intersections as hold them with the lanes they lead to."""
        entries: list[MapLane] = []
        for entry in self._entries():
            if entries and not _fits(self._with_exits([*entries, entry])):
                yield self._with_exits(entries)
                entries = []
            entries.append(entry)
        yield self._with_exits(entries)

    def _entries(self) -> Iterator[MapLane]:
        """The lanes that have connections. One that has too many is listed again with the rest."""
        for name, ways in self._connections.items():
            self.remarks[Remark.REPEATED_LANES] += len(ways) > MOST_CONNECTIONS
            # A crossing's connections differ only in their signals, and no two may be alike.
            most = 1 if self._lanes[name].role == "crossing" else MOST_CONNECTIONS
            for first in range(0, len(ways), most):
                some = tuple(ways[first : first + most])
                yield replace(self._lanes[name], connections=some)

    def _with_exits(self, entries: list[MapLane]) -> list[MapLane]:
        listed = {entry.name for entry in entries}
        targets = dict.fromkeys(way.to_lane for entry in entries for way in entry.connections)
        return entries + [self._lanes[name] for name in targets if name not in listed]

    def _add(self, name: str, role: Role, movement: Movement | None) -> None:
        if name in self._lanes:
            return
        nodes: list[Node] = getattr(self._lines, role)(name)
        if length_of([node.point for node in nodes]) < SHORTEST:
            self.remarks[Remark.LENGTHENED_LANES] += 1
            nodes = stub(nodes[0], self._heading_away(name, role, movement))
        if len(nodes) > MOST_NODES:
            nodes = with_fewer_nodes(nodes, MOST_NODES)
            self.remarks[Remark.COARSE_LANES] += len(nodes) <= MOST_NODES
        self.remarks[Remark.SHORTENED_LANES] += len(nodes) > MOST_NODES
        use = "" if role == "crossing" else self._use(name)
        self.remarks[Remark.UNKNOWN_USES] += use == "other"
        self._lanes[name] = MapLane(name, role, use, tuple(nodes[:MOST_NODES]))

    def _use(self, name: str) -> str:
        lane = self._roadmap.lanes[name]
        road = self._roadmap.edges.get(lane.edge)
        return "" if road and name in road.lanes else lane.use or "other"

    def _heading_away(self, name: str, role: Role, movement: Movement | None) -> float:
        """For a lane too short to have a direction: that of the way across the junction."""
        if movement is None:
            return first_heading(self._roadmap.lanes[name].shape) or 0.0
        path = self._path(movement)
        return (first_heading(path if role == "ingress" else path[::-1]) or 0.0) + pi

    def _path(self, movement: Movement) -> list[Point]:
        lanes = self._roadmap.lanes
        line = lanes[self._junction.lanes[movement.lane].id].shape[-1]
        inside = [point for name in movement.via for point in lanes[name].shape]
        return [line, *inside, lanes[movement.to_lane].shape[0]]

    def _connection(self, movement: Movement) -> Connection:
        turn = TURNS.get(movement.direction) or self._turn_by_shape(movement)
        return Connection(movement.to_lane, movement.signal, turn)

    def _turn_by_shape(self, movement: Movement) -> Turn:
        """For a road map that was stored without directions."""
        entry = self._lanes[self._junction.lanes[movement.lane].id]
        behind = first_heading([node.point for node in entry.nodes]) or 0.0
        onward = first_heading([node.point for node in self._lines.egress(movement.to_lane)])
        if onward is None:
            onward = self._heading_away(movement.to_lane, "egress", movement)
        angle = degrees(turn_between(behind + pi, onward))
        if abs(angle) < SLIGHT_TURN:
            return "straight"
        return "u-turn" if abs(angle) > U_TURN else "left" if angle > 0 else "right"


def _signals(lanes: list[MapLane]) -> list[int]:
    return sorted({way.signal for lane in lanes for way in lane.connections})


def _fits(lanes: list[MapLane]) -> bool:
    nodes = sum(len(lane.nodes) for lane in lanes)
    return len(lanes) <= MOST_IDS and nodes <= NODE_BUDGET and len(_signals(lanes)) <= MOST_IDS


def _groups(lanes: list[MapLane]) -> dict[int, int]:
    """SUMO's link index plus one, or where that is too high, the rank among those indices."""
    signals = _signals(lanes)
    if signals[-1] < MOST_IDS:
        return {signal: signal + 1 for signal in signals}
    return {signal: group for group, signal in enumerate(signals, 1)}


def _with_approaches(lanes: list[MapLane], roadmap: RoadMap, remarks: Remarks) -> list[MapLane]:
    """The lanes of one road share a number, and so do its two directions."""
    numbers: dict[frozenset[str], int] = {}
    numbered = []
    for lane in lanes:
        number = 0
        if road := roadmap.edges.get(roadmap.lanes[lane.name].edge):
            number = numbers.setdefault(frozenset((road.source, road.target)), len(numbers) + 1)
        remarks[Remark.UNNUMBERED_APPROACHES] += number > MOST_APPROACHES
        numbered.append(replace(lane, approach=number if number <= MOST_APPROACHES else 0))
    return [_crossing_its_road(lane, numbered) for lane in numbered]


def _crossing_its_road(lane: MapLane, lanes: list[MapLane]) -> MapLane:
    """A crossing has the number of the road that begins nearest to its middle."""
    roads = [other for other in lanes if other.role != "crossing"]
    if lane.role != "crossing" or not roads:
        return lane
    (x0, y0), (x1, y1) = lane.nodes[0].point, lane.nodes[-1].point
    middle = (x0 + x1) / 2, (y0 + y1) / 2
    nearest = min(roads, key=lambda road: dist(road.nodes[0].point, middle))
    return replace(lane, approach=nearest.approach)
