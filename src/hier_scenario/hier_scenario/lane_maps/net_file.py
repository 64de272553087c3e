"""Writes roads and nodes as a SUMO network. netconvert would redraw the lanes around each node."""

import xml.etree.ElementTree as ET
from collections.abc import Collection, Iterable
from math import sqrt

import numpy as np
from scipy.spatial import ConvexHull

from hier_scenario.lane_maps.cutting import Cutting, Node, Path, Road
from hier_scenario.lane_maps.lanelets import Lanelet, Points, length, resampled
from hier_scenario.lane_maps.right_of_way import direction, program, ranked
from hier_scenario.sumo.tools import add

TOLERANCE = 0.005  # m by which a line may move when points are dropped from it
SIDEWAYS = 5.5  # m/s² in a bend, as netconvert allows
CHORD = 2.0  # m over which a bend is measured


class NetFile:
    """`root` is the result. `speed` holds where the map gives no limit."""

    def __init__(
        self, cutting: Cutting, signals: Collection[str], speed: float, left_hand: bool
    ) -> None:
        self._speed, self._left_hand = speed, left_hand
        self._parts: dict[str, list[ET.Element]] = {}  # SUMO wants them in this order
        for tag in ("edge", "tlLogic", "junction", "connection"):
            self._parts[tag] = []
        for name, node in cutting.nodes.items():
            entering = [road for road in cutting.roads if road.target == name]
            self._node(name, node, entering, name in signals)
        for road in cutting.roads:
            self._road(road)
        every = np.concatenate([road.lanes.ravel() for road in cutting.roads])
        box = f"{every.real.min():.2f},{every.imag.min():.2f},"
        box += f"{every.real.max():.2f},{every.imag.max():.2f}"
        self.root = ET.Element(
            "net", {"version": "1.20"} | ({"lefthand": "true"} if left_hand else {})
        )
        place = {"convBoundary": box, "origBoundary": box, "projParameter": "!"}
        add(self.root, "location", {"netOffset": "0,0", **place})
        self.root.extend(element for part in self._parts.values() for element in part)

    def _add(self, tag: str, attributes: dict[str, object]) -> ET.Element:
        self._parts[tag].append(element := add(ET.Element("net"), tag, attributes))
        return element

    def _index(self, road: Road, lane: int) -> int:
        """SUMO counts lanes from the kerb."""
        return len(road.lanes) - 1 - lane if self._left_hand else lane

    def _limit(self, lanelets: Iterable[Lanelet], line: Points) -> float:
        """The map's lowest, and no more than its tightest bend allows."""
        limit = min(lanelet.speed or self._speed for lanelet in lanelets)
        steps = np.diff(resampled(line, max(round(length(line) / CHORD), 1) + 1))
        bends = np.abs(np.diff(np.unwrap(np.angle(steps)))) / np.abs(steps[1:])
        return round(min(limit, sqrt(SIDEWAYS / max(bends.max(initial=0), 1e-9))), 2)

    def _road(self, road: Road) -> None:
        """SUMO's lanes share one length. The shortest makes no gap seem longer than it is."""
        edge = self._add("edge", {"id": road.name, "from": road.source, "to": road.target})
        size = min(map(length, road.lanes))
        for lane in sorted(range(len(road.lanes)), key=lambda lane: self._index(road, lane)):
            line, index = road.lanes[lane], self._index(road, lane)
            speed = self._limit((section[lane] for section in road.sources), line)
            _add_lane(edge, index, line, size, road.widths[lane], speed)

    def _node(self, name: str, node: Node, entering: list[Road], signalled: bool) -> None:
        """SUMO numbers a node's links by their lanes, in the order of `incLanes`."""
        paths = sorted(
            node.paths, key=lambda p: (entering.index(p.source), self._index(p.source, p.from_lane))
        )
        order = ranked(paths, self._left_hand)
        gives_way = {p: [foe for foe in p.foes if order.index(foe) < order.index(p)] for p in paths}
        speeds = {path: self._limit(path.sources, path.line) for path in paths}
        kind = "traffic_light" if signalled else "priority" if paths else "dead_end"
        lanes = (f"{road.name}_{lane}" for road in entering for lane in range(len(road.lanes)))
        attributes: dict[str, object] = {
            "id": name,
            "type": kind,
            "x": round(node.position.real, 2),
            "y": round(node.position.imag, 2),
            "incLanes": " ".join(lanes),
            "intLanes": " ".join(f":{name}_{number}_0" for number in range(len(paths))),
            "shape": _text(_outline(node)),
        }
        junction = self._add("junction", attributes)
        for number, path in enumerate(paths):
            response, foes = (
                "".join("01"[each in some] for each in reversed(paths))
                for some in (gives_way[path], path.foes)
            )
            add(
                junction,
                "request",
                {"index": number, "response": response, "foes": foes, "cont": 0},
            )
            state = ("Oo" if signalled else "Mm")[bool(gives_way[path])]
            signal = {"tl": name, "linkIndex": number} if signalled else {}
            self._link(f":{name}_{number}", path, speeds[path], {**signal, "state": state})
        if signalled:
            logic = self._add(
                "tlLogic", {"id": name, "type": "static", "programID": 0, "offset": 0}
            )
            for duration, state in program(paths, gives_way, speeds):
                add(logic, "phase", {"duration": duration, "state": state})

    def _link(self, name: str, path: Path, speed: float, rule: dict[str, object]) -> None:
        edge = self._add("edge", {"id": name, "function": "internal"})
        _add_lane(edge, 0, path.line, length(path.line), path.source.widths[path.from_lane], speed)
        to = {"to": path.target.name, "toLane": self._index(path.target, path.to_lane)}
        to["dir"] = direction(path)
        # A ramp's junction is most of its road. With nobody allowed to queue there, loops lock up.
        queueing = {} if path.crossed else {"keepClear": 0}
        start = {"from": path.source.name, "fromLane": self._index(path.source, path.from_lane)}
        self._add("connection", {**start, **to, "via": f"{name}_0", **rule, **queueing})
        self._add("connection", {"from": name, "fromLane": 0, **to, "state": "M"})


