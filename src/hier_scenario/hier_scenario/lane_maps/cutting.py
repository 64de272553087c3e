"""Cuts strips into roads and nodes.

In SUMO and for a CAV, vehicles on different roads never meet. So every stretch on which lanes
fork, merge, cross or overlap becomes part of a node, whatever the map calls it.
"""

from cmath import phase
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count, groupby, product
from typing import NamedTuple

import networkx as nx
import numpy as np
from networkx.utils import UnionFind

from hier_scenario.lane_maps.lanelets import Lanelet, Points, length
from hier_scenario.lane_maps.overlaps import Spot, overlaps
from hier_scenario.lane_maps.strips import Strip

SHORTEST_ROAD = 1.5  # m
CROSSING = 1.05  # rad between two lanes that overlap, beyond which they cross
WIDEST_NODE = 25.0  # m; a shorter road from a node to itself lies inside that node


class Piece(NamedTuple):
    """The cross-sections `first` to `last` of a strip."""

    strip: int
    first: int
    last: int
    in_node: bool


@dataclass(eq=False)
class Road:
    """A one-way road between two nodes."""

    lanes: Points  # a row for each, from the right
    widths: list[float]
    sources: list[list[Lanelet]]  # of each cross-section
    source: str = ""
    target: str = ""
    name: str = ""


@dataclass(eq=False)
class Path:
    """A way across a node."""

    source: Road
    from_lane: int
    target: Road
    to_lane: int
    line: Points
    sources: list[Lanelet]
    spots: set[Spot]
    foes: list["Path"] = field(default_factory=list)
    crossed: bool = False  # at an angle, and not only joined or touched by a foe


@dataclass
class Node:
    """A junction, or the end of a road."""

    position: complex
    paths: list[Path]


