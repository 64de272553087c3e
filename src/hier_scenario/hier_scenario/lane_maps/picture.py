"""The imported network with its names, in the floor's own metres."""

from cmath import phase
from math import degrees
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hier_common.roadmap import RoadMap
from hier_scenario.lane_maps.lanelets import Points, points, resampled

ROAD, JUNCTION, SIGNAL, INK = "#5b6770", "#7fb2d6", "#c8372d", "#14202a"
INCHES_PER_METRE = 0.14  # at full scale
SMALLEST, LARGEST = 10.0, 30.0  # inches


def draw_map(roadmap: RoadMap, scale: float, path: Path) -> None:
    """Roads are grey with an arrow on each lane, ways across junctions blue, and signals red."""
    lines = {name: points(lane.shape) / scale for name, lane in roadmap.lanes.items()}
    every = np.concatenate(list(lines.values()))
    extent = np.array([np.ptp(every.real), np.ptp(every.imag)]) + 10 / scale
    longest = np.clip(extent.max() * scale * INCHES_PER_METRE, SMALLEST, LARGEST)
    figure = Figure(figsize=extent / extent.max() * longest + 1, layout="constrained")
    axes = figure.subplots()
    for name, line in lines.items():
        inside = name.startswith(":")
        axes.plot(line.real, line.imag, color=JUNCTION if inside else ROAD, lw=1 if inside else 2)
    for name, edge in roadmap.edges.items():
        _label_road(
            axes, name, [resampled(lines[lane], 201) for lane in edge.lanes], roadmap.left_hand
        )
    signals = {junction.id for junction in roadmap.junctions}
    for name, (x, y) in roadmap.nodes.items():
        colour = SIGNAL if name in signals else INK
        box = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": colour, "alpha": 0.9}
        style = {"color": colour, "ha": "center", "va": "center", "weight": "bold", "bbox": box}
        axes.text(x / scale, y / scale, name, fontdict=style, size=11)
    title = "Lane A-B_0 is the one at the kerb of road A-B. A red node has a signal."
    axes.set(aspect="equal", xlabel="x on the floor, m", ylabel="y, m", title=title)
    axes.grid(alpha=0.2)
    figure.savefig(path, dpi=100)


def _label_road(axes: Axes, name: str, lanes: list[Points], left_hand: bool) -> None:
    for line in lanes:
        tail, head = ((point.real, point.imag) for point in line[150:152])
        axes.annotate(
            "",
            head,
            tail,
            arrowprops={"arrowstyle": "-|>", "color": ROAD, "shrinkA": 0, "shrinkB": 0},
        )
    middle, ahead = lanes[0][100], lanes[0][105] - lanes[0][95]
    aside = ahead / abs(ahead) * (9j if left_hand else -9j)
    axes.annotate(
        name,
        (middle.real, middle.imag),
        (aside.real, aside.imag),
        textcoords="offset points",
        rotation=(degrees(phase(ahead)) + 90) % 180 - 90,
        ha="center",
        va="center",
        size=8,
        color=INK,
    )
