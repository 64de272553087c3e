"""Traffic per edge and per junction, counted from the samples."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from hier_analysis.colours import SERIES as COLOURS
from hier_analysis.ordering import natural
from hier_analysis.page import Section, Table, label, note, plot, table
from hier_analysis.report.samples import Samples
from hier_analysis.run import Run
from hier_common.roadmap import RoadMap

MOST_EDGES = 80
MOST_BARS = 40
TIME_BINS = 100
STANDING = 0.5  # m/s


class JunctionLoad(NamedTuple):
    """What happened in one junction's zone and box."""

    junction: str
    vehicles: int
    delay: float  # s per vehicle
    mean_queue: float  # vehicles
    longest_queue: int


def edges(run: Run, samples: Samples) -> Section:
    """The edge-by-time heat map, with each edge's volume beside it."""
    names = list(run.roadmap.edges)
    number = {name: n for n, name in enumerate(names)}
    of_lane = np.array([*(number.get(lane.edge, -1) for lane in run.roadmap.lanes.values()), -1])
    edge = of_lane[samples.columns["lane"]]
    on_edge = edge >= 0
    edge, frame, track = (
        a[on_edge] for a in (edge, samples.columns["frame"], samples.columns["track"])
    )
    if not len(edge):
        return Section("Edges", [note("No vehicle was on the road.")])
    entering = np.r_[True, (edge[1:] != edge[:-1]) | (track[1:] != track[:-1])]
    volume = np.bincount(edge[entering], minlength=len(names))
    width = -(-len(samples.times) // TIME_BINS)
    frames = np.bincount(np.arange(len(samples.times)) // width)
    cells = np.bincount(edge * len(frames) + frame // width, minlength=len(names) * len(frames))
    mean = cells.reshape(len(names), -1) / frames
    busiest = np.argsort(-mean.sum(axis=1), kind="stable")[:MOST_EDGES]
    shown = sorted(busiest, key=lambda n: natural(names[n]))
    rows = [label(names[n]) for n in shown]

    figure = make_subplots(
        1, 2, shared_yaxes=True, column_widths=[0.8, 0.2], horizontal_spacing=0.02
    )
    heat = go.Heatmap(
        x=samples.times[::width] + width * samples.interval / 2,
        y=rows,
        z=mean[shown].round(1).tolist(),
        colorscale="Blues",
        colorbar={"title": "vehicles", "len": 0.5},
        hovertemplate="%{y} at %{x} s: %{z} vehicles<extra></extra>",
    )
    figure.add_trace(heat, 1, 1)
    figure.add_bar(
        x=volume[shown], y=rows, orientation="h", name="", marker_color=COLOURS[0], row=1, col=2
    )
    figure.update_yaxes(type="category", autorange="reversed", dtick=1, tickfont_size=10)
    figure.update_layout(xaxis_title="time (s)", xaxis2_title="volume (vehicles)")
    remark = f"Counted every {samples.interval:g} s, so the volume of a very short edge is too low."
    if len(names) > MOST_EDGES:
        remark += f" These are the {MOST_EDGES} busiest of {len(names)} edges."
    return Section(
        "Edges", [plot(figure, "Mean vehicles on each edge", 140 + 13 * len(rows)), note(remark)]
    )


def junction_loads(roadmap: RoadMap, samples: Samples, reach: float) -> list[JunctionLoad]:
    """Delay is time lost against the speed limit; a queue is the vehicles that stand."""
    columns, frames = samples.columns, len(samples.times)
    by_lane = np.argsort(columns["lane"], kind="stable")
    starts = np.searchsorted(columns["lane"][by_lane], np.arange(len(roadmap.lanes) + 1))
    rows_on = {name: by_lane[starts[n] : starts[n + 1]] for n, name in enumerate(roadmap.lanes)}
    loads = []
    for junction in roadmap.junctions:
        nearest = {lane.id: lane.offset + lane.length - reach for lane in junction.lanes}
        nearest |= {lane: 0.0 for movement in junction.movements for lane in movement.via}
        lost, found = 0.0, []
        for lane, position in nearest.items():
            rows = rows_on[lane][columns["lane_position"][rows_on[lane]] >= position]
            lost += np.maximum(0, 1 - columns["speed"][rows] / roadmap.lanes[lane].speed).sum()
            found.append(rows)
        rows = np.concatenate(found)
        vehicles = len(np.unique(columns["track"][rows]))
        queue = np.bincount(
            columns["frame"][rows][columns["speed"][rows] < STANDING], minlength=frames
        )
        delay = lost * samples.interval / max(vehicles, 1)
        loads.append(JunctionLoad(junction.id, vehicles, delay, queue.mean(), int(queue.max())))
    return loads


def junctions(run: Run, samples: Samples) -> Section:
    """Delay and queues per junction, the worst first."""
    loads = junction_loads(run.roadmap, samples, run.settings.network.zone)
    if not loads:
        return Section("Junctions", [note("The network has no signal that hier can run.")])
    loads.sort(key=lambda load: -load.delay)
    worst = loads[:MOST_BARS]
    names = [label(load.junction) for load in worst]
    figure = make_subplots(1, 2, shared_yaxes=True, horizontal_spacing=0.04)
    for column, field in enumerate(("delay", "longest_queue"), 1):
        values = [round(getattr(load, field), 1) for load in worst]
        figure.add_bar(x=values, y=names, orientation="h", name="", row=1, col=column)
    short = [
        label(load.junction if len(load.junction) < 25 else load.junction[:23] + "…")
        for load in worst
    ]
    figure.update_yaxes(
        type="category", autorange="reversed", tickvals=names, ticktext=short, ticksuffix=" "
    )
    figure.update_layout(
        xaxis_title="delay per vehicle (s)",
        xaxis2_title="longest queue (vehicles)",
        showlegend=False,
    )
    rows = [
        [j.junction, str(j.vehicles), f"{j.delay:.1f}", f"{j.mean_queue:.2f}", str(j.longest_queue)]
        for j in loads
    ]
    header = ["Junction", "Vehicles", "Delay per vehicle (s)", "Mean queue", "Longest queue"]
    remark = (
        "Delay is time lost against the speed limit in the zone and across the junction."
        " A queue is the vehicles that stand there, on all approaches together."
    )
    return Section(
        "Junctions",
        [plot(figure, "", 110 + 20 * len(worst)), table(Table("", header, rows, remark))],
    )
