"""Builds a SUMO network, with fixed-time signals, from a road table."""

import xml.etree.ElementTree as ET
from collections import Counter, defaultdict
from math import dist
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from hier_common.errors import InputError
from hier_common.roadmap import Point
from hier_common.settings import Settings, Signals
from hier_scenario.networks.road_table import RoadTable
from hier_scenario.sumo.tools import add, run_tool, write_xml


def build_network(table: RoadTable, settings: Settings) -> ET.Element:
    """The contents of a .net.xml file."""
    by_approach = settings.network.phasing == "approach"
    options = ["-n", "nodes.xml", "-e", "edges.xml", "-x", "connections.xml", "-o", "net.xml"]
    options += ["--tls.layout", "incoming" if by_approach else "opposites"]
    options += ["--tls.left-green.time", "0", "--offset.disable-normalization"]
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for root in _plain_files(table, settings):
            write_xml(root, folder / f"{root.tag}.xml")
        if errors := run_tool("netconvert", options, folder):
            raise InputError(f"{settings.network.file}: SUMO cannot build these roads: {errors}")
        net = ET.parse(folder / "net.xml").getroot()

    if projection := _projection(table):  # keeps the network's place on the earth
        net.findall("location")[0].set("projParameter", projection)
    approaches: dict[str, dict[int, str]] = defaultdict(dict)
    for link in net.iterfind("connection[@tl]"):
        approaches[link.attrib["tl"]][int(link.attrib["linkIndex"])] = link.attrib["from"]
    for logic in net.iter("tlLogic"):
        if by_approach:
            edges = [edge for _, edge in sorted(approaches[logic.attrib["id"]].items())]
            greens = ["".join("G" if edge == own else "r" for edge in edges) for own in edges]
        else:
            states = [phase.attrib["state"] for phase in logic.iter("phase")]
            greens = [state for state in states if "y" not in state and "g" in state.lower()]
        _write_program(logic, list(dict.fromkeys(greens)), settings.signals)
    return net


def _projection(table: RoadTable) -> str:
    """For a table in degrees, PROJ's words for a map in m about its middle; else empty."""
    degrees = [(n.lon, n.lat) for n in table.nodes.values() if n.lon is not None]
    if not degrees:
        return ""
    lon, lat = map(fmean, zip(*degrees, strict=True))
    return f"+proj=aeqd +lon_0={lon} +lat_0={lat} +ellps=WGS84 +units=m"


def _positions(table: RoadTable) -> dict[str, Point]:
    """Where the nodes are, in m."""
    nodes = table.nodes.items()
    metres = {name: (n.x, n.y) for name, n in nodes if n.x is not None and n.y is not None}
    if metres:
        return metres
    from pyproj import Proj

    project = Proj(_projection(table))
    return {name: project(node.lon, node.lat) for name, node in nodes}


def _plain_files(table: RoadTable, settings: Settings) -> list[ET.Element]:
    """netconvert's three inputs."""
    nodes, edges, connections = map(ET.Element, ("nodes", "edges", "connections"))
    positions = _positions(table)
    names = {(source, target): edge for edge, source, target, _ in table.edges()}
    neighbours: dict[str, set[str]] = defaultdict(set)
    for edge, source, target, road in table.edges():
        neighbours[source].add(target)
        neighbours[target].add(source)
        length = road.length
        if length is None and table.nodes[source].lon is not None:
            length = round(dist(positions[source], positions[target]), 2)
        lanes, speed = road.lanes or settings.network.lanes, road.speed or settings.network.speed
        ends = {"id": edge, "from": source, "to": target}
        add(edges, "edge", {**ends, "numLanes": lanes, "speed": speed, "length": length})
        # netconvert's --no-turnarounds would also drop a hairpin into another road.
        if (target, source) in names:
            add(connections, "delete", {"from": edge, "to": names[target, source]})

    incoming = Counter(target for _, target in names)
    for name, (x, y) in positions.items():
        signal = table.nodes[name].signal
        if signal is None:
            signal = len(neighbours[name]) > 2 and incoming[name] > 1
        kind = "traffic_light" if signal else "priority"
        add(nodes, "node", {"id": name, "x": round(x, 2), "y": round(y, 2), "type": kind})
    return [nodes, edges, connections]


def _write_program(logic: ET.Element, greens: list[str], signals: Signals) -> None:
    """Share the cycle equally; it grows if the minimum green does not fit."""
    green = max(signals.cycle / len(greens) - signals.yellow - signals.all_red, signals.min_green)
    del logic[:]
    for state in greens:
        add(logic, "phase", {"duration": round(green, 2), "state": state})
        yellow = state.replace("G", "y").replace("g", "y")
        add(logic, "phase", {"duration": signals.yellow, "state": yellow})
        if signals.all_red:
            add(logic, "phase", {"duration": signals.all_red, "state": "r" * len(state)})
