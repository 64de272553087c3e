"""A scenario's incidents as a SUMO additional file, so that plain SUMO meets them too.

None of them bars cars from a lane: that would cut the turns that only this lane serves, and end
in route errors and teleports.
"""

import re
import xml.etree.ElementTree as ET
from hashlib import sha256
from itertools import pairwise
from pathlib import Path

from hier_common.errors import InputError
from hier_common.roadmap import Edge, RoadMap
from hier_common.run_folder import RunFolder
from hier_common.settings import Incident, Settings
from hier_common.settings.validation import suggestion

OBSTACLE = "hier.obstacle"
OBSTACLE_LENGTH = 10.0  # m
ROOM = 40.0  # m before and after an obstacle, for drivers to change lanes
SLOWEST = 1.0  # m/s


def write_incidents(settings: Settings, roadmap: RoadMap, sumo_dir: Path) -> Path | None:
    """Check the incidents and write them; None if there are none."""
    incidents = settings.incidents
    if not incidents:
        return None
    start, scale = _option(sumo_dir, "begin", 0.0), _option(sumo_dir, "scale", 1.0)
    cut = settings.sim.begin >= 0  # an incident may well be over before the part that is run
    for number, incident in enumerate(incidents):
        problem = _problem(incident, roadmap, 0.0 if cut else start)
        if problem := problem or _clash(incident, incidents[:number], roadmap):
            raise InputError(f"incidents[{number}] (edge {incident.edge!r}): {problem}")
    root = ET.Element("additional")
    in_order = [
        incident.model_copy(update={"begin": max(incident.begin, start)})
        for incident in sorted(incidents, key=lambda incident: incident.begin)
        if incident.end > start
    ]
    _add_limits(root, [incident for incident in in_order if incident.speed], roadmap)
    _add_closures(root, [incident for incident in in_order if incident.closed], roadmap)
    if blockages := [incident for incident in in_order if incident.lanes]:
        _add_obstacle_type(root, scale)
        _add_obstacles(root, blockages, roadmap, settings.network.zone)
    ET.indent(root)
    content = ET.tostring(root, encoding="utf-8")
    # Tools that cache runs by the configuration see a change of content in the name.
    path = sumo_dir / f"incidents-{sha256(content).hexdigest()[:12]}.add.xml"
    path.write_bytes(content)
    return path


def is_incident_file(path: Path) -> bool:
    """Whether `write_incidents` made it, for an earlier run."""
    return bool(re.fullmatch(r"incidents-[0-9a-f]{12}\.add\.xml", path.name))


def _option(sumo_dir: Path, name: str, default: float) -> float:
    """An option of the run's configuration, if that has been written by now."""
    config = RunFolder(sumo_dir.parent).sumo_config
    element = ET.parse(config).find(f".//{name}") if config.exists() else None
    return default if element is None else float(element.attrib["value"])


def _problem(incident: Incident, roadmap: RoadMap, start: float) -> str:
    edge = roadmap.edges.get(incident.edge)
    if edge is None:
        if any(lane.edge == incident.edge for lane in roadmap.lanes.values()):
            return "it is not open to cars"
        return f"the network has no such edge{suggestion(incident.edge, roadmap.edges)}"
    if incident.end <= incident.begin:
        return f"end ({incident.end:g} s) must come after begin ({incident.begin:g} s)"
    if incident.end <= start:
        return f"it ends at {incident.end:g} s, but the simulation begins at {start:g} s"
    if not edge.lanes:
        return "it is not open to cars"
    if not (incident.closed or incident.lanes or incident.speed):
        return "say what happens: closed: true, lanes: [0] or speed: 5"
    if incident.closed and incident.lanes:
        return "give either closed or lanes, not both"
    if incident.speed and not SLOWEST <= incident.speed < edge.speed:
        return f"speed must be at least {SLOWEST:g} and below the limit of {edge.speed:g} m/s"
    if len(set(incident.lanes)) < len(incident.lanes):
        return "lanes names a lane twice"
    if not all(0 <= lane < len(edge.lanes) for lane in incident.lanes):
        return f"lanes must lie between 0 (the rightmost) and {len(edge.lanes) - 1}"
    if incident.lanes and edge.length < (shortest := 2 * ROOM + OBSTACLE_LENGTH):
        return f"it is {edge.length:g} m long; passing a blocked lane takes {shortest:g} m"
    return ""


