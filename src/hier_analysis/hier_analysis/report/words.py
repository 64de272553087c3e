"""Times, places and figures as the report words them, and the links that lead to the map."""

import json
from math import isnan

from markupsafe import Markup

from hier_analysis.intervals import MISSING
from hier_common.roadmap import RoadMap

LONGEST_NAME = 22  # letters; a signal's ID may have 166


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
    """A click on it shows the target on the map; `go` in selection.js lists the kinds."""
    form = Markup('<a href="#map-section" data-go="{}" title="{}">{}</a>')
    return form.format(json.dumps(target), text, short(text))
