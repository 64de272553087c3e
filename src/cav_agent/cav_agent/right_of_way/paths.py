"""Paths across nodes, and where the bodies of two vehicles on them would touch."""

from dataclasses import dataclass
from functools import lru_cache
from math import ceil, inf
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hier_common.messages.fleet import RoadUser
from hier_common.roadmap import RoadMap

GRAIN = 0.4  # m between the places at which two bodies are compared
SIDE_ROOM = 0.12  # m, added to each side of a body
END_ROOM = 0.3  # m, added to each end; with both, no contact falls between two places
FINE = 0.05  # m between the places, and added to each side, where a first contact is sought
OFFSET_GRAIN = 0.4  # m
MOST_OFFSET = 0.9  # m that a vehicle moves over in a wide lane
BEYOND = 50.0  # m for which a path is continued straight, for a body that is longer than a lane

Array = NDArray[np.float64]


class Size(NamedTuple):
    """Of a body, in m."""

    length: float
    width: float
    offset: float = 0.0  # to the left of the centre line


class Bodies(NamedTuple):
    """A rectangle for every GRAIN that a vehicle's front moves on from its line."""

    centres: Array
    headings: Array  # unit vectors
    half_length: float
    half_width: float


class Path:
    """The lanes that Passage.msg names. A place is m past the end of the first."""

    def __init__(self, name: str, roadmap: RoadMap) -> None:
        names = name.split()
        lanes = [roadmap.lanes[lane] for lane in names]
        self.name, self.source, self.target = name, names[0], names[-1]
        via = lanes[1:-1] if len(lanes) > 1 else lanes  # a crossing is a path of one lane
        self.length = sum(lane.length for lane in via)
        self.speed = min(lane.speed for lane in via or lanes)
        self.width = min(lane.width for lane in via or lanes)
        self.approach_speed = lanes[0].speed
        # Where the road is marked for a turning vehicle to wait inside the node; 0 if it is not.
        self.pocket = via[0].length if len(via) > 1 else 0.0
        start, places, points = -lanes[0].length if len(lanes) > 1 else 0.0, [], []
        for lane in lanes:
            shape = np.array(lane.shape, dtype=float)[:, :2]
            along = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(shape, axis=0), axis=1)))
            places.append(start + along * lane.length / max(along[-1], 1e-9))
            points.append(shape)
            start += lane.length
        known, shape = np.concatenate(places), np.concatenate(points)
        before, after = _unit(shape[0] - shape[1]), _unit(shape[-1] - shape[-2])
        self._places = np.concatenate([[known[0] - BEYOND], known, [known[-1] + BEYOND]])
        self._points = np.vstack([shape[0] + BEYOND * before, shape, shape[-1] + BEYOND * after])

    def points(self, places: Array) -> Array:
        """On the centre line."""
        return np.stack([np.interp(places, self._places, xy) for xy in self._points.T], axis=1)

    def bodies(self, size: Size) -> Bodies:
        """Until its rear has left the node. Both bumpers are on the centre line."""
        fronts = np.arange(0.0, self.length + size.length + GRAIN, GRAIN)
        return self.bodies_at(fronts, size, END_ROOM, SIDE_ROOM)

    def bodies_at(self, fronts: Array, size: Size, end_room: float, side_room: float) -> Bodies:
        """With the front at each of some places."""
        front, rear = self.points(fronts), self.points(fronts - size.length)
        half = size.length / 2 + end_room, size.width / 2 + side_room
        headings = _unit(front - rear)
        return Bodies((front + rear) / 2 + size.offset * _left_of(headings), headings, *half)


