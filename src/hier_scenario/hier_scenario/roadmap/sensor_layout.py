"""Where the loops lie, and whether the sensors that the settings name exist."""

from collections.abc import Iterator
from dataclasses import replace

from hier_common.errors import InputError
from hier_common.roadmap import Junction, Loop, RoadMap
from hier_common.settings import Settings

STOP_LOOP = 4.0  # m long, so that it finds a driver who stops short
ADVANCE_LOOP = 2.0  # m long
ROOM_TO_WAIT = 5.0  # m; behind a shorter lane, the stop-line loop reaches back to the one before
LONGEST_NODE = 40.0  # m from the end of one edge to the start of the next
ENTRY = 10.0  # m of a short road that lie before its advance loop: vehicles are set down there
NEAREST = 12.0  # m; an advance loop nearer to the line would tell nothing new


def with_sensors(roadmap: RoadMap, settings: Settings) -> RoadMap:
    """The map with its loops, if the settings ask for loops."""
    sensors, zone = settings.sensors, settings.network.zone
    if sensors.range is not None and sensors.range > zone:
        raise InputError(f"sensors.range: {sensors.range:g} m is beyond network.zone, {zone:g} m")
    if sensors.kind == "loops":
        reach = sensors.reach(zone)
        junctions = (replace(j, loops=tuple(_loops(j, roadmap, reach))) for j in roadmap.junctions)
        roadmap = replace(roadmap, junctions=tuple(junctions))
    watched = {lane.edge for junction in roadmap.junctions for lane in junction.lanes}
    for fault, edges in ("dead", sensors.dead), ("blind", sensors.blind):
        for edge in (edge for edge in edges if edge not in watched):
            raise InputError(f"sensors.{fault}: {edge!r} is no edge in the zone of a signal")
    looped = [j.lanes[loop.lane] for j in roadmap.junctions for loop in j.loops]
    for place in sensors.stuck:
        if not any(place in (lane.id, lane.edge) for lane in looped):
            hint = "" if looped else "; set sensors.kind=loops"
            raise InputError(f"sensors.stuck: there is no loop on {place!r}{hint}")
    return roadmap


def _loops(junction: Junction, roadmap: RoadMap, reach: float) -> Iterator[Loop]:
    """Each vehicle passes one advance loop: at `reach`, or soon after its road begins."""
    roads = [lane for lane in junction.lanes if lane.edge in roadmap.edges]
    for number in range(junction.stop_lanes):
        waiting = (r.offset for r in roads if number in r.targets and r.length >= ROOM_TO_WAIT)
        back = min(waiting, default=0.0)
        yield Loop(number, 0.0, round(STOP_LOOP + back * (back < NEAREST), 2))
    for number, lane in enumerate(junction.lanes):
        begins, distance = lane.offset + lane.length, reach - ADVANCE_LOOP
        feeders = (road for road in roads if begins - 1 < road.offset < begins + LONGEST_NODE)
        if lane in roads and not any(lane.edge in roadmap.edges[f.edge].turns for f in feeders):
            distance = min(distance, max(begins - ENTRY - ADVANCE_LOOP, lane.offset))
        if lane.targets and max(lane.offset, NEAREST) <= distance < begins:
            yield Loop(number, round(distance, 2), ADVANCE_LOOP)
