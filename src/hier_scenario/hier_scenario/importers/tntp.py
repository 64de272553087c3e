"""A scenario from TNTP files: links become roads, and zones' trips start and end on those roads."""

from collections import Counter, defaultdict
from math import ceil, dist, inf
from pathlib import Path
from typing import Any

import networkx as nx

from hier_common.errors import InputError
from hier_common.roadmap import Point, RoadMap
from hier_common.settings import Settings
from hier_common.settings.validation import validate
from hier_scenario.demand.od_table import Rates
from hier_scenario.importers.draft import Draft, Options, reachable, roadmap_of
from hier_scenario.importers.tntp_files import (
    Flow,
    Link,
    Links,
    read_flows,
    read_links,
    read_positions,
)
from hier_scenario.importers.tntp_units import METRES, SECONDS, Units, place_nodes, settle_units
from hier_scenario.networks.build import build_network
from hier_scenario.networks.road_table import RoadTable, write_road_table
from hier_scenario.sumo.tools import write_xml

SHORTEST_ROAD = 10.0  # m; holds one car
SPEEDS = (3.0, 40.0)  # m/s


def import_tntp(
    net: Path, nodes: Path | None, trips: Path, options: Options, scratch: Path
) -> Draft:
    """The draft of a scenario, with its road table written into `scratch`."""
    assumed: list[str] = []
    network = read_links(net)
    positions = read_positions(nodes) if nodes else None
    units = settle_units(options, network.headings, positions, assumed)
    flows, announced = read_flows(trips)
    usable = [link for link in network.links if link.time < inf]
    if closed := len(network.links) - len(usable):
        assumed.append(f"Left out: {closed} links that take for ever, and so are closed.")
    zones = _zones(network)
    links = _roads(usable, zones, net, assumed)
    points = positions.points if positions else {}
    for link in links:
        for node in (link.source, link.target):
            if node not in points and units.coordinates != "layout":
                raise InputError(f"{net}, line {link.line}: node {node} is not in {nodes}")
    points = _apart(place_nodes(links, points, units, assumed), assumed)
    credit = f"From {net.name}, in the format of Transportation Networks for Research."
    content = {
        "source": credit,
        "nodes": {str(node): {"x": x, "y": y} for node, (x, y) in points.items()},
        "roads": _two_way(_describe(links, points, units, options, assumed)),
    }
    table = validate(content, RoadTable, lambda _: f"{net}: with these units, ")
    write_road_table(table, scratch / "roads.yaml")

    settings = Settings.model_validate({"network": {"file": str(net)}})
    write_xml(build_network(table, settings), scratch / "built.net.xml")
    roadmap = roadmap_of(scratch / "built.net.xml")
    assumed.append(
        f"The {len(roadmap.junctions)} nodes where more than two roads meet have signals "
        "(`signal: false` in roads.yaml removes one)."
    )
    total = sum(flow.trips for flow in flows)
    assumed.append(f"The {total:,.0f} trips are cars in one hour.")
    if announced is not None and abs(announced - total) > 0.001 * total + 1:
        assumed.append(f"The entries count, though the file announces {announced:,.0f} trips.")
    rates = _rates(network, zones, flows, trips, roadmap, options, assumed)
    draft = Draft(scratch / "roads.yaml", roadmap, rates, credit, assumed)
    _allow_for_speed(draft, max(road.speed or 0 for road in table.roads), settings)
    return draft


def _zones(network: Links) -> set[int]:
    """The nodes that stand for a district: as the header says, or as their links show.

    The links of such a node take no time, and the roads join up without them.
    """
    graph = nx.Graph((link.source, link.target) for link in network.links)
    zones = {node for node in graph if node < network.first_through_node}
    timed = {node for link in network.links if link.time for node in (link.source, link.target)}
    roads = nx.connected_components(graph.subgraph(timed - zones))
    part = {node: number for number, nodes in enumerate(roads) for node in nodes}
    for node in set(graph) - timed:
        joined = {part.get(other) for other in graph[node]}
        if len(joined) == 1 and None not in joined:
            zones.add(node)
    return zones


def _roads(links: list[Link], zones: set[int], path: Path, assumed: list[str]) -> list[Link]:
    """The links that are roads: no connectors or loops, and one link between two nodes."""
    through = [link for link in links if zones.isdisjoint((link.source, link.target))]
    if connectors := len(links) - len(through):
        assumed.append(
            f"{len(zones)} nodes are zones, and their {connectors} connectors are not roads: a "
            "zone's trips are spread evenly over the nodes that its connectors join."
        )
    roads: dict[tuple[int, int], Link] = {}
    for link in sorted(through, key=lambda link: link.length):
        if link.source != link.target:
            roads.setdefault((link.source, link.target), link)
    if extra := len(through) - len(roads):
        assumed.append(f"Left out: {extra} links that are loops, or run beside a shorter link.")
    if not roads:
        raise InputError(f"{path}: no link joins two through nodes")
    return [link for _, link in sorted(roads.items())]


