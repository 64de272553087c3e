"""Which junction each signal head of an OpenStreetMap extract belongs to.

Mappers put a head on the junction itself, or at the stop line of some or all of its arms.
"""

from collections.abc import Iterator
from itertools import combinations
from math import dist
from typing import NamedTuple
from xml.etree.ElementTree import Element

import networkx as nx
from scipy.spatial import KDTree
from sumolib.geomhelper import distancePointToPolygon
from sumolib.net import Net
from sumolib.net.edge import Edge
from sumolib.net.node import Node

from hier_scenario.importers.osm_roads import tags

REACH = 40.0  # m from a head to its junction
ON_THE_ROAD = 10.0  # m from the middle of an arm's lanes
LISTED = 5

_NOT_FOR_A_JUNCTION = ("crossing", "crossing_only", "pedestrian_crossing", "cyclist_crossing")
_NEVER_RED_IN_TURN = ("blinker", "blink_mode", "emergency", "ramp_meter", "level_crossing")


class Head(NamedTuple):
    """A `highway=traffic_signals` on a road for cars."""

    id: str
    point: tuple[float, float]
    may_be_a_junctions: bool


def signal_heads(root: Element, roads: list[Element], net: Net) -> list[Head]:
    """In the network's coordinates."""
    on_roads = {node.get("ref") for way in roads for node in way.iterfind("nd")}
    heads = []
    for node in root.iterfind("node/tag[@v='traffic_signals']/.."):
        found = tags(node)
        if found.get("highway") == "traffic_signals" and node.get("id") in on_roads:
            point = net.convertLonLat2XY(float(node.attrib["lon"]), float(node.attrib["lat"]))
            other = found.get("traffic_signals") in (*_NOT_FOR_A_JUNCTION, *_NEVER_RED_IN_TURN)
            heads.append(Head(node.attrib["id"], point, not other))
    return heads


def missed_junctions(net: Net, heads: list[Head]) -> list[str]:
    """Those without a signal that have heads on two or more of their arms, and at least half.

    Nodes that lie close together, as where dual carriageways cross, are one junction.
    """
    arms = {
        edges[0]
        for head, edges in _arms(net, _unused(net, heads))
        if edges and head.may_be_a_junctions
    }
    nearby = nx.Graph()
    nearby.add_nodes_from(arm.getToNode() for arm in arms)
    pairs = combinations(list(nearby), 2)
    nearby.add_edges_from((a, b) for a, b in pairs if dist(a.getCoord(), b.getCoord()) < REACH)
    missed = []
    for nodes in nx.connected_components(nearby):
        into = {edge for node in nodes for edge in node.getIncoming()}
        from_outside = [edge for edge in into if edge.getFromNode() not in nodes]
        if len(into & arms) >= max(2, len(from_outside) / 2):
            missed += [node.getID() for node in nodes]
    return sorted(missed)


def dropped_heads(net: Net, heads: list[Head]) -> Iterator[str]:
    """A line for each reason why heads make no signal."""
    lone: list[str] = []
    midway: list[str] = []
    for head, edges in _arms(net, _unused(net, heads)):
        (lone if edges and head.may_be_a_junctions else midway).append(head.id)
    for names, cause in (
        (midway, "serve no junction of the kept roads, such as at crossings"),
        (lone, "stand on too few of a junction's arms"),
    ):
        if names:
            some = ", ".join(names[:LISTED]) + (", …" if names[LISTED:] else "")
            yield f"Dropped: {len(names)} signal heads that {cause} (nodes {some})."


def _is_signal(node: Node) -> bool:
    return str(node.getType()).startswith("traffic_light")


def _unused(net: Net, heads: list[Head]) -> list[Head]:
    """The heads with no signalised junction in reach."""
    points = [
        point
        for node in filter(_is_signal, net.getNodes())
        for point in (node.getCoord(), *(edge.getShape()[-1] for edge in node.getIncoming()))
    ]
    if not points:
        return heads
    signals = KDTree(points)
    return [head for head in heads if signals.query(head.point)[0] > REACH]


def _arms(net: Net, heads: list[Head]) -> Iterator[tuple[Head, list[Edge]]]:
    """Each head with the arms into junctions that it stands on, the nearest junction first."""
    arms = [edge for edge in net.getEdges() if len(edge.getToNode().getNeighboringNodes()) > 2]
    ends = KDTree([edge.getShape()[-1] for edge in arms]) if arms else None
    for head in heads:
        places = ends.query_ball_point(head.point, REACH) if ends else []
        offsets = {
            arms[at]: distancePointToPolygon(head.point, arms[at].getShape()) for at in places
        }
        edges = [edge for edge, offset in offsets.items() if offset < ON_THE_ROAD]
        yield head, sorted(edges, key=lambda edge: (_to_end(head, edge), edge.getID()))


def _to_end(head: Head, edge: Edge) -> float:
    return dist(head.point, edge.getShape()[-1])
