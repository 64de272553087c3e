"""A robot's closed route as a line on the network. A place is m from the start of the lap."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import atan2, cos, dist, hypot, inf, sin
from typing import NamedTuple

from hier_common.roadmap import RoadMap
from hier_common.testbed import Pose

ALIGNED = 0.5  # the least cosine between a robot's heading and its lane's


class Piece(NamedTuple):
    """A straight part of the line."""

    place: float
    span: float  # in places, which SUMO may count a little differently from the drawing
    x: float
    y: float
    heading: float
    length: float


class Match(NamedTuple):
    """The nearest point of the line."""

    place: float
    offset: float  # to the left of it; infinite if no piece points the robot's way


class Lap:
    """The centre line of the lanes, at full scale."""

    def __init__(self, lanes: Sequence[str], roadmap: RoadMap) -> None:
        self._lanes, self.length = lanes, 0.0
        self._lane_starts: list[float] = []
        self._pieces: list[Piece] = []
        for lane in map(roadmap.lanes.__getitem__, lanes):
            self._lane_starts.append(place := self.length)
            parts = [(a, b, dist(a, b)) for a, b in pairwise(lane.shape) if a != b]
            drawn = sum(length for *_, length in parts)
            for (x, y), (to_x, to_y), length in parts:
                span = length * lane.length / drawn
                self._pieces.append(Piece(place, span, x, y, atan2(to_y - y, to_x - x), length))
                place += span
            self.length += lane.length
        self._starts = [piece.place for piece in self._pieces]

    def pose(self, place: float) -> Pose:
        """The line's point and direction."""
        piece = self._pieces[self._index(place)]
        along = min((place % self.length - piece.place) / piece.span, 1.0) * piece.length
        heading = piece.heading
        return piece.x + along * cos(heading), piece.y + along * sin(heading), heading

    def lane(self, place: float) -> tuple[str, float]:
        """The lane, and the position along it."""
        place %= self.length
        index = bisect_right(self._lane_starts, place) - 1
        return self._lanes[index], place - self._lane_starts[index]

    def ahead(self, place: float, of: float) -> float:
        """How far one place is ahead of another, the shorter way round."""
        return (place - of + self.length / 2) % self.length - self.length / 2

    def match(self, pose: Pose, near: float = 0.0, reach: float = inf) -> Match:
        """Match a pose within `reach` of a place. Heading tells apart a lap's own crossings."""
        best = Match(near, inf)
        for piece in self._around(near, reach):
            if cos(pose[2] - piece.heading) < ALIGNED:
                continue
            x, y, c, s = (
                pose[0] - piece.x,
                pose[1] - piece.y,
                cos(piece.heading),
                sin(piece.heading),
            )
            along, left = c * x + s * y, c * y - s * x
            within = min(max(along, 0.0), piece.length)
            distance = hypot(along - within, left)
            if distance < abs(best.offset):
                place = piece.place + within / piece.length * piece.span
                best = Match(place, distance if left >= 0 else -distance)
        return best

    def _index(self, place: float) -> int:
        return max(bisect_right(self._starts, place % self.length) - 1, 0)

    def _around(self, place: float, reach: float) -> Iterator[Piece]:
        if 2 * reach >= self.length:
            yield from self._pieces
            return
        first, last = self._index(place - reach), self._index(place + reach)
        if first <= last:
            yield from self._pieces[first : last + 1]
        else:
            yield from self._pieces[first:] + self._pieces[: last + 1]


def advanced(pose: Pose, distance: float, curvature: float = 0.0) -> Pose:
    """The pose after a short way along an arc."""
    turn = distance * curvature
    middle = pose[2] + turn / 2
    return pose[0] + distance * cos(middle), pose[1] + distance * sin(middle), pose[2] + turn
