"""The report's part on corridors: their figures, and a time-space diagram of each direction."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import plotly.graph_objects as go
from markupsafe import Markup
from numpy.typing import NDArray

from hier_analysis.colours import LIGHTS, THINGS
from hier_analysis.page import Section, Table, label, note, plot, table
from hier_analysis.performance.greens import greens_of
from hier_analysis.report.samples import Samples
from hier_analysis.report.words import figure, short
from hier_analysis.run import Run
from hier_common.corridors import Way, ways_of
from hier_common.messages.traffic import CAV
from hier_common.roadmap import RoadMap

MOST_POINTS = 150_000  # of one diagram; a longer run is cut short
FIRST_VIEW = 300.0  # s
LONGEST_GAP = 10.0  # s between two points of one line
FIGURES = {
    "trips": ("Trips", "{:,}"),
    "mean_travel_time_s": ("Travel time (s)", "{:.1f}"),
    "mean_delay_s": ("Delay (s)", "{:.1f}"),
    "mean_stops": ("Stops", "{:.2f}"),
}
HOW_TO_READ = (
    "Each line is a vehicle, and is flat where it stands. The bars are the signals for this"
    " direction. In a green wave the lines stay straight. A double click shows the whole time."
)


def sections(run: Run, samples: Samples | None) -> list[Section]:
    """None for a scenario that names no corridor."""
    if not run.settings.corridors:
        return []
    rows = [
        [name, way, *(figure(own[key], form) for key, (_, form) in FIGURES.items())]
        for name, figures in (run.summary or {}).get("corridors", {}).items()
        for way, own in _by_direction(figures)
    ]
    header = ["Corridor", "Direction", *(heading for heading, _ in FIGURES.values())]
    parts = [table(Table("", header, rows, "Of the vehicles that drove all of it.", labels=2))]
    if samples:
        for corridor in run.settings.corridors:
            for way in ways_of(corridor, run.roadmap):
                parts += _diagram(corridor.name, way, run, samples)
        parts.append(note(HOW_TO_READ))
    return [Section("Corridors", parts)]


def _by_direction(figures: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    if len(figures["directions"]) > 1:
        yield "both", figures
    yield from (
        (f"{short(own['from'])} to {short(own['to'])}", own) for own in figures["directions"]
    )


def lane_starts(way: Way, roadmap: RoadMap) -> dict[str, float]:
    """How far along the way each lane of its edges begins, m."""
    starts, distance = {}, 0.0
    for name, following in pairwise([*way.edges, ""]):
        edge = roadmap.edges[name]
        starts[name] = distance
        distance += edge.length + (edge.turns[following].length if following else 0.0)
    return {name: starts[lane.edge] for name, lane in roadmap.lanes.items() if lane.edge in starts}


def trajectories(way: Way, roadmap: RoadMap, samples: Samples) -> dict[str, NDArray[Any]]:
    """The samples on the way, by vehicle and time: `time`, `distance`, `track` and `flags`."""
    starts, columns = lane_starts(way, roadmap), samples.columns
    by_number = np.array([*(starts.get(name, np.nan) for name in roadmap.lanes), np.nan])
    distance = by_number[columns["lane"].astype(int)] + columns["lane_position"]
    found = {"time": samples.times[columns["frame"]], "distance": distance}
    found |= {name: columns[name].astype(int) for name in ("track", "flags")}
    return {name: values[~np.isnan(distance)] for name, values in found.items()}


def _diagram(name: str, way: Way, run: Run, samples: Samples) -> list[Markup]:
    points, chart = trajectories(way, run.roadmap, samples), go.Figure()
    begin, end = samples.times[0] + run.settings.sim.warmup, samples.times[-1]
    later = np.sort(points["time"][points["time"] >= begin])
    cut = len(later) > MOST_POINTS
    end = later[MOST_POINTS] if cut else end
    shown = (points["time"] >= begin) & (points["time"] <= end)
    for kind, words in (("human", "human drivers"), ("cav", "CAVs")):
        own = shown & ((points["flags"] & CAV > 0) == (kind == "cav"))
        time, distance, track = (points[key][own] for key in ("time", "distance", "track"))
        apart = np.flatnonzero((np.diff(track) != 0) | (np.diff(time) > LONGEST_GAP)) + 1
        x, y = (np.insert(each.round(1), apart, np.nan).tolist() for each in (time, distance))
        line = {"color": THINGS[kind], "width": 0.8}
        chart.add_scatter(x=x, y=y, mode="lines", line=line, name=words, hoverinfo="x+y")
    stop_lines = _add_signals(chart, way, run.roadmap, samples, (begin, end))
    chart.update_layout(
        xaxis={"title": "Simulation time (s)", "range": [begin, min(end, begin + FIRST_VIEW)]},
        yaxis={
            "title": "Distance along the corridor",
            "tickvals": [place for _, place in stop_lines],
            "ticktext": [f"{label(short(signal))}, {place:.0f} m " for signal, place in stop_lines],
        },
    )
    title = f"{name}, from {short(way.signals[0])} to {short(way.signals[-1])}"
    return [plot(chart, title, 460, 560), *[note(f"Drawn up to {end:.0f} s of the run.")] * cut]


def _add_signals(
    chart: go.Figure, way: Way, roadmap: RoadMap, samples: Samples, span: tuple[float, float]
) -> list[tuple[str, float]]:
    """A bar at each stop line. Returns where those are."""
    starts, stop_lines = lane_starts(way, roadmap), []
    bars: dict[str, list[tuple[float, float, float]]] = {"r": [], "y": [], "G": []}
    for index, junction in enumerate(roadmap.junctions):
        signals: dict[float, set[int]] = {}
        for movement in way.movements(roadmap, junction):
            lane = junction.lanes[movement.lane]
            signals.setdefault(round(starts[lane.id] + lane.length), set()).add(movement.signal)
        stop_lines += [(junction.id, min(signals))] if signals else []
        for place, own in signals.items():
            bars["r"].append((*span, place))
            for green in greens_of(samples.performance.shown(index), own):
                red = green.red if np.isfinite(green.red) else green.end
                bars["y"].append((green.end, red, place))
                bars["G"].append((green.start, green.end, place))
    for letter, found in bars.items():
        kept = [(max(a, span[0]), min(b, span[1]), y) for a, b, y in found]
        x = [value for a, b, _ in kept if a < b for value in (a, b, None)]
        y = [value for a, b, place in kept if a < b for value in (place, place, None)]
        line = {"color": LIGHTS[letter], "width": 6}
        chart.add_scatter(x=x, y=y, mode="lines", line=line, showlegend=False, hoverinfo="skip")
    return stop_lines
