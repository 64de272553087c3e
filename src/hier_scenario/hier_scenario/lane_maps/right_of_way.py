"""Who goes first at a node, and the program of its signal."""

from cmath import phase
from math import ceil, radians

import numpy as np

from hier_scenario.lane_maps.cutting import Path, Road
from hier_scenario.lane_maps.lanelets import Points, length

STRAIGHT = radians(35)  # a path that turns by less goes straight on
U_TURN = radians(150)
APPROACH = 20  # cross-sections before a node, whose signs and bends count for it
GREEN, YELLOW = 15, 3  # s


def turn(line: Points) -> float:
    """From its first direction to its last, rad to the left."""
    return phase((line[-1] - line[-2]) / (line[1] - line[0]))


def direction(path: Path) -> str:
    """SUMO's letter."""
    angle = turn(path.line)
    return "s" if abs(angle) < STRAIGHT else "t" if abs(angle) > U_TURN else "rl"[angle > 0]


def has_light(path: Path) -> bool:
    """Whether the map has a traffic light on it, or just before."""
    before = (section[path.from_lane] for section in path.source.sources[-APPROACH:])
    return any(lanelet.has_light for lanelet in (*before, *path.sources[:1]))


def ranked(paths: list[Path], left_hand: bool) -> list[Path]:
    """Each gives way to its foes that come earlier, so no ring of drivers can wait for each other.

    The main road comes first, in both its directions. Turns across oncoming traffic come after
    the other ways from their class of road, and a turn after going straight on.
    """
    roads = list(dict.fromkeys(path.source for path in paths))
    roads.sort(key=lambda road: _minorness(road, [p for p in paths if p.source is road]))
    main = [road for road in roads if road is roads[0] or _oncoming(road, roads[0])]
    across = "rt" if left_hand else "lt"
    return sorted(
        paths,
        key=lambda path: (
            path.source not in main,
            direction(path) in across,
            roads.index(path.source),
            direction(path) != "s",
            abs(path.from_lane - path.to_lane),
        ),
    )


def _minorness(road: Road, paths: list[Path]) -> tuple[bool, float, int, float]:
    """A sign to give way, a lower limit, fewer lanes, and then more bends make a minor road."""
    last = [lanelet for section in road.sources[-APPROACH:] for lanelet in section]
    lines = (np.append(road.lanes[p.from_lane][-APPROACH:-1], p.line) for p in paths)
    bends = min(float(np.abs(np.diff(np.unwrap(np.angle(np.diff(line))))).sum()) for line in lines)
    return any(each.gives_way for each in last), -last[-1].speed, -len(road.lanes), bends


def _oncoming(road: Road, other: Road) -> bool:
    ours, theirs = (each.lanes[0][-1] - each.lanes[0][-2] for each in (road, other))
    return abs(phase(ours / theirs)) > U_TURN and not road.sources[-1][0].gives_way


def program(
    paths: list[Path], gives_way: dict[Path, list[Path]], speeds: dict[Path, float]
) -> list[tuple[int, str]]:
    """Durations and states: a green for each approach, then red until its last car is across."""
    steps = []
    for road in dict.fromkeys(path.source for path in paths):
        own = [path for path in paths if path.source is road]
        yielding = {path for path in own if any(foe in own for foe in gives_way[path])}
        green = "".join("g" if p in yielding else "G" if p in own else "r" for p in paths)
        steps.append((GREEN, green))
        steps.append((YELLOW, "".join("y" if path in own else "r" for path in paths)))
        steps.append(
            (ceil(max(length(path.line) / speeds[path] for path in own)), "r" * len(paths))
        )
    return steps
