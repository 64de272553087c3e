"""The roads of an OpenStreetMap extract: their speed limits, and a count of what they lack."""

import re
from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element

import networkx as nx

from hier_scenario.importers.osm_limits import RULE_KEYS, legal_limit
from hier_scenario.sumo.tools import add

URBAN_SPEED = 50.0  # km/h

_MAIN = ("trunk", "primary", "secondary", "tertiary")
_STREETS = (*_MAIN, *(f"{kind}_link" for kind in _MAIN), "unclassified", "residential")
_FOR_CARS = (*_STREETS, "motorway", "motorway_link", "living_street", "unsurfaced")
_SIDES = ("maxspeed:forward", "maxspeed:backward")
_FIGURE = re.compile(r"[0-9.]+ ?(mph|km/?h|knots)?")
_WORDS_OF_SUMO = ("walk", "none", "no")
_OPEN_ROAD = {"trunk": 100, "primary": 100, "secondary": 100}  # km/h, as netconvert has them
_OTHER_OPEN_ROAD = 80  # km/h


def tags(element: Element) -> dict[str, str]:
    """Those of a node or a way."""
    return {tag.get("k", ""): tag.get("v", "") for tag in element.iterfind("tag")}


def car_roads(root: Element) -> list[Element]:
    """The ways of the classes that netconvert opens to cars."""
    return [way for way in root.iterfind("way") if tags(way).get("highway") in _FOR_CARS]


def street_types(speed: float) -> Element:
    """A type file that gives streets this limit in km/h, where the map has none that SUMO knows."""
    root = Element("types")
    for kind in _STREETS:
        add(root, "type", {"id": f"highway.{kind}", "speed": round(speed / 3.6, 2)})
    return root


def settle_speeds(roads: list[Element], speed: float) -> Iterator[str]:
    """Write in the limits that other tags imply, and say what the rest get."""
    counts: Counter[str] = Counter()
    for way in roads:
        found = tags(way)
        for key in RULE_KEYS:  # netconvert would let some of them overrule a figure
            for tag in way.findall(f"tag[@k='{key}']"):
                way.remove(tag)
        given = found.get("maxspeed", "").strip()
        sides = [key for key in _SIDES if key in found]
        keys = ("maxspeed", *sides)
        open_keys = [key for key in keys if not _FIGURE.fullmatch(found.get(key, "").strip())]
        if not given and len(sides) == len(_SIDES):
            open_keys.remove("maxspeed")
        if not open_keys:
            continue
        implied = sum(_write_limit(way, key, found) for key in open_keys)
        is_street = found["highway"] in _STREETS
        counts["implied" if implied else "rule" if given else "street" if is_street else ""] += 1
    of = f"of {len(roads)} roads"
    if counts["street"]:
        yield (
            f"{counts['street']} {of} are streets with no speed limit in the map, and get "
            f"{speed:g} km/h (--speed-limit changes this)."
        )
    if counts["rule"]:
        yield (
            f"{counts['rule']} {of} have a word for a limit, such as `signals`. They get "
            f"netconvert's figure for it, or else as a street {speed:g} km/h."
        )
    if counts["implied"]:
        yield (
            f"{counts['implied']} {of} get the limit that their other tags imply: their "
            "country's for such a road, a zone's, the first of several, or else "
            f"{_OTHER_OPEN_ROAD} to 100 km/h outside towns."
        )
    if counts[""]:
        yield (
            f"{counts['']} {of} have no limit and are not streets, so they get netconvert's: "
            "142 km/h on a motorway, 80 on its ramps, 10 in a living street."
        )


def _implied_limit(found: dict[str, str], given: str) -> str:
    """For a road whose `maxspeed` is `given`: a word, or nothing."""
    if several := re.match(r"([0-9]+( ?mph)?) ?[;|]", given):
        return several[1]
    if given in _WORDS_OF_SUMO:
        return ""
    rules = [given, *(found.get(key, "") for key in RULE_KEYS)]
    if legal := next(filter(None, (legal_limit(rule, found) for rule in rules)), ""):
        return legal
    fast = "yes" in (found.get("motorroad"), found.get("expressway"))
    is_open = fast or any(rule.endswith(("rural", "trunk")) for rule in rules)
    if found["highway"] in _STREETS and is_open:
        return str(_OPEN_ROAD.get(found["highway"], _OTHER_OPEN_ROAD))
    return ""


def _write_limit(way: Element, key: str, found: dict[str, str]) -> bool:
    """Put a figure in place of a word or of nothing, if one is implied."""
    if implied := _implied_limit(found, found.get(key, "").strip()):
        for tag in way.findall(f"tag[@k='{key}']"):
            way.remove(tag)
        add(way, "tag", {"k": key, "v": implied})
    return bool(implied)


def left_out(root: Element, roads: list[Element]) -> Iterator[str]:
    """What does not become a road of the network, and what those that do leave open."""
    others = sum("highway" in tags(way) for way in root.iterfind("way")) - len(roads)
    present = {node.get("id") for node in root.iterfind("node")}
    graph, cut = nx.Graph(), 0
    for way in roads:
        nodes = [each.get("ref") for each in way.iterfind("nd")]
        cut += not present.issuperset(nodes)
        graph.add_node(way)
        graph.add_edges_from((way, node) for node in nodes if node in present)
    parts = (sum(isinstance(n, Element) for n in part) for part in nx.connected_components(graph))
    apart = len(roads) - max(parts, default=0)
    yield (
        f"Only the largest connected set of roads for cars is kept. Left out: {others} paths, "
        f"tracks and service roads, and {apart} roads that do not join the rest."
    )
    if closed := sum(_is_closed(tags(way)) for way in roads):
        yield f"{closed} roads are tagged as closed to cars or private; netconvert may drop them."
    if cut:
        yield f"{cut} roads name nodes that the extract lacks, and are cut short."
    if bare := sum(not any(key.startswith("lanes") for key in tags(way)) for way in roads):
        yield (
            f"{bare} of {len(roads)} roads do not give their lanes, and get netconvert's: two each "
            "way on motorways, trunk and primary roads, and otherwise one."
        )


def _is_closed(found: dict[str, str]) -> bool:
    keys = ("motorcar", "motor_vehicle", "vehicle", "access")
    return next((found[key] for key in keys if key in found), "") in ("no", "private")