def _clash(incident: Incident, earlier: list[Incident], roadmap: RoadMap) -> str:
    same = [other for other in earlier if other.edge == incident.edge]
    during = [other for other in same if _overlap(other, incident)]
    for other in during:
        if (other.speed and incident.speed) or (other.closed and incident.closed):
            return f"it overlaps the same kind of incident from {other.begin:g} s"
        if set(other.lanes) & set(incident.lanes):
            return f"that lane is already blocked from {other.begin:g} s"
    for time in (max(each.begin, incident.begin) for each in (incident, *during)):
        blocked = sum(len(x.lanes) for x in (incident, *during) if x.begin <= time < x.end)
        if blocked and blocked >= len(roadmap.edges[incident.edge].lanes):
            return "that blocks every lane; close the road with closed: true"
    return ""


def _overlap(one: Incident, other: Incident) -> bool:
    return one.begin < other.end and other.begin < one.end


def _add(parent: ET.Element, tag: str, **attributes: object) -> ET.Element:
    return ET.SubElement(parent, tag, {key: str(value) for key, value in attributes.items()})


def _add_limits(root: ET.Element, incidents: list[Incident], roadmap: RoadMap) -> None:
    """One sign for each lane, since each returns to a limit of its own."""
    for name in dict.fromkeys(incident.edge for incident in incidents):
        for lane in roadmap.edges[name].lanes:
            normal, steps = roadmap.lanes[lane].speed, dict[float, float]()
            for incident in incidents:
                if incident.edge == name:
                    steps |= {incident.begin: min(incident.speed, normal), incident.end: normal}
            sign = _add(root, "variableSpeedSign", id=f"hier.limit.{lane}", lanes=lane)
            for time, speed in steps.items():
                _add(sign, "step", time=time, speed=speed)


def _add_closures(root: ET.Element, incidents: list[Incident], roadmap: RoadMap) -> None:
    """One set of diversion signs, so that nobody is sent from one closed road into another."""
    if not incidents:
        return
    signed = _approaches({incident.edge for incident in incidents}, roadmap.edges)
    if not signed:  # only trips that begin on these roads can use them
        return
    rerouter = _add(root, "rerouter", id="hier.closures", edges=" ".join(signed))
    inner = [lane.edge for lane in roadmap.lanes.values() if re.fullmatch(r":.*_\d+", lane.edge)]
    times = sorted({time for incident in incidents for time in (incident.begin, incident.end)})
    for begin, end in pairwise(times):
        if closed := [each.edge for each in incidents if each.begin <= begin < each.end]:
            interval = _add(rerouter, "interval", begin=begin, end=end)
            for edge in closed:
                _add(interval, "closingReroute", id=edge)
            # SUMO ends a trip at the sign if its last edge is closed, unless some closure in the
            # interval names a class of vehicle. This one bars nobody.
            for edge in [edge for edge in (*inner[:1], *signed) if edge not in closed][:1]:
                _add(interval, "closingReroute", id=edge, disallow="ship")


def _approaches(closed: set[str], edges: dict[str, Edge]) -> list[str]:
    """The edges that lead to closed ones, back to where a driver has a choice and room for it."""
    feeders: dict[str, list[str]] = {}
    for name, edge in edges.items():
        for following in edge.turns:
            feeders.setdefault(following, []).append(name)
    signed, unsolved = set(), sorted(closed)
    while unsolved:
        for name in feeders.get(unsolved.pop(), []):
            if name not in signed:
                signed.add(name)
                if edges[name].turns.keys() <= closed or edges[name].length < 2 * ROOM:
                    unsolved.append(name)
    return sorted(signed)


def _add_obstacle_type(root: ET.Element, scale: float) -> None:
    """An obstacle is no trip, and is not multiplied with the demand."""
    kind = _add(root, "vType", id=OBSTACLE, vClass="ignoring", length=OBSTACLE_LENGTH)
    kind.attrib.update(color="orange", guiShape="truck", speedDev="0", scale=str(1 / (scale or 1)))
    _add(kind, "param", key="has.tripinfo.device", value="false")


def _add_obstacles(
    root: ET.Element, incidents: list[Incident], roadmap: RoadMap, zone: float
) -> None:
    """A standing vehicle halfway along, or further back to be clear of the control zone."""
    for number, incident in enumerate(incidents):
        edge = roadmap.edges[incident.edge]
        clear = edge.length - zone - ROOM
        position = round(max(ROOM + OBSTACLE_LENGTH, min(edge.length / 2, clear)), 2)
        for lane in (edge.lanes[index] for index in incident.lanes):
            vehicle = _add(root, "vehicle", id=f"{OBSTACLE}.{number}.{lane}", type=OBSTACLE)
            vehicle.attrib.update(depart=str(incident.begin), departLane=lane.rpartition("_")[2])
            vehicle.attrib.update(departPos="stop", departSpeed="0", arrivalPos=str(position))
            _add(vehicle, "route", edges=incident.edge)
            _add(vehicle, "stop", lane=lane, endPos=position, until=incident.end)
