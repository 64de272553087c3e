"""Makes the road map from any SUMO network."""

from pathlib import Path
from xml.etree.ElementTree import Element

import sumolib

from hier_common.roadmap import ROADMAP_FORMAT, Edge, Lane, Location, RoadMap, Turn
from hier_scenario.roadmap.connections import Links, is_road
from hier_scenario.roadmap.junctions import find_junctions
from hier_scenario.roadmap.nema import Rings
from hier_scenario.roadmap.node_links import read_links

CRAWL = 0.01  # m/s


def read_net(path: Path) -> sumolib.net.Net:
    """A plain .net.xml file that SUMO loads. No limit is 0, so that every travel time exists."""
    net = sumolib.net.readNet(
        str(path), withInternal=True, withPedestrianConnections=True, withLatestPrograms=True
    )
    for lane in (lane for edge in net.getEdges() for lane in edge.getLanes()):
        lane._speed = lane.getSpeed() or CRAWL
    return net


def make_roadmap(
    net: sumolib.net.Net,
    zone: float,
    node_trips: bool,
    left: dict[str, str],
    source: Element | None = None,
) -> RoadMap:
    """The map, with zones of the given reach; `left` says why some signals stay with SUMO.

    `source` is the network's XML, for what sumolib does not read.
    """
    links, source = Links(net), Element("net") if source is None else source
    nema = {
        logic.attrib["id"]: Rings(logic)
        for logic in source.iterfind("tlLogic[@type='NEMA']")
        if logic.get("id") not in left
    }
    keeps_left = source.get("lefthand") in ("true", "1")
    return RoadMap(
        format=ROADMAP_FORMAT,
        nodes={node.getID(): node.getCoord() for node in net.getNodes()},
        edges={edge.getID(): _edge(edge, links) for edge in net.getEdges() if is_road(edge)},
        lanes={
            lane.getID(): Lane(
                edge.getID(),
                lane.getLength(),
                lane.getSpeed(),
                lane.getWidth(),
                tuple(lane.getShape()),
                _use(lane),
            )
            for edge in net.getEdges()
            for lane in edge.getLanes()
        },
        junctions=find_junctions(net, links, zone, left, nema, keeps_left),
        node_trips=node_trips,
        location=_location(net),
        links=read_links(source),
        left_hand=keeps_left,
    )


def _use(lane: sumolib.net.lane.Lane) -> str:
    if lane.allows("passenger"):
        return ""
    return next(filter(lane.allows, ("bus", "tram", "bicycle", "pedestrian")), "other")


def _location(net: sumolib.net.Net) -> Location | None:
    projection = net._location.get("projParameter", "!")
    return None if projection == "!" else Location(projection, tuple(net.getLocationOffset()[:2]))


def _edge(edge: sumolib.net.edge.Edge, links: Links) -> Edge:
    lanes = [lane for lane in edge.getLanes() if lane.allows("passenger")]
    turns: dict[str, Turn] = {}
    for link in filter(links.open_to_cars, links.out_of[edge]):
        turn, after = links.turn(link), link.getTo().getID()
        if after not in turns or turn.length < turns[after].length:
            turns[after] = turn
    return Edge(
        source=edge.getFromNode().getID(),
        target=edge.getToNode().getID(),
        length=edge.getLength(),
        speed=max(lane.getSpeed() for lane in lanes or edge.getLanes()),
        lanes=tuple(lane.getID() for lane in lanes),
        turns=turns,
        name=edge.getName(),
    )
