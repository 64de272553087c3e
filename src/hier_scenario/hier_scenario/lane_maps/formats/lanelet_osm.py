"""Lanelet2 maps, through the lanelet2 library."""

import xml.etree.ElementTree as ET
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from hier_common.errors import InputError
from hier_scenario.lane_maps.lanelets import Lanelet, LaneMap, points, reading, resampled
from hier_scenario.sumo.tools import write_xml

Origin = tuple[float, float]  # latitude and longitude


def read_lanelet2(path: Path, root: ET.Element, origin: Origin | None) -> LaneMap:
    """Its lanelets, under the library's only traffic rules, which are Germany's."""
    with reading(path, "Lanelet2"), TemporaryDirectory() as scratch:
        import lanelet2

        projector, placed = _project(root, origin)
        write_xml(root, copy := Path(scratch) / "map.osm")
        loaded, errors = lanelet2.io.loadRobust(str(copy), projector)
        if broken := [error for error in errors[1:] if "lanelet" in error.lower()]:
            raise InputError(f"{path}: {broken[0].strip().removeprefix('- ')}")
        kinds = lanelet2.traffic_rules
        rules = kinds.create(kinds.Locations.Germany, kinds.Participants.Vehicle)
        graph = lanelet2.routing.RoutingGraph(loaded, rules)
        usable = sorted(filter(rules.canPass, loaded.laneletLayer), key=lambda each: each.id)
        lanelets = {str(each.id): _lanelet(each, graph, rules) for each in usable}
    found = LaneMap(lanelets, f"From the Lanelet2 map {path.name}.", [placed])
    found.leave_out(len(loaded.laneletLayer) - len(usable), "lanelets that are not for cars")
    found.leave_out(
        sum(not rules.isOneWay(each) for each in usable), "ways back along two-way lanes"
    )
    found.leave_out(len(errors[1:]), "faulty elements that are not lanelets")
    return found


def _project(root: ET.Element, origin: Origin | None) -> tuple[Any, str]:
    """The library reads only degrees, so Autoware's local metres are turned into those."""
    from lanelet2.core import BasicPoint3d
    from lanelet2.io import Origin
    from lanelet2.projection import UtmProjector

    nodes = {n: {tag.get("k"): tag.get("v", "") for tag in n} for n in root.iter("node")}
    if all({"local_x", "local_y"} <= tags.keys() for tags in nodes.values()):
        projector = UtmProjector(Origin(45.0, 9.0))  # the middle of a zone
        for node, tags in nodes.items():
            at = projector.reverse(BasicPoint3d(float(tags["local_x"]), float(tags["local_y"]), 0))
            node.attrib |= {"lat": f"{at.lat:.14f}", "lon": f"{at.lon:.14f}"}
        return projector, "Points lie at their local_x and local_y."
    if origin is None:
        lat, lon = (min(float(node.attrib[key]) for node in nodes) for key in ("lat", "lon"))
        origin = (0.0, 0.0) if max(abs(lat), abs(lon)) < 1 else (lat, lon)
    words = f"Points are in UTM metres from {origin[0]},{origin[1]} (--origin changes this)."
    return UtmProjector(Origin(*origin)), words


def _lanelet(source: Any, graph: Any, rules: Any) -> Lanelet:
    centre, left, right = (
        [(point.x, point.y, point.z) for point in line]
        for line in (source.centerline, source.leftBound, source.rightBound)
    )
    widths = np.abs(resampled(points(left), 20) - resampled(points(right), 20))
    beside = graph.left(source)
    both_ways = beside is not None and not beside.inverted() and graph.right(beside) is not None
    signs = source.rightOfWay()
    return Lanelet(
        centre=points(centre),
        width=float(np.median(widths)),
        successors=[str(each.id) for each in graph.following(source) if not each.inverted()],
        left=str(beside.id) if both_ways else "",
        speed=rules.speedLimit(source).speedLimit / 3.6 if _has_limit(source) else 0.0,
        has_light=bool(source.trafficLights()),
        gives_way=any(each.id == source.id for sign in signs for each in sign.yieldLanelets()),
        heights=(centre[0][2], centre[-1][2]),
    )


def _has_limit(source: Any) -> bool:
    return "speed_limit" in source.attributes or bool(source.speedLimits())
