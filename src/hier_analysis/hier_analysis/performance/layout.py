"""A junction as an engineer names it: approaches by compass direction, movements by their turn."""

from dataclasses import dataclass
from math import atan2, degrees
from typing import NamedTuple

from hier_common.roadmap import Junction, Movement, Point, RoadMap

COMPASS = ("east", "northeast", "north", "northwest", "west", "southwest", "south", "southeast")
TURNS = {"t": "U-turn", "l": "left", "L": "slight left", "s": "through"}  # by SUMO's letter
TURNS |= {"R": "slight right", "r": "right"}


class StopLane(NamedTuple):
    """A lane that ends at a stop line."""

    junction: int
    lane: int  # in `Junction.lanes`


@dataclass(frozen=True)
class Turn:
    """All the lane-to-lane movements from one approach to one exit."""

    name: str  # such as `left`
    exit: str  # the edge
    movements: tuple[Movement, ...]


@dataclass(frozen=True)
class Approach:
    """One road into a junction. The network's y axis is taken to point north."""

    junction: int
    edge: str
    direction: str  # of travel, such as `northbound`
    street: str
    turns: tuple[Turn, ...]  # from left to right

    @property
    def stop_lanes(self) -> set[StopLane]:
        """Its lanes at the stop line."""
        return {StopLane(self.junction, m.lane) for turn in self.turns for m in turn.movements}


def approaches_of(roadmap: RoadMap, index: int) -> list[Approach]:
    """Clockwise, from the one that comes from the north."""
    junction = roadmap.junctions[index]
    roads: dict[str, dict[str, list[Movement]]] = {}
    for movement in junction.movements:
        edge = roadmap.lanes[junction.lanes[movement.lane].id].edge
        roads.setdefault(edge, {}).setdefault(junction.exits[movement.exit].edges[0], []).append(
            movement
        )
    headings = {
        edge: _heading_in(roadmap, junction, next(iter(exits.values()))[0])
        for edge, exits in roads.items()
    }
    directions = _directions(headings)
    approaches = []
    for edge in sorted(roads, key=lambda edge: (315 - headings[edge]) % 360):
        turns = [
            Turn(_turn_name(roadmap, ways[0], headings[edge]), exit_edge, tuple(ways))
            for exit_edge, ways in roads[edge].items()
        ]
        turns.sort(key=lambda turn: list(TURNS.values()).index(turn.name))
        street = roadmap.edges[edge].name if edge in roadmap.edges else ""
        approaches.append(Approach(index, edge, directions[edge], street, tuple(turns)))
    return approaches


def _directions(headings: dict[str, float]) -> dict[str, str]:
    """Four points of the compass, and eight for the roads that four cannot tell apart."""
    coarse = {edge: COMPASS[2 * (round(angle / 90) % 4)] for edge, angle in headings.items()}
    names = list(coarse.values())
    return {
        edge: (name if names.count(name) == 1 else COMPASS[round(headings[edge] / 45) % 8])
        + "bound"
        for edge, name in coarse.items()
    }


def _turn_name(roadmap: RoadMap, movement: Movement, heading: float) -> str:
    """SUMO's word for it; by the angle, in a road map that lacks those."""
    if movement.direction.replace("T", "t") in TURNS:
        return TURNS[movement.direction.replace("T", "t")]
    shape = roadmap.lanes[movement.to_lane].shape
    angle = (_heading(shape[0], shape[1]) - heading + 180) % 360 - 180
    if abs(angle) > 160:
        return TURNS["t"]
    return TURNS["s" if abs(angle) < 45 else "l" if angle > 0 else "r"]


def _heading_in(roadmap: RoadMap, junction: Junction, movement: Movement) -> float:
    shape = roadmap.lanes[junction.lanes[movement.lane].id].shape
    return _heading(shape[-2], shape[-1])


def _heading(start: Point, end: Point) -> float:
    """Degrees anticlockwise from east."""
    return degrees(atan2(end[1] - start[1], end[0] - start[0])) % 360
