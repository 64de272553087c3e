"""The units and positions of a TNTP network: from its files or from options, never by a guess."""

import re
from dataclasses import dataclass
from math import dist
from statistics import fmean, median

import networkx as nx

from hier_common.errors import InputError
from hier_common.roadmap import Point
from hier_scenario.importers.draft import Options
from hier_scenario.importers.tntp_files import Link, Positions

METRES = {"m": 1.0, "km": 1000.0, "ft": 0.3048, "mi": 1609.344}
SECONDS = {"s": 1.0, "min": 60.0, "h": 3600.0}
MAX_LAYOUT_NODES = 2000  # the layout takes memory and time in the square of the nodes

_WORDS = {
    "m": "m|meters?|metres?",
    "km": "km|kilometers?|kilometres?",
    "ft": "ft|feet",
    "mi": "mi|miles?",
    "s": "s|secs?|seconds?",
    "min": "mins?|minutes?",
    "h": "h|hrs?|hours?",
}


@dataclass(frozen=True)
class Units:
    """The values of the three options, once the files have had their say."""

    coordinates: str
    length: str
    time: str | None


def settle_units(
    options: Options, headings: str, positions: Positions | None, assumed: list[str]
) -> Units:
    """The units, or one error that names every option still needed."""
    length = options.length_unit or _stated(headings, "length", METRES, assumed)
    time = options.time_unit or _stated(headings, "time", SECONDS, assumed)
    coordinates = options.coordinates
    if not coordinates and positions and positions.degrees:
        coordinates = "degrees"
        assumed.append("Coordinates are longitude and latitude, as the node file's form says.")
    needed = []
    if not positions and coordinates != "layout":
        needed.append(
            "there are no coordinates: add a node file or GeoJSON, "
            "or give --coordinates layout to draw the network from its lengths"
        )
    elif positions and not coordinates:
        xs, ys = zip(*positions.points.values(), strict=True)
        needed.append(
            f"the unit of the coordinates (x {min(xs):g} to {max(xs):g}, y {min(ys):g} to "
            f"{max(ys):g}) is not stated: give --coordinates degrees, m, km, ft or mi, "
            "or fit to scale arbitrary ones to the lengths"
        )
    if not length:
        needed.append(
            "the unit of the lengths is not stated: give --length-unit m, km, ft or mi, "
            "or coordinates to measure them between the nodes"
        )
    if needed or not coordinates or not length:
        raise InputError("\n  - ".join(["the files leave this open:", *needed]))
    if length == "coordinates" and coordinates in ("fit", "layout"):
        raise InputError(f"--coordinates {coordinates} needs a --length-unit of m, km, ft or mi")
    return Units(coordinates, length, time)


def place_nodes(
    links: list[Link], points: dict[int, Point], units: Units, assumed: list[str]
) -> dict[int, Point]:
    """The nodes of these links, in m east and north."""
    if units.coordinates == "layout":
        points = _layout(links)
        assumed.append("The map is drawn from the lengths, so angles and turns are not real.")
    nodes = sorted({node for link in links for node in (link.source, link.target)})
    points = {node: points[node] for node in nodes}
    if units.coordinates == "degrees":
        points = _projected(points)
    elif units.coordinates in METRES:
        points = _scaled(points, METRES[units.coordinates])
    if units.length == "coordinates":
        assumed.append("Roads are as long as the distance between their nodes.")
        return points
    ratios = [
        link.length * METRES[units.length] / apart
        for link in links
        if link.length and (apart := dist(points[link.source], points[link.target]))
    ]
    if not ratios:
        raise InputError("every link has no length, or both its ends at the same place")
    ratio = median(ratios)
    if units.coordinates == "fit":
        assumed.append(f"One unit of the coordinates is {ratio:.4g} m, to fit the lengths.")
    if units.coordinates in ("fit", "layout"):
        return _scaled(points, ratio)
    if not 0.1 < ratio < 10:
        raise InputError(
            f"with lengths in {units.length} and coordinates in {units.coordinates}, a typical "
            f"link is {ratio:.3g} times the distance between its nodes; "
            "check --length-unit and --coordinates"
        )
    if not 0.8 < ratio < 1.5:
        assumed.append(
            f"The lengths are kept, though typically {ratio:.2f} times the distance between the "
            "nodes (--length-unit coordinates takes the distance)."
        )
    return points


def _stated(headings: str, column: str, units: dict[str, float], assumed: list[str]) -> str | None:
    for unit in units:
        if re.search(rf"{column}[ _]*[(\[](?:{_WORDS[unit]})[)\]]", headings, re.IGNORECASE):
            assumed.append(f"{column.capitalize()}s are in {unit}, as the file's header says.")
            return unit
    return None


def _scaled(points: dict[int, Point], factor: float) -> dict[int, Point]:
    west, south = map(min, zip(*points.values(), strict=True))
    return {node: ((x - west) * factor, (y - south) * factor) for node, (x, y) in points.items()}


def _projected(points: dict[int, Point]) -> dict[int, Point]:
    from pyproj import Proj

    for node, (lon, lat) in points.items():
        if abs(lon) > 180 or abs(lat) > 90:
            raise InputError(
                f"node {node} at {lon:g}, {lat:g} is not in degrees; see --coordinates"
            )
    lon, lat = map(fmean, zip(*points.values(), strict=True))
    project = Proj(proj="aeqd", lon_0=lon, lat_0=lat, ellps="WGS84")
    return _scaled({node: project(*point) for node, point in points.items()}, 1)


def _layout(links: list[Link]) -> dict[int, Point]:
    """Positions whose distances follow those along the roads (Kamada and Kawai's method)."""
    typical = median([link.length for link in links if link.length] or [1.0])
    graph = nx.Graph()
    for link in links:
        graph.add_edge(link.source, link.target, weight=max(link.length / typical, 0.05))
    if len(graph) > MAX_LAYOUT_NODES:
        raise InputError(f"--coordinates layout draws up to {MAX_LAYOUT_NODES} nodes")
    parts = [min(part) for part in nx.connected_components(graph)]
    nx.add_path(graph, parts, weight=5.0)
    return {node: (float(x), float(y)) for node, (x, y) in nx.kamada_kawai_layout(graph).items()}