class Cutting:
    """`roads` and `nodes` are the result. `unused` is the length of lane that no way leads over."""

    def __init__(self, strips: list[Strip]) -> None:
        self._strips, self._overlaps = strips, list(overlaps(strips))
        self._inside = [np.zeros(strip.points.shape[1] - 1, bool) for strip in strips]  # by step
        self._mark()
        while True:
            self._pieces = [list(self._runs(number)) for number in range(len(strips))]
            self._groups = self._group()
            if not self._mend():
                break
        self._roads = {p: self._road(p) for row in self._pieces for p in row if not p.in_node}
        self.roads = list(self._roads.values())
        paths = list(self._paths())
        self._find_foes(paths)
        self.nodes = self._name(paths)
        used = {spot for path in paths for spot in path.spots}
        self.unused = sum(
            abs(line[column + 1] - line[column])
            for number, strip in enumerate(strips)
            for lane, line in enumerate(strip.points)
            for column in np.flatnonzero(self._inside[number])
            if not {(number, lane, column), (number, lane, column + 1)} <= used
        )

    def _mark(self) -> None:
        for pair in self._overlaps:
            for number, _, column in pair:
                self._inside[number][max(column - 1, 0) : column + 1] = True
        for number, strip in enumerate(self._strips):
            for following, _ in (each for lane in strip.successors for each in lane):
                self._inside[number][-1] = self._inside[following][0] = True

    def _runs(self, strip: int) -> Iterator[Piece]:
        first = 0
        for in_node, steps in groupby(self._inside[strip]):
            last = first + len(list(steps))
            yield Piece(strip, first, last, bool(in_node))
            first = last

    def _piece_at(self, spot: Spot) -> Piece:
        return next(p for p in self._pieces[spot.strip] if p.in_node and spot.column <= p.last)

    def _group(self) -> UnionFind:
        """Pieces that follow or overlap each other belong to one node."""
        groups = UnionFind()
        for one, other in self._overlaps:
            groups.union(self._piece_at(one), self._piece_at(other))
        for row, strip in zip(self._pieces, self._strips, strict=True):
            for following, _ in (each for lane in strip.successors for each in lane):
                groups.union(row[-1], self._pieces[following][0])
        return groups

    def _ends(self, road: Piece) -> tuple[object, object]:
        """The nodes before and after a road. A dead end is a node of its own."""
        row = [(road, "start"), *self._pieces[road.strip], (road, "end")]
        at = row.index(road)
        return self._groups[row[at - 1]], self._groups[row[at + 1]]

    def _line(self, piece: Piece) -> Points:
        return self._strips[piece.strip].points[:, piece.first : piece.last + 1]

    def _mend(self) -> bool:
        """Take scraps of road into their nodes, and give each loop a second node."""
        changed = False
        for road in (piece for row in self._pieces for piece in row if not piece.in_node):
            (source, target), inside = self._ends(road), self._inside[road.strip]
            size = min(map(length, self._line(road)))
            if size < (WIDEST_NODE if source == target else SHORTEST_ROAD):
                inside[road.first : road.last] = changed = True
            elif source == target:
                inside[(road.first + road.last) // 2] = changed = True
        return changed

    def _road(self, piece: Piece) -> Road:
        strip, columns = self._strips[piece.strip], slice(piece.first, piece.last + 1)
        widths = np.median(strip.widths[:, columns], axis=1).tolist()
        return Road(self._line(piece), widths, strip.sources[columns])

    def _paths(self) -> Iterator[Path]:
        """The shortest from each lane that enters a node to each that it can leave by."""
        graph = nx.DiGraph()
        for row, strip in zip(self._pieces, self._strips, strict=True):
            for lane, onward in enumerate(strip.successors):
                for piece, following in zip(row, [*row[1:], None], strict=True):
                    nexts = [(self._pieces[n][0], to) for n, to in onward]
                    start = (piece, lane) if piece.in_node else (piece, lane, "end")
                    graph.add_node(start)
                    for each in [(following, lane)] if following else nexts:
                        graph.add_edge(start, each, weight=length(self._line(piece)[lane]))
        for piece, road in self._roads.items():
            for lane in range(len(road.lanes)):
                ways = nx.single_source_dijkstra_path(graph, (piece, lane, "end")).values()
                for way in sorted(way for way in ways if len(way) > 1 and not way[-1][0].in_node):
                    target, to_lane = way[-1]
                    yield self._path(road, lane, self._roads[target], to_lane, way[1:-1])

    def _path(
        self, source: Road, lane: int, target: Road, to_lane: int, way: list[tuple[Piece, int]]
    ) -> Path:
        spots = [Spot(p.strip, on, c) for p, on in way for c in range(p.first, p.last + 1)]
        lines = [self._line(piece)[on][1 if n else 0 :] for n, (piece, on) in enumerate(way)]
        lanelets = [self._strips[s.strip].sources[s.column][s.lane] for s in spots]
        return Path(source, lane, target, to_lane, np.concatenate(lines), lanelets, set(spots))

    def _find_foes(self, paths: list[Path]) -> None:
        """Those that touch, unless they come from one lane: there, each follows the one ahead."""
        users: dict[Spot, list[int]] = {}
        for number, path in enumerate(paths):
            for spot in path.spots:
                users.setdefault(spot, []).append(number)
        pairs: dict[tuple[int, int], bool] = {}  # whether they cross
        for one, other in (*self._overlaps, *((spot, spot) for spot in users)):
            crosses = abs(phase(self._heading(one) / self._heading(other))) > CROSSING
            for a, b in product(users.get(one, ()), users.get(other, ())):
                pairs[a, b] = pairs[b, a] = crosses or pairs.get((a, b), False)
        for (a, b), crosses in sorted(pairs.items()):
            if (paths[a].source, paths[a].from_lane) != (paths[b].source, paths[b].from_lane):
                paths[a].foes.append(paths[b])
                paths[a].crossed |= crosses

    def _heading(self, spot: Spot) -> complex:
        line, column = self._strips[spot.strip].points[spot.lane], max(spot.column, 1)
        return complex(line[column] - line[column - 1]) or 1

    def _name(self, paths: list[Path]) -> dict[str, Node]:
        """J1, J2 and so on from the top of the map, and E1, E2 for the ends of roads."""
        ends = {road: self._ends(piece) for piece, road in self._roads.items()}
        tips: dict[object, list[complex]] = {}
        for road, (source, target) in ends.items():
            tips.setdefault(source, []).append(road.lanes[:, 0].mean())
            tips.setdefault(target, []).append(road.lanes[:, -1].mean())
        found = {key: Node(complex(np.mean(each)), []) for key, each in tips.items()}
        for path in paths:
            found[ends[path.source][1]].paths.append(path)
        numbers, names = {"J": count(1), "E": count(1)}, {}
        for key in sorted(
            found, key=lambda k: (-round(found[k].position.imag), found[k].position.real)
        ):
            letter = "J" if found[key].paths else "E"
            names[key] = f"{letter}{next(numbers[letter])}"
        taken: list[str] = []
        for road, (source, target) in ends.items():
            road.source, road.target = names[source], names[target]
            taken.append(name := f"{road.source}-{road.target}")
            road.name = name if taken.count(name) == 1 else f"{name}.{taken.count(name)}"
        return {name: found[key] for key, name in names.items()}