def _add_lane(
    edge: ET.Element, index: int, line: Points, size: float, width: float, speed: float
) -> None:
    name = f"{edge.attrib['id']}_{index}"
    sizes = {"length": round(max(size, 0.1), 3), "width": round(width, 3)}
    shape = _text(line[_needed(line, 0, len(line) - 1)])
    add(edge, "lane", {"id": name, "index": index, "speed": speed, **sizes, "shape": shape})


def _needed(line: Points, first: int, last: int) -> list[int]:
    """The points that give a line its shape, by Douglas and Peucker's method."""
    kept, spans = {first, last}, [(first, last)]
    while spans:
        first, last = spans.pop()
        chord, offsets = line[last] - line[first], line[first:last] - line[first]
        errors = np.abs((offsets / chord).imag) * abs(chord) if chord else np.abs(offsets)
        if errors.max() > TOLERANCE:
            kept.add(worst := first + int(errors.argmax()))
            spans += [(first, worst), (worst, last)]
    return sorted(kept)


def _outline(node: Node) -> Points:
    sides = [node.position + 0.1 * np.array([1, 1j, -1, -1j])] if not node.paths else []
    for path in node.paths:
        aside = 1j * np.exp(1j * np.angle(np.gradient(path.line)))
        half = aside * path.source.widths[path.from_lane] / 2
        sides += [path.line + half, path.line - half]
    every = np.concatenate(sides)
    return np.asarray(every[ConvexHull(np.column_stack([every.real, every.imag])).vertices])


def _text(line: Points) -> str:
    return " ".join(f"{point.real:.3f},{point.imag:.3f}" for point in line)
