"""A testbed file to start from: stand-ins of a car's size, on routes that they can drive."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from hier_common.driving.ways import Ways
from hier_common.errors import InputError
from hier_common.roadmap import RoadMap
from hier_common.testbed import TESTBED_FORMAT, Frame, Model
from hier_scenario.robots.binding import lap

CAR_LENGTH = 4.0  # m at full scale, as are the following
CAR = {"length": CAR_LENGTH, "width": 1.8, "wheelbase": 2.6, "nose": 3.2, "max_speed": 8.33}
MAX_OFFSET = 1.5
MARGIN = 4.0  # around the lanes' centre lines, to the fence
SHORTEST_START = 10.0
ROBOTS = 6
TRIES = 60  # turns for which a lap is sought

HEAD = """\
# Stand-ins to start from. Give `car` your robots' own sizes and message types, and delete
# `stand_in` for each real robot. map.png has the names of the nodes and roads.
"""


def write_starter(roadmap: RoadMap, scale: float, path: Path) -> str:
    """Returns what it holds, in words."""
    car = {key: float(f"{value / scale:.3g}") for key, value in CAR.items()}
    ways = Ways(roadmap, Model.model_validate(car), scale, Frame())
    found = list(_laps(roadmap, ways)) or list(_trips(roadmap, ways))
    if not found:
        raise InputError("a car can drive no road of this map; check --map-scale")
    robots = [
        {"name": f"robot{number}", "model": "car", **order}
        | {"stand_in": {"road": lane, "start": round(CAR_LENGTH / scale, 3)}}
        for number, (lane, order) in enumerate(found, 1)
    ]
    xs, ys = zip(*(point for lane in roadmap.lanes.values() for point in lane.shape), strict=True)
    west, south = (round((min(values) - MARGIN) / scale, 2) for values in (xs, ys))
    east, north = (round((max(values) + MARGIN) / scale, 2) for values in (xs, ys))
    content = {
        "format": TESTBED_FORMAT,
        "scale": scale,
        "frame": {"x": 0.0, "y": 0.0, "yaw": 0.0},
        "frame_id": "map",
        "fence": [[west, south], [east, south], [east, north], [west, north]],
        "safety": {"max_offset": round(MAX_OFFSET / scale, 3)},
        "models": {"car": {"pose_type": "odometry", "command_type": "twist", **car}},
        "robots": robots,
    }
    text = yaml.safe_dump(content, sort_keys=False, default_flow_style=None)
    path.write_text(HEAD + text, encoding="utf-8")
    task = "on laps" if "route" in robots[0] else "with goals, since the map has no closed lap"
    return f"{path.name} has {len(robots)} stand-ins {task}."


def _laps(roadmap: RoadMap, ways: Ways) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each makes another turn at the signals, or else at the largest junctions."""
    edges, signals = roadmap.edges, {junction.id for junction in roadmap.junctions}
    turns = [
        (edge.target not in signals, -len(edge.turns), (number - index) % len(edge.turns), name, to)
        for number, (name, edge) in enumerate(edges.items())
        for index, to in enumerate(edge.turns)
    ]
    starts: list[str] = []
    for *_, road, following in sorted(turns)[:TRIES]:
        with suppress(InputError):
            lanes = lap([road, following], ways, roadmap)
            free = (n for n in lanes if ways.edge(n) and ways.edge(n) not in map(ways.edge, starts))
            for lane in [n for n in free if roadmap.lanes[n].length > SHORTEST_START][:1]:
                starts.append(lane)
                yield lane, {"route": [road, following]}
        if len(starts) == ROBOTS:
            return


def _trips(roadmap: RoadMap, ways: Ways) -> Iterator[tuple[str, dict[str, Any]]]:
    """From the longest roads, each to the farthest end that no other has taken."""
    ends = [name for name in roadmap.nodes if name.startswith("E")]
    for edge in sorted(roadmap.edges.values(), key=lambda edge: -edge.length)[:ROBOTS]:
        found = [(*ways.find(edge.lanes[0], [ways.place(n, arriving=True)]), n) for n in ends]
        fit = [(cost, end) for cost, way, end in found if way and not ways.unfit(way)]
        if fit and edge.length > SHORTEST_START:
            ends.remove(goal := max(fit)[1])
            yield edge.lanes[0], {"goal": goal}
