"""The centre lines of the lanes into and out of a junction, as a MAP draws them.

SUMO cuts a road wherever anything changes, so the lane at a stop line may be 20 cm long. A line
therefore runs on through the lanes that continue it.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import atan2, cos, dist, pi, radians, remainder, sin
from typing import NamedTuple

from scipy.spatial import KDTree

from hier_common.roadmap import Lane, Point, RoadMap

INGRESS_REACH, EGRESS_REACH = 200.0, 50.0  # m
TOUCHING = 0.05  # m between the ends of two lanes that join
STRAIGHT_ON = radians(40)  # the sharpest turn by which a lane continues across a node
TOLERANCE = 0.1  # m that a line may stray from the lane, to save nodes
LOOSER = (0.2, 0.4, 0.7)  # m more, where a line has too many
SHORTEST = 1.0  # m


class Node(NamedTuple):
    """A point of a line, with the width and the speed limit from there on."""

    point: Point
    width: float
    speed: float


def length_of(points: Sequence[Point]) -> float:
    """The length of a line."""
    return sum(dist(a, b) for a, b in pairwise(points))


def first_heading(points: Sequence[Point]) -> float | None:
    """The direction in which a line sets off; None where it is too short to tell."""
    for x, y in points[1:]:
        if dist(points[0], (x, y)) >= SHORTEST / 2:
            return atan2(y - points[0][1], x - points[0][0])
    return None


def turn_between(before: float, after: float) -> float:
    """The change of heading, from -pi to pi; positive to the left."""
    return remainder(after - before, 2 * pi)


def stub(start: Node, heading: float) -> list[Node]:
    """The shortest line that is drawn."""
    x, y = start.point
    return [start, start._replace(point=(x + SHORTEST * cos(heading), y + SHORTEST * sin(heading)))]


def with_fewer_nodes(nodes: list[Node], most: int) -> list[Node]:
    """The closest line that has no more than so many; the line itself if none is close enough."""
    lines = (_simplified(nodes, tolerance) for tolerance in LOOSER)
    return next((line for line in lines if len(line) <= most), nodes)


class CentreLines:
    """Every line begins at the junction, whichever way its traffic goes."""

    def __init__(self, roadmap: RoadMap) -> None:
        self._lanes, self._roads = roadmap.lanes, roadmap.edges
        signalled = {name for j in roadmap.junctions for m in j.movements for name in m.via}
        self._stop_lanes = {z.id for j in roadmap.junctions for z in j.lanes[: j.stop_lanes]}
        self._open = [name for name in roadmap.lanes if name not in signalled]
        self._starts, self._ends = (
            KDTree([roadmap.lanes[name].shape[end] for name in self._open]) for end in (0, -1)
        )

    def ingress(self, name: str) -> list[Node]:
        """From the stop line back, as far as the signal before or the end of the road."""
        return _simplified(_cut(self._follow(name, backwards=True), INGRESS_REACH))

    def egress(self, name: str) -> list[Node]:
        """From the junction onward."""
        return _simplified(_cut(self._follow(name, backwards=False), EGRESS_REACH))

    def crossing(self, name: str) -> list[Node]:
        """From kerb to kerb."""
        lane = self._lanes[name]
        return _simplified([Node(point, lane.width, lane.speed) for point in lane.shape])

    def _follow(self, name: str, backwards: bool) -> Iterator[Node]:
        seen: set[str] = set()
        points: list[Point] = []
        road = self._lanes[name]
        following: str | None = name
        while following:
            seen.add(following)
            lane = self._lanes[following]
            if lane.edge in self._roads:  # a lane inside a node has no limit of its own
                road = lane
            for point in _shape(lane, backwards):
                points.append(point)
                yield Node(point, road.width, road.speed)
            if not backwards and following in self._stop_lanes:
                return
            following = self._straight_on(points, backwards, seen)

    def _straight_on(self, points: list[Point], backwards: bool, seen: set[str]) -> str | None:
        """The lane that joins the end of a line with the least turn, if any is straight enough."""
        behind = first_heading(points[::-1])
        turns = {}
        tree = self._ends if backwards else self._starts
        for found in sorted(tree.query_ball_point(points[-1], TOUCHING)):
            name = self._open[found]
            if name in seen or (backwards and name in self._stop_lanes):
                continue
            lane = self._lanes[name]
            shape = _shape(lane, backwards)
            if lane.edge in self._roads:  # only where it begins says whether it goes straight on
                onward = first_heading(shape)
            else:
                back = first_heading(shape[::-1])
                onward = None if back is None else back + pi
            if behind is None or onward is None:
                turns[name] = 0.0
            else:
                turns[name] = abs(turn_between(behind + pi, onward))
        best = min(turns, key=turns.__getitem__, default=None)
        return best if best and turns[best] <= STRAIGHT_ON else None


def _shape(lane: Lane, backwards: bool) -> Sequence[Point]:
    return lane.shape[::-1] if backwards else lane.shape


def _cut(nodes: Iterator[Node], reach: float) -> list[Node]:
    """The first `reach` metres."""
    line = [next(nodes)]
    for node in nodes:
        (x, y), step = line[-1].point, dist(line[-1].point, node.point)
        if step >= reach:
            share = reach / step
            end = x + share * (node.point[0] - x), y + share * (node.point[1] - y)
            return [*line, line[-1]._replace(point=end)]
        reach -= step
        line.append(node)
    return line


def _simplified(nodes: list[Node], tolerance: float = TOLERANCE) -> list[Node]:
    """The nodes that the shape needs, and those at which the width or the limit changes."""
    line = nodes[:1]
    for node in nodes[1:]:
        if dist(node.point, line[-1].point) > TOUCHING:
            line.append(node)
        else:
            line[-1] = node._replace(point=line[-1].point)
    kept = {0, len(line) - 1}
    kept.update(
        index
        for index, (before, node) in enumerate(pairwise(line), 1)
        if (node.width, node.speed) != (before.width, before.speed)
    )
    spans = list(pairwise(sorted(kept)))
    while spans:  # the method of Douglas and Peucker
        first, last = spans.pop()
        ends = line[first].point, line[last].point
        strays = [(_distance_from(line[i].point, *ends), i) for i in range(first + 1, last)]
        distance, index = max(strays, default=(0.0, first))
        if distance > tolerance:
            kept.add(index)
            spans += [(first, index), (index, last)]
    return [line[index] for index in sorted(kept)]


def _distance_from(point: Point, start: Point, end: Point) -> float:
    """From a point to the nearest point of a segment."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    along = (point[0] - start[0]) * dx + (point[1] - start[1]) * dy
    share = min(1.0, max(0.0, along / (dx * dx + dy * dy or 1.0)))
    return dist(point, (start[0] + share * dx, start[1] + share * dy))