def _apart(points: dict[int, Point], assumed: list[str]) -> dict[int, Point]:
    """The points rounded to cm, with none on top of another."""
    seen: Counter[Point] = Counter()
    placed = {}
    for node, (x, y) in points.items():
        place = round(x, 2), round(y, 2)
        placed[node] = round(x + seen[place] * SHORTEST_ROAD, 2), place[1]
        seen[place] += 1
    if moved := len(points) - len(seen):
        assumed.append(f"{moved} nodes that lie on another are moved {SHORTEST_ROAD:g} m east.")
    return placed


def _describe(
    links: list[Link], points: dict[int, Point], units: Units, options: Options, assumed: list[str]
) -> list[dict[str, Any]]:
    """Each link as a one-way road of the road table."""
    roads, short, odd = [], 0, 0
    for link in links:
        length = link.length * METRES.get(units.length, 0)
        length = length or dist(points[link.source], points[link.target])
        short += length < SHORTEST_ROAD
        road: dict[str, Any] = {"from": str(link.source), "to": str(link.target), "oneway": True}
        road["length"] = round(max(length, SHORTEST_ROAD), 1)
        if units.time and link.time:
            speed = length / (link.time * SECONDS[units.time])
            odd += not SPEEDS[0] <= speed <= SPEEDS[1]
            road["speed"] = round(min(max(speed, SPEEDS[0]), SPEEDS[1]), 2)
        if options.lane_capacity:
            road["lanes"] = round(min(max(link.capacity / options.lane_capacity, 1), 8))
        roads.append(road)
    if odd > len(links) / 2:
        raise InputError(
            f"with times in {units.time}, most links' speeds are outside {SPEEDS[0]:g} to "
            f"{SPEEDS[1]:g} m/s; check --time-unit and --length-unit"
        )
    default = Settings().network
    assumed.append(
        "Speed limits are length over free-flow time"
        + (f"; {odd} are brought within {SPEEDS[0]:g} to {SPEEDS[1]:g} m/s." if odd else ".")
        if units.time
        else f"Free-flow times have no stated unit and are not used: the speed limit is "
        f"{default.speed:g} m/s (--time-unit gives each road its own)."
    )
    assumed.append(
        f"A road has a lane for each {options.lane_capacity:g} of capacity, from 1 to 8."
        if options.lane_capacity
        else f"Every road has {default.lanes} lanes a direction (--lane-capacity derives them)."
    )
    if short:
        assumed.append(f"Links lengthened to the least of {SHORTEST_ROAD:g} m: {short}.")
    return roads


def _two_way(roads: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The same roads, with two directions that are alike on one line."""
    kept: dict[tuple[str, str], dict[str, Any]] = {}
    for road in roads:
        back = kept.get((road["to"], road["from"]))
        if back == road | {"from": road["to"], "to": road["from"]}:
            del back["oneway"]
        else:
            kept[road["from"], road["to"]] = road
    return list(kept.values())


def _rates(
    network: Links,
    zones: set[int],
    flows: list[Flow],
    path: Path,
    roadmap: RoadMap,
    options: Options,
    assumed: list[str],
) -> Rates:
    """The trips between zones as veh/h between nodes of the roads."""
    starts: dict[int, set[str]] = defaultdict(set)
    ends: dict[int, set[str]] = defaultdict(set)
    known = set()
    for link in network.links:
        known |= {link.source, link.target}
        if link.time == inf:
            continue
        starts[link.source].add(str(link.target if link.source in zones else link.source))
        ends[link.target].add(str(link.source if link.target in zones else link.target))
    reach = reachable(roadmap, {node for flow in flows for node in starts[flow.origin]})
    rates: Rates = defaultdict(float)
    local = lost = 0.0
    for flow in (flow for flow in flows if flow.trips):
        where = f"{path}, line {flow.line}"
        if unknown := {flow.origin, flow.destination} - known:
            raise InputError(f"{where}: unknown node {min(unknown)}")
        origins, destinations = sorted(starts[flow.origin]), sorted(ends[flow.destination])
        pairs = [(a, b) for a in origins for b in destinations if a != b and b in reach[a]]
        if flow.origin == flow.destination or (not pairs and set(origins) & set(destinations)):
            local += flow.trips
        elif pairs:
            for pair in pairs:
                rates[pair] += flow.trips / len(pairs)
        elif options.skip_unreachable:
            lost += flow.trips
        else:
            raise InputError(
                f"{where}: {flow.destination} cannot be reached from {flow.origin} by road; "
                "--skip-unreachable leaves such trips out"
            )
    if not rates:
        raise InputError(f"{path}: no trip uses a road")
    for amount, kind in ((local, "that use no road"), (lost, "that cannot arrive")):
        if amount:
            assumed.append(f"Left out: {amount:,.6g} trips {kind}.")
    return dict(rates)


def _allow_for_speed(draft: Draft, speed: float, settings: Settings) -> None:
    """Lengthen the yellow and the control zone where roads are faster than the defaults suit."""
    yellow = ceil(1 + speed / (2 * settings.drivers.deceleration))
    if yellow > settings.signals.yellow:
        zone = round(settings.network.zone * speed / settings.network.speed, -1)
        draft.settings = {"signals": {"yellow": yellow}, "network": {"zone": zone}}
        draft.assumed.append(
            f"Yellow lasts {yellow} s and zones reach {zone:g} m, for speeds up to {speed:g} m/s."
        )
