"""Vehicles on each edge over time, with its volume beside it: one panel for each variant."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from pathlib import Path

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from markupsafe import Markup
from numpy.typing import NDArray
from plotly.subplots import make_subplots

from hier_analysis.charts import PRINT_STYLE
from hier_analysis.colours import TRAFFIC
from hier_analysis.ordering import natural
from hier_analysis.page import label, note, plot

MOST_EDGES = 80
MOST_COLUMNS = 120  # of time
SIDE_BY_SIDE = 4
SCALE = ("#ffffff", *TRAFFIC)
WIDTHS = (3, 1)  # of a heat map, and of its bars


@dataclass(frozen=True)
class Panel:
    """One variant's means over its seeds."""

    name: str
    vehicles: NDArray[np.float64]  # by edge and time
    volumes: NDArray[np.float64]  # by edge


@dataclass(frozen=True)
class HeatMaps:
    """Panels with the same edges, times and scales, so that they can be compared by eye."""

    edges: Sequence[str]
    all_edges: int  # that had any traffic
    minutes: NDArray[np.float64]  # the bounds of the columns, from the start of the run
    panels: Sequence[Panel]

    @property
    def grid(self) -> tuple[int, int]:
        """Rows and columns of panels."""
        rows = ceil(len(self.panels) / SIDE_BY_SIDE)
        return rows, ceil(len(self.panels) / rows)

    @property
    def tops(self) -> tuple[float, float]:
        """The ends of the scales of vehicles and of volume."""
        vehicles = max(panel.vehicles.max() for panel in self.panels)
        return float(vehicles), 1.05 * float(max(panel.volumes.max() for panel in self.panels))


def heat_maps(variants: Mapping[str, Sequence[pd.DataFrame]]) -> HeatMaps | None:
    """From each run's table of edges; None where no vehicle drove."""
    tables = [table for runs in variants.values() for table in runs if len(table)]
    if not tables:
        return None
    every = pd.concat(tables)
    load = every.groupby("edge").mean_vehicles.sum()
    edges = sorted(load.nlargest(MOST_EDGES).index, key=natural)
    begin, span = every.begin_s.min(), every.end_s.max() - every.begin_s.min()
    period = (every.end_s - every.begin_s).max()
    width = period * ceil(span / period / MOST_COLUMNS)
    bounds = np.minimum(np.arange(ceil(span / width) + 1) * width, span)
    panels = []
    for name, runs in variants.items():
        rows = pd.concat(runs)
        rows = rows[rows.edge.isin(edges)]
        edge = pd.Index(edges).get_indexer(pd.Index(rows.edge))
        column = ((rows.begin_s - begin) // width).astype(int)
        seconds = np.zeros((len(edges), len(bounds) - 1))
        np.add.at(seconds, (edge, column), rows.mean_vehicles * (rows.end_s - rows.begin_s))
        volumes = np.bincount(edge, rows.volume, len(edges))
        panels.append(Panel(name, seconds / np.diff(bounds) / len(runs), volumes / len(runs)))
    return HeatMaps(edges, len(load), bounds / 60, panels)


def show(maps: HeatMaps) -> Markup:
    """As a part of a page."""
    (rows, columns), (most_vehicles, most_volume) = maps.grid, maps.tops
    height = 110 + 12 * max(len(maps.edges), 12)
    figure = make_subplots(
        rows,
        2 * columns,
        shared_yaxes=True,
        column_widths=list(WIDTHS) * columns,
        horizontal_spacing=0.012,
        vertical_spacing=100 / (rows * height),
        subplot_titles=[text for panel in maps.panels for text in (label(panel.name), "")],
    )
    edges = [label(edge) for edge in maps.edges]
    for number, panel in enumerate(maps.panels):
        row, column = number // columns + 1, 2 * (number % columns) + 1
        heat = go.Heatmap(
            x=maps.minutes.tolist(),
            y=edges,
            z=panel.vehicles.round(2).tolist(),
            coloraxis="coloraxis",
            hovertemplate="%{y} at %{x:.0f} min: %{z} vehicles<extra></extra>",
        )
        bars = go.Bar(
            x=panel.volumes.tolist(), y=edges, orientation="h", name="", marker_color=TRAFFIC[3]
        )
        figure.add_traces([heat, bars], row, [column, column + 1])
        figure.update_xaxes(title="time (min)", row=row, col=column)
        figure.update_xaxes(
            title="volume", range=[0, most_volume], nticks=3, tickangle=0, row=row, col=column + 1
        )
    figure.update_xaxes(title_font_size=12, tickfont_size=11)
    figure.update_yaxes(type="category", autorange="reversed", dtick=1, tickfont_size=10)
    scale = {"colorscale": SCALE, "cmin": 0, "cmax": most_vehicles}
    bar = {"title": "vehicles", "thickness": 12, "lenmode": "pixels", "len": 200}
    figure.update_layout(coloraxis=scale | {"colorbar": bar}, showlegend=False)
    remark = "Means over seeds. All panels have the same scales."
    if maps.all_edges > len(edges):
        remark += f" These are the {len(edges)} busiest of {maps.all_edges} edges."
    title = "Vehicles on each edge over time, and its volume"
    return plot(figure, title, rows * height, least_width=160 + 220 * columns) + note(remark)


def save(maps: HeatMaps, folder: Path, formats: Iterable[str]) -> None:
    """As `heat_maps.png` and so on, for a publication."""
    from matplotlib import rc_context
    from matplotlib.colors import LinearSegmentedColormap
    from matplotlib.figure import Figure

    (rows, columns), (most_vehicles, most_volume) = maps.grid, maps.tops
    colours, places = LinearSegmentedColormap.from_list("", SCALE), np.arange(len(maps.edges))
    with rc_context(PRINT_STYLE):
        size = 1.6 + 2.6 * columns, rows * (1 + 0.09 * max(len(places), 16))
        figure = Figure(figsize=size, layout="constrained")
        grid = figure.subplots(rows, 2 * columns, width_ratios=WIDTHS * columns, squeeze=False)
        pairs = grid.reshape(-1, 2)
        for panel, (heat, bars) in zip(maps.panels, pairs, strict=False):
            bounds = np.arange(len(places) + 1) - 0.5
            cells = heat.pcolormesh(
                maps.minutes, bounds, panel.vehicles, cmap=colours, vmin=0, vmax=most_vehicles
            )
            bars.barh(places, panel.volumes, color=TRAFFIC[3])
            for axes in (heat, bars):
                axes.set(ylim=(bounds[-1], bounds[0]), yticks=[])
            heat.set(title=panel.name, xlabel="Time (min)")
            bars.set(xlabel="Volume", xlim=(0, most_volume))
        for axes in grid[:, 0]:
            axes.set_yticks(places, maps.edges, fontsize=5.5)
        for axes in pairs[len(maps.panels) :].flat:
            axes.set_axis_off()
        figure.colorbar(cells, ax=grid, label="Mean vehicles on the edge", shrink=0.6 / rows)
        for suffix in formats:
            figure.savefig(folder / f"heat_maps.{suffix}", dpi=200)