@dataclass(frozen=True, slots=True)
class Conflict:
    """The places of two fronts between which their bodies can touch."""

    entry: float
    exit: float
    foe_entry: float
    foe_exit: float
    _first: list[float]  # for each place of the foe, the own places that touch it there
    _last: list[float]
    _first_from: list[float]  # the first that touches it there or farther on

    def behind(self, foe_place: float) -> float:
        """How far the own front may go while the foe is at a place, or anywhere after it."""
        index = max(int(foe_place / GRAIN), 0)
        return self._first_from[index] if index < len(self._first_from) else inf

    def blocked_at(self, place: float, foe_place: float) -> float:
        """Where a front that goes on from `place` meets a foe that stands still; inf if never."""
        index = round(foe_place / GRAIN)
        if 0 <= index < len(self._first) and place < self._last[index]:
            return self._first[index]
        return inf


class Paths:
    """Works geometry out once for all the CAVs in a process."""

    _shared: ClassVar["Paths | None"] = None

    def __init__(self, roadmap: RoadMap) -> None:
        self.roadmap = roadmap
        self._paths: dict[str, Path] = {}
        self._bodies: dict[tuple[str, Size], Bodies] = {}
        self._conflicts: dict[tuple[str, Size, str, Size], Conflict | None] = {}
        self._noses: dict[tuple[str, Size, str, Size], float] = {}
        self._touches = lru_cache(4096)(self._touching_places)
        self._offsets: dict[tuple[str, Size, str, Size, float], float | None] = {}

    @classmethod
    def of(cls, roadmap: RoadMap) -> "Paths":
        """Those of a road map."""
        if cls._shared is None or cls._shared.roadmap is not roadmap:
            cls._shared = cls(roadmap)
        return cls._shared

    def __getitem__(self, name: str) -> Path:
        if name not in self._paths:
            self._paths[name] = Path(name, self.roadmap)
        return self._paths[name]

    def bodies(self, name: str, size: Size) -> Bodies:
        """See `Path.bodies`."""
        if (name, size) not in self._bodies:
            self._bodies[name, size] = self[name].bodies(size)
        return self._bodies[name, size]

    def conflict(self, own: str, size: Size, foe: str, foe_size: Size) -> Conflict | None:
        """Between a vehicle on one path and a foe on another; None if they pass each other."""
        key = own, size, foe, foe_size
        if key not in self._conflicts:
            self._conflicts[key] = _conflict(self.bodies(own, size), self.bodies(foe, foe_size))
        return self._conflicts[key]

    def nose_room(self, name: str, size: Size, other: str, other_size: Size) -> float:
        """How far a vehicle can go and still be passed, however narrowly, on another path."""
        key = name, size, other, other_size
        if key not in self._noses:
            self._noses[key] = inf
            if conflict := self.conflict(*key):
                fronts = np.arange(conflict.entry - GRAIN, conflict.exit + GRAIN, FINE)
                passing = np.arange(conflict.foe_entry, conflict.foe_exit + GRAIN, GRAIN)
                touch = touching(
                    self[name].bodies_at(fronts, size, 0.0, 0.0),
                    self[other].bodies_at(passing, other_size, GRAIN / 2, FINE),
                )
                self._noses[key] = float(fronts[touch.any(axis=1)].min(initial=inf)) - FINE
        return self._noses[key]

    def first_contact(self, name: str, size: Size, place: float, other: RoadUser) -> float:
        """Where a front that goes on from `place` first touches a vehicle that stands still."""
        its_size = Size(other.length, other.width, round(other.offset, 2))
        size = size._replace(offset=round(size.offset, 2))
        first, last = self._touches(name, size, other.path, its_size, ceil(other.place / FINE))
        return first if place < last else inf

    def _touching_places(
        self, name: str, size: Size, other: str, its_size: Size, fine_place: int
    ) -> tuple[float, float]:
        standing = self[other].bodies_at(np.array([fine_place * FINE]), its_size, 0.0, 0.0)
        fronts = np.arange(0.0, self[name].length + size.length, 2 * FINE)
        places = fronts[touching(self[name].bodies_at(fronts, size, FINE, 0.01), standing)[:, 0]]
        return (float(places[0]) - FINE, float(places[-1])) if len(places) else (inf, -inf)

    def way_round(
        self, own: str, size: Size, foe: str, foe_size: Size, beyond: float = 0.0
    ) -> float | None:
        """How far to the left, within its lane, a vehicle must keep to pass a foe in its pocket.

        It is negative for the right, and None where the lane is too narrow for that. `beyond` is
        how far the foe has overrun its pocket.
        """
        beyond = ceil(beyond / FINE) * FINE
        key = own, size, foe, foe_size, beyond
        if key not in self._offsets:
            self._offsets[key] = _way_round(self[own], size, self[foe], foe_size, beyond)
        return self._offsets[key]


