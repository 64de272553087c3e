"""Times, places and figures as the report words them, and the links that lead to the map."""

import json
from math import isnan

from markupsafe import Markup

from hier_analysis.intervals import MISSING
from hier_common.roadmap import RoadMap

LONGEST_NAME = 22  # letters; a signal's ID may have 166
# For the names that messages and summaries use.
PLAIN = {
    "rear_end": "Keeping its distance from the vehicle ahead",
    "red_light": "Stopping for a red light",
    "speed_limit": "Keeping to the speed limit",
    "give_way": "Giving way",
    "pedestrian": "Waiting for a pedestrian",
    "no_way_out": "Waiting for room beyond the junction",
    "lane_change": "Changing lanes",
    "actuator": "At the limit of its engine or brakes",
    "infeasible": "Braking fully, which is not enough",
    "dilemma_zone": "Green held for a driver who could not stop",
    "long_yellow": "Yellow lengthened for a driver who could not stop",
    "occupied": "Green put off while the junction was not clear",
    "max_green": "Longest allowed green",
    "max_red": "Longest allowed wait at red",
    "min_green": "Shortest allowed green",
    "phase_order": "Phases kept in their order",
    "preemption": "Green for an emergency vehicle",
    "conflict": "Green for streams that cross",
    "clearance": "Too short a yellow or all-red",
    "yellow_trap": "Yellow for a turner while oncoming traffic had green",
    "red_light_violation": "Red light run",
}


def plain(name: str) -> str:
    """Words for a name such as `rear_end`."""
    words = name.replace("_", " ")
    return PLAIN.get(name) or words[:1].upper() + words[1:]


def time_of_day(seconds: float) -> str:
    """Simulation time as SUMO's scenarios mean it: 25200 is 07:00:00."""
    minutes, rest = divmod(int(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{rest:02}"


def figure(value: float | None, form: str = "{:.1f}") -> str:
    """A dash where there is none."""
    return MISSING if value is None or isnan(value) else form.format(value)


def short(name: str) -> str:
    """Without its middle, if it is too long for a table."""
    half = LONGEST_NAME // 2
    return name if len(name) <= LONGEST_NAME else f"{name[:half]}…{name[-half + 1 :]}"


def place_of(roadmap: RoadMap, lane: str | None) -> str:
    """Such as `Main Street (lane 12_0)`, or `inside node A`."""
    if not lane:
        return "off the road"
    if lane.startswith(":"):  # SUMO names such a lane `:NODE_LINK_LANE`
        return f"inside node {short(lane[1:].rsplit('_', 2)[0])}"
    edge = roadmap.edges.get(roadmap.lanes[lane].edge) if lane in roadmap.lanes else None
    return f"{edge.name} (lane {short(lane)})" if edge and edge.name else f"lane {short(lane)}"


def link(text: str, **target: str | int) -> Markup:
    """A click on it shows the target on the map; `moveTo` in selection.js lists the kinds."""
    form = Markup('<a href="#map-section" data-go="{}" title="{}">{}</a>')
    return form.format(json.dumps(target), text, short(text))
