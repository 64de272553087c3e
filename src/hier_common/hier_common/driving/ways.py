"""Ways for one kind of robot along the lanes of a network, at full scale.

A way is a list of lanes, those inside nodes included. Two lanes of one road in a row are a change.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from heapq import heappop, heappush
from itertools import pairwise
from math import dist, inf, pi, sqrt

from hier_common.driving.line import Leg, Line
from hier_common.errors import InputError
from hier_common.roadmap import Link, RoadMap
from hier_common.settings.validation import quoted, suggestion
from hier_common.testbed import Binding, Frame, Model, Pose

STEERING_SHARE = 0.6  # of its tightest turn, that a change of lane may take: roads bend too
LEAST_CHANGE = 2.0  # body lengths
START_ROOM = 1.5  # m, in which a robot may come to a stand and still begin a change
CHANGE_COST = 15.0  # m of way that are worth driving to save a change
UNFIT_COST = 1e6  # m; a way that the robot cannot drive is found only if there is no other
CHORD = 0.75  # body lengths each way, over which a bend is measured: a short kink can be cut
SHRUNK = 0.9  # a lane may be drawn this much shorter than SUMO counts it

State = tuple[str, bool, int]  # a lane, whether a change may begin on it, and the places passed


class Ways:
    """A *place* is a collection of lanes, any of which will do."""

    def __init__(self, roadmap: RoadMap, model: Model, scale: float, frame: Frame) -> None:
        self._roadmap, self._model, self._scale, self._frame = roadmap, model, scale, frame
        self._leaving: dict[str, list[Link]] = {}
        self._inside: dict[str, Link] = {}
        for link in roadmap.links:
            if not any(roadmap.lanes[lane].use for lane in (link.source, *link.via, link.target)):
                self._leaving.setdefault(link.source, []).append(link)
                self._inside |= dict.fromkeys(link.via, link)
        self._is_unfit = cache(lambda link: bool(self.unfit([link.source, *link.via, link.target])))

    def edge(self, lane: str) -> str:
        """The road of a lane; empty inside a node."""
        return "" if lane.startswith(":") else self._roadmap.lanes[lane].edge

    def is_change(self, lane: str, following: str) -> bool:
        """Whether one lane lies beside the other."""
        return lane != following and self.edge(lane) == self.edge(following) != ""

    def roads(self, way: Sequence[str]) -> list[str]:
        """Each as often as it is entered."""
        entered = [b for a, b in pairwise([":", *way]) if not self.is_change(a, b)]
        return list(filter(None, map(self.edge, entered)))

    def place(self, name: str, arriving: bool = False) -> list[str]:
        """A lane, the lanes of a road, or those that leave a node, or else arrive at it."""
        edges = self._roadmap.edges
        lanes = [lane for edge in edges.values() for lane in edge.lanes]
        if name in self._roadmap.nodes:
            ends = ((edge.target if arriving else edge.source, edge) for edge in edges.values())
            return [lane for end, edge in ends if end == name for lane in edge.lanes]
        if name in edges or name in lanes:
            return list(edges[name].lanes) if name in edges else [name]
        hint = suggestion(name, [*self._roadmap.nodes, *edges, *lanes])
        raise InputError(f"unknown node, road or lane {quoted(name)}{hint}")

    def onto_a_road(self, lane: str) -> list[str]:
        """A lane, and where it lies inside a node, those that must follow."""
        link = self._inside.get(lane)
        return [*link.via[link.via.index(lane) :], link.target] if link else [lane]

    def road_before(self, lane: str) -> str:
        """The road of a lane, or that from which it crosses a node."""
        return self.edge(self._inside[lane].source if lane in self._inside else lane)

    def change_length(self, lane: str) -> float:
        """The shortest for one change on a road. Half a cosine wave bends by π² w / 2 l²."""
        width, curvature = self._roadmap.lanes[lane].width, self._model.max_curvature / self._scale
        steerable = pi * sqrt(width / (2 * STEERING_SHARE * curvature))
        return max(steerable, LEAST_CHANGE * self._model.length * self._scale)

    def find(
        self, start: str, places: Sequence[Collection[str]], position: float = 0.0
    ) -> tuple[float, list[str]]:
        """The cost and the lanes of the shortest way through the places; no lanes if it has none.

        The robot's front is at `position` on `start`, and `start` itself may be the first place.
        """
        first: State = (start, True, _passed(start, places, 0))
        heap: list[tuple[float, State, tuple[str, ...]]] = [(0.0, first, (start,))]
        done = set()
        while heap:
            cost, state, way = heappop(heap)
            if state[2] == len(places):
                return cost, list(way)
            if (key := (state, len(way) == 1)) not in done:
                done.add(key)
                for more, lanes in self._moves(state, position if len(way) == 1 else 0.0):
                    onward = lanes[-1], not self.is_change(state[0], lanes[0])
                    passed = _passed(lanes[-1], places, state[2])
                    heappush(heap, (cost + more, (*onward, passed), way + lanes))
        return inf, []

    def lap(self, places: Sequence[Collection[str]]) -> list[str]:
        """The shortest closed way through them, from the first; empty if there is none."""
        laps = []
        for start in places[0]:
            others = [*places[1:], self._leading_to(start), [start]]
            laps.append(self.find(start, others))
        return min(laps, default=(inf, []))[1][:-1]

    def unfit(self, way: Sequence[str]) -> str:
        """Why the robot cannot drive a way, and where; empty if it can."""
        model, scale, lanes = self._model, self._scale, self._roadmap.lanes
        for name in way:
            lane = lanes[name]
            if model.width * scale > lane.width:
                room = f"{name}, a lane of {lane.width / scale:.3g} m"
                return f"a robot {model.width:g} m wide does not fit {room}; check scale"
            drawn = sum(dist(*pair) for pair in pairwise(lane.shape))
            if self.edge(name) and drawn < SHRUNK * lane.length - 0.2:
                return f"{name} is {lane.length:g} m long but drawn {drawn:.1f} m"
        cuts = [n + 1 for n, pair in enumerate(pairwise(way)) if self.is_change(*pair)]
        for begin, end in pairwise([0, *cuts, len(way)]):
            line = Line([Leg(lane) for lane in way[begin:end]], self._roadmap)
            radius, place = line.tightest(CHORD * model.length * scale)
            if radius < scale / model.max_curvature:
                return (
                    f"it turns no tighter than a radius of {1 / model.max_curvature:.3g} m, and "
                    f"needs {radius / scale:.3g} m {self._where(line, place)}"
                )
        return ""

    def _where(self, line: Line, place: float) -> str:
        lane, (x, y, _) = line.lane(place)[0], self._frame.to_lab(line.pose(place), self._scale)
        words = f"on {lane}"
        if link := self._inside.get(lane):
            node = self._roadmap.edges[self.edge(link.source)].target
            words = f"in {node}, from {link.source} to {link.target}"
        return f"{words}, at ({x:.2f}, {y:.2f}) on the floor"

    def _leading_to(self, lane: str) -> list[str]:
        return [name for name, links in self._leaving.items() for k in links if k.target == lane]

    def _moves(self, state: State, position: float) -> Iterator[tuple[float, tuple[str, ...]]]:
        name, lanes = state[0], self._roadmap.lanes
        for link in self._leaving.get(name, ()):
            length = sum(lanes[each].length for each in (*link.via, link.target))
            yield length + UNFIT_COST * self._is_unfit(link), (*link.via, link.target)
        if not state[1]:
            return
        beside = self._roadmap.edges[lanes[name].edge].lanes
        room = lanes[name].length - max(position, self._model.length * self._scale)
        most, own = int(room / (self.change_length(name) + START_ROOM)), beside.index(name)
        for side in (beside[own + 1 :], beside[:own][::-1]):
            for count in range(1, min(most, len(side)) + 1):
                yield CHANGE_COST * count, side[:count]


def lap_line(lanes: Sequence[str], roadmap: RoadMap) -> Line:
    """A way's line, without its changes: each road is drawn in the lane by which it is entered."""
    edges = [roadmap.lanes[lane].edge for lane in lanes]
    return Line([Leg(n) for k, n in enumerate(lanes) if not k or edges[k - 1] != edges[k]], roadmap)


def start_of(robot: Binding, roadmap: RoadMap, scale: float) -> Pose:
    """Where the centre of a stand-in is put down."""
    assert robot.stand_in
    line = lap_line([robot.stand_in.road] if robot.stand_in.road else robot.lanes, roadmap)
    return line.pose(robot.stand_in.start * scale % line.end)


def _passed(lane: str, places: Sequence[Collection[str]], passed: int) -> int:
    while passed < len(places) and lane in places[passed]:
        passed += 1
    return passed
