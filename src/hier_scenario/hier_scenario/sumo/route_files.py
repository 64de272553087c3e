"""Looks through users' route files for what SUMO would find only in the middle of a run."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from math import inf, isfinite
from xml.etree.ElementTree import Element

import networkx as nx
from sumolib.miscutils import parseTime
from sumolib.net import Net

from hier_common.errors import InputError
from hier_scenario.sumo.files import SumoFiles

log = logging.getLogger(__name__)

_SINGLES = ("vehicle", "trip", "person", "container")
FLOWS = ("flow", "personFlow", "containerFlow")
TRAVELLERS = (*_SINGLES, *FLOWS)
_PER_HOUR = ("vehsPerHour", "perHour", "personsPerHour", "containersPerHour")
_EVENTS = ("triggered", "containerTriggered", "split", "begin", "now")
_DEFAULT_CLASSES = {"DEFAULT_VEHTYPE": "passenger", "DEFAULT_BIKETYPE": "bicycle"}


@dataclass(frozen=True)
class Departures:
    """When the travellers of one element set out."""

    element: Element
    first: float
    last: float
    count: float


@dataclass(frozen=True)
class Doubt:
    """Why SUMO may stop at a vehicle or flow, and the element that is at fault."""

    departures: Departures
    fault: Element
    cause: str


def seconds(element: Element, key: str, files: SumoFiles) -> float | None:
    """An attribute that is a time, in seconds or h:m:s; None if absent or an event."""
    text = element.get(key)
    if text is None or text in _EVENTS:
        return None
    return to_seconds(text, key, element, files)


def to_seconds(text: str, key: str, element: Element, files: SumoFiles) -> float:
    """A number, or a time as SUMO writes it."""
    try:
        value = parseTime(text)
    except (ValueError, IndexError):
        value = None
    if value is None or not isfinite(value):
        raise InputError(f"{files.where(element)}: {key} is not a number or a time: {text!r}")
    return float(value)


def list_departures(
    root: Element, begin: float, end: float, span: float, files: SumoFiles
) -> Iterator[Departures]:
    """Each vehicle, person and flow of a file.

    A flow with no end is given `end`, or where that is negative, lasts for `span`.
    """
    for element in root:
        if element.tag in _SINGLES:
            at_once = element.get("depart") in ("begin", "now")
            if (time := begin if at_once else seconds(element, "depart", files)) is not None:
                yield Departures(element, time, time, 1)
        elif element.tag == "interval":
            start, stop = seconds(element, "begin", files), seconds(element, "end", files)
            start, stop = begin if start is None else start, end if stop is None else stop
            yield from list_departures(element, start, stop, span, files)
        elif element.tag in FLOWS:
            first, last = seconds(element, "begin", files), seconds(element, "end", files)
            if "begin" not in element.attrib:  # so that sim.begin cuts it, and does not move it
                element.set("begin", str(begin))
            first = begin if first is None else first
            number, rate = seconds(element, "number", files), _rate(element, files)
            if last is None and number is not None and rate:
                last = first + number / rate
            elif last is None:
                last = max(first, end) if end >= 0 else first + span
                element.set("end", str(last))
            count = rate * (last - first) if number is None else number
            yield Departures(element, first, last, count)


def _rate(flow: Element, files: SumoFiles) -> float:
    """Departures per second; 0 if the flow gives only their number."""
    period = flow.get("period", "")
    if period.startswith("exp("):
        return to_seconds(period[4:-1], "period", flow, files)
    if gap := seconds(flow, "period", files):
        return 1 / gap
    hourly = sum(seconds(flow, key, files) or 0.0 for key in _PER_HOUR)
    return hourly / 3600 or seconds(flow, "probability", files) or 0.0


def check_order(departures: list[Departures], files: SumoFiles) -> None:
    """SUMO reads a route file as time passes, and skips a vehicle that comes too late in it."""
    latest, late = -inf, []
    for each in departures:
        if each.first < latest and not each.element.get("line"):
            late.append(each.element)
        elif not each.element.get("line"):
            latest = each.first
    if late:
        message = "%s: not in order of departure, so SUMO skips this entry (%d in this file)"
        log.warning(message, files.where(late[0]), len(late))


def doubtful_routes(
    net: Net, roots: list[Element], departures: list[Departures]
) -> Iterator[Doubt]:
    """Routes with a gap in them, and trips that seem unable to reach their destination."""
    classes = dict(_DEFAULT_CLASSES)
    routes: dict[str | None, Element] = {}
    for root in roots:
        classes |= {t.get("id", ""): t.get("vClass", "passenger") for t in root.iter("vType")}
        routes |= {route.get("id"): route for route in root.iter("route") if route.get("id")}

    @cache
    def graph(vehicle_class: str) -> nx.DiGraph:
        return nx.DiGraph(
            (edge.getID(), after.getID())
            for edge in net.getEdges(withInternal=False)
            for after, links in edge.getOutgoing().items()
            for link in links
            if vehicle_class == "ignoring"
            or (link.getFromLane().allows(vehicle_class) and link.getToLane().allows(vehicle_class))
        )

    @cache
    def parts(vehicle_class: str) -> nx.DiGraph:
        return nx.condensation(graph(vehicle_class))

    def reaches(vehicle_class: str, start: str, stop: str) -> bool:
        part = parts(vehicle_class).graph.get("mapping", {})
        known = start in part and stop in part
        return start == stop or (
            known and nx.has_path(parts(vehicle_class), part[start], part[stop])
        )

    for each in departures:
        element = each.element
        if element.tag not in ("vehicle", "trip", "flow"):
            continue
        # A type drawn from a distribution may be of any class.
        kind = classes.get(element.get("type", "DEFAULT_VEHTYPE"), "ignoring")
        who = f"{element.tag} {element.get('id')!r}" + f" ({kind})" * (kind != "ignoring")
        route = routes.get(element.get("route"), element.find("route"))
        if route is not None:
            for start, stop in pairwise(route.get("edges", "").split()):
                if not graph(kind).has_edge(start, stop):
                    cause = f"{who} cannot turn from edge {start!r} into {stop!r}"
                    yield Doubt(each, route, cause)
                    break
        else:
            waypoints = " ".join(element.get(key, "") for key in ("from", "via", "to"))
            for start, stop in pairwise(waypoints.split()):
                if not reaches(kind, start, stop):
                    cause = f"{who} cannot reach edge {stop!r} from {start!r}"
                    yield Doubt(each, element, cause)
                    break
