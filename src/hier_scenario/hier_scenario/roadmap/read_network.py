"""Makes the road map from any SUMO network."""

from pathlib import Path
from xml.etree.ElementTree import Element

import sumolib

from hier_common.errors import InputError
from hier_common.roadmap import ROADMAP_FORMAT, Edge, Lane, Location, RoadMap, Turn
from hier_common.settings import Settings
from hier_scenario.programs.active_programs import Settled
from hier_scenario.programs.intergreens import read_intergreens
from hier_scenario.programs.timed_junction import Wishes
from hier_scenario.roadmap.connections import Links, is_road
from hier_scenario.roadmap.junctions import find_junctions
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
    source: Element,
    settings: Settings,
    node_trips: bool,
    settled: Settled | None = None,
) -> RoadMap:
    """`source` is the network's XML, for what sumolib does not read."""
    links, keeps_left = Links(net), source.get("lefthand") in ("true", "1")
    logics = {logic.attrib["id"]: logic for logic in source.iterfind("tlLogic")}
    left, days = (settled.left, settled.days) if settled else ({}, {})
    file = settings.signals.intergreens
    matrices = read_intergreens(Path(file)) if file else {}
    if unknown := matrices.keys() - logics.keys():
        raise InputError(f"{file}: the network has no signal {min(unknown)!r}")

    def wishes(signal: str) -> Wishes:
        controller, signals = settings.controller_of(signal), settings.signals
        return Wishes(
            keeps_left=keeps_left,
            walking_speed=0.0 if settings.keeps_own_times(signal) else signals.walking_speed,
            walks_on_call=controller == "lookahead" and not signals.keep_order,
            intergreens=matrices.get(signal, ()),
        )

    restricted = {
        kind.get("id"): tuple(
            (r.attrib["vClass"], float(r.attrib["speed"])) for r in kind.iter("restriction")
        )
        for kind in source.iterfind("type")
    }
    lanes = {
        lane.getID(): Lane(
            edge.getID(),
            lane.getLength(),
            lane.getSpeed(),
            lane.getWidth(),
            tuple(lane.getShape()),
            _use(lane),
            restricted.get(edge.getType(), ()),
        )
        for edge in net.getEdges()
        for lane in edge.getLanes()
    }
    junctions = find_junctions(net, links, lanes, settings.network.zone, left, logics, days, wishes)
    return RoadMap(
        format=ROADMAP_FORMAT,
        nodes={node.getID(): node.getCoord() for node in net.getNodes()},
        edges={edge.getID(): _edge(edge, links) for edge in net.getEdges() if is_road(edge)},
        lanes=lanes,
        junctions=junctions,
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
