"""The line that a robot is to follow, at full scale. A place is m along it, as it is drawn."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from math import atan2, cos, dist, hypot, inf, pi, sin
from typing import NamedTuple

from hier_common.roadmap import Lane, Point, RoadMap
from hier_common.testbed import Pose

ALIGNED = 0.5  # the least cosine between a robot's heading and its lane's
CHANGE_STEPS = 16  # straight pieces in a change of lane


class Leg(NamedTuple):
    """A lane of a course. One that is reached from the lane beside it says where."""

    lane: str
    change_start: float = 0.0  # m along the lane
    change_length: float = 0.0  # 0 for a lane that is entered at its start


class Piece(NamedTuple):
    """A straight part of the line."""

    place: float
    x: float
    y: float
    heading: float
    length: float
    leg: int
    position: float  # on that leg's lane, whose length in SUMO may differ from its drawing
    span: float


class Match(NamedTuple):
    """The nearest point of the line."""

    place: float
    offset: float  # to the left of it; infinite if no piece points the robot's way


class Line:
    """The lanes' centre lines, with half a cosine wave for each change. It begins at `start`."""

    def __init__(self, legs: Sequence[Leg], roadmap: RoadMap, start: float = 0.0) -> None:
        self.legs, self.start, self.end = list(legs), start, start
        self.leg_starts: list[float] = []
        self.pieces: list[Piece] = []
        for number in range(len(legs)):
            self.leg_starts.append(self.end)
            for (first, a), (last, b) in pairwise(_points(legs, number, roadmap)):
                if length := dist(a, b):
                    heading = atan2(b[1] - a[1], b[0] - a[0])
                    piece = Piece(self.end, *a, heading, length, number, first, last - first)
                    self.pieces.append(piece)
                    self.end += length
        self._starts = [piece.place for piece in self.pieces]

    def pose(self, place: float) -> Pose:
        """The line's point and direction. Beyond its ends it goes straight on."""
        piece = self.piece(place)
        return advanced((piece.x, piece.y, piece.heading), place - piece.place)

    def piece(self, place: float) -> Piece:
        """The one at a place."""
        return self.pieces[self._index(place)]

    def lane(self, place: float) -> tuple[str, float]:
        """The lane, and the position along it."""
        piece = self.piece(place)
        share = min(max((place - piece.place) / piece.length, 0.0), 1.0)
        return self.legs[piece.leg].lane, piece.position + share * piece.span

    def match(self, pose: Pose, near: float = 0.0, reach: float = inf) -> Match:
        """Match a pose within `reach` of a place. Heading tells apart a line's own crossings."""
        best = Match(near, inf)
        for piece in self.pieces[self._index(near - reach) : self._index(near + reach) + 1]:
            if cos(pose[2] - piece.heading) < ALIGNED:
                continue
            x, y = pose[0] - piece.x, pose[1] - piece.y
            c, s = cos(piece.heading), sin(piece.heading)
            along, left = c * x + s * y, c * y - s * x
            within = min(max(along, 0.0), piece.length)
            distance = hypot(along - within, left)
            if distance < abs(best.offset):
                best = Match(piece.place + within, distance if left >= 0 else -distance)
        return best

    def tightest(self, chord: float) -> tuple[float, float]:
        """The least radius, and its place: of circles through three points a `chord` apart."""
        found, step = (inf, self.start), chord / 4
        for number in range(4, int((self.end - self.start) / step) - 3):
            place = self.start + number * step
            a, b, c = (complex(*self.pose(place + away)[:2]) for away in (-chord, 0, chord))
            if area := abs(((b - a).conjugate() * (c - a)).imag) / 2:
                found = min(found, (abs(b - a) * abs(c - b) * abs(c - a) / (4 * area), place))
        return found

    def _index(self, place: float) -> int:
        return max(bisect_right(self._starts, place) - 1, 0)


def advanced(pose: Pose, distance: float, curvature: float = 0.0) -> Pose:
    """The pose after a short way along an arc."""
    turn = distance * curvature
    middle = pose[2] + turn / 2
    return pose[0] + distance * cos(middle), pose[1] + distance * sin(middle), pose[2] + turn


def _points(legs: Sequence[Leg], number: int, roadmap: RoadMap) -> Iterator[tuple[float, Point]]:
    """A leg's points with their positions, up to where the next change begins."""
    leg, lane = legs[number], roadmap.lanes[legs[number].lane]
    changes = [each.change_start for each in legs[number + 1 : number + 2] if each.change_length]
    begin, end = leg.change_start + leg.change_length, min([lane.length, *changes])
    for step in range(CHANGE_STEPS if leg.change_length else 0):
        position = leg.change_start + leg.change_length * step / CHANGE_STEPS
        (x, y), (to_x, to_y) = (
            _at(each, position) for each in (roadmap.lanes[legs[number - 1].lane], lane)
        )
        share = (1 - cos(pi * step / CHANGE_STEPS)) / 2
        yield position, (x + (to_x - x) * share, y + (to_y - y) * share)
    yield begin, _at(lane, begin)
    corners = zip(_positions(lane), lane.shape, strict=True)
    yield from (
        (position, point) for position, point in corners if begin + 1e-6 < position < end - 1e-6
    )
    yield end, _at(lane, end)


def _positions(lane: Lane) -> list[float]:
    drawn = list(accumulate((dist(*pair) for pair in pairwise(lane.shape)), initial=0.0))
    return [along * lane.length / (drawn[-1] or 1.0) for along in drawn]


def _at(lane: Lane, position: float) -> Point:
    positions = _positions(lane)
    index = min(bisect_right(positions, position), len(positions) - 1)
    share = (position - positions[index - 1]) / (positions[index] - positions[index - 1] or 1.0)
    (x, y), (to_x, to_y) = lane.shape[index - 1 : index + 1]
    return x + (to_x - x) * share, y + (to_y - y) * share
