"""OpenDRIVE maps, through pyxodr. netconvert would give each lane one width, and so move it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from hier_scenario.lane_maps.lanelets import Lanelet, LaneMap, points, reading

FOR_CARS = {"driving", "entry", "exit", "onRamp", "offRamp", "connectingRamp", "slipLane"}
RESOLUTION = 0.05  # m at full scale
GIVE_WAY = {"205", "206"}  # the types of Germany's signs, which the standard takes for its own
UNITS = {"km/h": 1 / 3.6, "mph": 0.44704}


def read_opendrive(path: Path, plain: Path, scale: float) -> LaneMap:
    """One lanelet for each lane of each lane section, from a `plain` copy in UTF-8."""
    with reading(path, "OpenDRIVE"):
        from pyxodr.road_objects.network import RoadNetwork

        lanelets, others = {}, 0
        network = RoadNetwork(str(plain), resolution=RESOLUTION / scale)
        for road in network.get_roads():
            for section in road.lane_sections:
                driven = {lane.id: lane for lane in section.lanes if lane.type in FOR_CARS}
                others += len(section.lanes) - len(driven)
                for lane in driven.values():
                    lanelets[_name(lane)] = _lanelet(lane, road, driven)
    found = LaneMap(lanelets, f"From the OpenDRIVE map {path.name}.")
    found.leave_out(others, "lanes that are not for driving")
    found.leave_out(len(network.root.findall("junction/priority")), "priority records of junctions")
    return found


def _name(lane: Any) -> str:
    return f"{lane.road_id}.{lane.lane_section_id}.{lane.id}"


def _lanelet(lane: Any, road: Any, driven: dict[int, Any]) -> Lanelet:
    line = lane.traffic_flow_line
    backwards = not np.array_equal(line[0], lane.centre_line[0])
    beside = driven.get(lane.id + (-1 if backwards else 1))  # IDs rise to the road's left
    inner = min(lane, beside or lane, key=lambda each: abs(each.id))  # it owns the line between
    solid = inner.lane_xml.find("roadMark[@laneChange='none']") is not None
    signals = list(_signals(road, backwards))
    return Lanelet(
        centre=points(line),
        width=float(np.median(np.abs(points(lane.boundary_line - lane.lane_reference_line)))),
        successors=sorted(map(_name, lane.traffic_flow_successors)),
        left=_name(beside) if beside and not solid else "",
        speed=_speed([*lane.lane_xml.findall("speed"), *road.road_xml.findall("type/speed")]),
        has_light=any(signal.get("dynamic") == "yes" for signal in signals),
        gives_way=any(signal.get("type") in GIVE_WAY for signal in signals),
        heights=(line[0][2], line[-1][2]),
    )


def _signals(road: Any, backwards: bool) -> Iterator[Any]:
    for signal in road.road_xml.findall("signals/signal"):
        if signal.get("orientation") != ("+" if backwards else "-"):
            yield signal


def _speed(limits: list[Any]) -> float:
    """The first that is a number: a limit may also be `no limit` or `undefined`."""
    for limit in limits:
        if limit.get("max", "")[:1].isdigit():
            return float(limit.get("max")) * UNITS.get(limit.get("unit"), 1.0)
    return 0.0
