"""A scenario's bus lines as SUMO vehicles with stops and a timetable."""

import re
import xml.etree.ElementTree as ET
from itertools import pairwise
from math import ceil, isfinite
from typing import Any, NamedTuple

from hier_common.errors import InputError
from hier_common.roadmap import RoadMap
from hier_common.settings import Settings
from hier_common.settings.people import BusLine
from hier_common.settings.validation import suggestion
from hier_scenario.demand.departures import check_vehicle_count
from hier_scenario.sumo.tools import add

BUS = "hier.bus"
LENGTH = 12.0  # m
TOP_SPEED = 25.0  # m/s
ACCELERATION, BRAKING = 1.2, 2.0  # m/s²


class Place(NamedTuple):
    """Where a bus's front stands at a stop."""

    edge: Any  # sumolib's, as is the lane
    lane: Any
    position: float


def bus_lines(
    settings: Settings, net: Any, period: tuple[float, float], scale: float
) -> ET.Element:
    """The contents of a route file. Buses run during `period`, unless a line has its own."""
    root, buses = ET.Element("routes"), []
    kind = {"id": BUS, "vClass": "bus", "length": LENGTH, "maxSpeed": TOP_SPEED, "sigma": 0}
    kind |= {"accel": ACCELERATION, "speedDev": 0, "personCapacity": 1000}
    add(root, "vType", kind | {"scale": 1 / (scale or 1)})  # more demand is not more buses
    for number, line in enumerate(settings.bus_lines):
        try:
            if any(line.name == other.name for other in settings.bus_lines[:number]):
                raise InputError("another line has that name")
            places = [_place(net, text) for text in line.stops]
            edges, times = _timetable(net, line, places)
            buses += [
                (time, number, n, edges, places, times) for n, time in _departures(line, period)
            ]
        except InputError as error:
            raise InputError(f"bus_lines[{number}] ({line.name!r}): {error}") from None
    for time, number, count, edges, places, times in sorted(buses, key=lambda bus: bus[:2]):
        line = settings.bus_lines[number]
        load = settings.people.bus_load if line.load is None else line.load
        label = re.sub(r"[^\w-]", "_", line.name, flags=re.ASCII)
        bus = {"id": f"bus{number}_{label}.{count}", "type": BUS, "line": line.name}
        bus |= {"depart": f"{time:.2f}", "departLane": "best", "departSpeed": "max"}
        vehicle = add(root, "vehicle", {**bus, "personNumber": load})
        add(vehicle, "route", {"edges": " ".join(edges)})
        for place, after in zip(places, times, strict=True):
            stop = {"lane": place.lane.getID(), "endPos": round(place.position, 2)}
            add(vehicle, "stop", stop | {"duration": line.dwell, "arrival": round(time + after, 1)})
    return root


def check_places(settings: Settings, roadmap: RoadMap) -> None:
    """Refuse origins and destinations for accessibility that are not on the map."""
    for key in ("origins", "destinations"):
        for node in getattr(settings.people, key):
            if node not in roadmap.nodes:
                hint = suggestion(node, roadmap.nodes)
                raise InputError(f"people.{key}: the network has no node {node!r}{hint}")


def _departures(line: BusLine, period: tuple[float, float]) -> list[tuple[int, float]]:
    begin = period[0] if line.begin is None else line.begin
    end = period[1] if line.end is None else line.end
    check_vehicle_count((end - begin) / line.headway, "the line")
    times = ((n, begin + n * line.headway) for n in range(ceil((end - begin) / line.headway)))
    if found := [(n, time) for n, time in times if time >= period[0]]:
        return found
    raise InputError(f"no bus runs from {begin:g} to {end:g} s; the run begins at {period[0]:g} s")


def _place(net: Any, text: str) -> Place:
    name, _, metres = (
        text.rpartition("@") if not net.hasEdge(text) and "@" in text else (text, "", "")
    )
    if not net.hasEdge(name) or name.startswith(":"):
        names = [edge.getID() for edge in net.getEdges(withInternal=False)]
        raise InputError(f"the network has no edge {name!r}{suggestion(name, names)}")
    edge = net.getEdge(name)
    lane = next((lane for lane in edge.getLanes() if lane.allows("bus")), None)
    if lane is None:
        raise InputError(f"edge {name!r} is not open to buses")
    length = lane.getLength()
    try:
        position = float(metres) if name != text else length / 2
    except ValueError:
        raise InputError(f"stop {text!r}: give metres after the @, as in {name}@50") from None
    if not (isfinite(position) and -length < position <= length):
        raise InputError(f"stop {text!r}: the edge is {length:g} m long")
    return Place(edge, lane, max(position + length * (position < 0), min(LENGTH, length)))


def _timetable(net: Any, line: BusLine, places: list[Place]) -> tuple[list[str], list[float]]:
    """The route, and how long after it sets out the bus is due at each."""
    speed = min(places[0].edge.getSpeed(), TOP_SPEED)
    edges, times = [places[0].edge], [places[0].position / speed + speed / (2 * BRAKING)]
    for (here, there), text in zip(pairwise(places), line.stops[1:], strict=True):
        way = _way(net, here, there)
        if not way:
            raise InputError(f"a bus cannot get from edge {here.edge.getID()!r} to stop {text!r}")
        speeds = [min(edge.getSpeed(), TOP_SPEED) for edge in way]
        time = sum(edge.getLength() / speed for edge, speed in zip(way, speeds, strict=True))
        time -= here.position / speeds[0] + (way[-1].getLength() - there.position) / speeds[-1]
        time += speeds[0] / (2 * ACCELERATION) + speeds[-1] / (2 * BRAKING)
        edges += way[1:]
        times.append(times[-1] + line.dwell + time * (1 + line.slack))
    return [edge.getID() for edge in edges], times


def _way(net: Any, here: Place, there: Place) -> list[Any]:
    """The quickest edges, both ends included. Empty if there are none."""
    if here.edge is there.edge and there.position > here.position:
        return [here.edge]
    onward = (edge for edge in here.edge.getAllowedOutgoing("bus") if not edge.isSpecial())
    found = [net.getFastestPath(edge, there.edge, vClass="bus") for edge in onward]
    ways = [way for way, _ in found if way]
    best = min(ways, key=lambda way: sum(e.getLength() / e.getSpeed() for e in way), default=None)
    return [here.edge, *best] if best else []