@lru_cache(4096)
def rounded_up(length: float, width: float, offset: float = 0.0) -> Size:
    """One of few sizes, so that a fleet in which each vehicle has its own shares the geometry."""
    centre = round(offset / OFFSET_GRAIN) * OFFSET_GRAIN
    width += OFFSET_GRAIN if abs(offset - centre) > FINE else 0.0
    return Size(-(-length // 0.5) * 0.5, -(-round(width * 100) // 10) / 10, centre)


def bare(length: float, width: float, offset: float) -> Size:
    """The size at which `Paths.conflict` leaves no room at the sides."""
    return Size(rounded_up(length, width).length, round(width - 2 * SIDE_ROOM, 1), round(offset, 1))


def touching(own: Bodies, foe: Bodies) -> NDArray[np.bool_]:
    """For every pair of places, whether no axis of either rectangle separates the two."""
    apart = foe.centres[None] - own.centres[:, None]
    (ux, uy), (vx, vy) = own.headings.T[:, :, None], foe.headings.T[:, None, :]
    cos, sin = np.abs(ux * vx + uy * vy), np.abs(ux * vy - uy * vx)
    found = np.ones(cos.shape, dtype=bool)
    for x, y, one, other in ((ux, uy, own, foe), (vx, vy, foe, own)):
        along = np.abs(apart[..., 0] * x + apart[..., 1] * y)
        across = np.abs(apart[..., 1] * x - apart[..., 0] * y)
        found &= along <= one.half_length + other.half_length * cos + other.half_width * sin
        found &= across <= one.half_width + other.half_length * sin + other.half_width * cos
    return found


def _conflict(own: Bodies, foe: Bodies) -> Conflict | None:
    touch = touching(own, foe)
    foe_places = np.flatnonzero(touch.any(axis=0)) * GRAIN
    if not len(foe_places):
        return None
    places = (np.arange(len(touch)) * GRAIN)[:, None]
    first = np.where(touch, places, inf).min(axis=0)
    last = np.where(touch, places, -inf).max(axis=0)
    return Conflict(
        float(first.min()),
        float(last.max()),
        float(foe_places[0]),
        float(foe_places[-1]),
        first.tolist(),
        last.tolist(),
        np.minimum.accumulate(first[::-1])[::-1].tolist(),
    )


def _way_round(own: Path, size: Size, foe: Path, foe_size: Size, beyond: float) -> float | None:
    waiting = foe.bodies_at(np.arange(foe.pocket + beyond, 0.0, -GRAIN), foe_size, 0.0, 0.0)
    fronts = np.arange(0.0, own.length + size.length, GRAIN)
    passing = own.bodies_at(fronts, size, GRAIN / 2, FINE)
    left = _left_of(passing.headings)

    def clear(offset: float) -> bool:
        moved = passing._replace(centres=passing.centres + offset * left)
        return not touching(moved, waiting).any()

    if clear(0.0):
        return 0.0
    most = min((own.width - size.width) / 2, MOST_OFFSET)
    for offset in np.arange(FINE, most + FINE / 2, FINE):
        for side in (-1.0, 1.0):
            if clear(side * offset):
                return side * float(min(offset + SIDE_ROOM, most))
    return None


def _left_of(headings: Array) -> Array:
    return np.asarray(headings[:, ::-1] * (-1.0, 1.0))


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-9))
