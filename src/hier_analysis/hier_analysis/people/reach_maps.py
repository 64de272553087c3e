"""Maps of accessibility: a dot for each origin, coloured by its destinations or by their change."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import plotly.graph_objects as go
from markupsafe import Markup
from plotly.subplots import make_subplots

from hier_analysis.charts import PRINT_STYLE
from hier_analysis.colours import SERIES, THINGS, TRAFFIC
from hier_analysis.page import label, note, plot
from hier_common.roadmap import RoadMap

MODES = {"car": "By car", "bus": "By bus", "walk": "On foot"}
CHANGE = (SERIES[1], "#f4f4f4", SERIES[0])  # from fewer to more
LABELLED = 40  # origins; more would hide each other's figures


@dataclass(frozen=True)
class ReachMap:
    """One panel for each mode, on one scale."""

    file: str
    title: str
    roadmap: RoadMap
    values: pd.DataFrame  # by origin and mode
    is_change: bool = False

    @property
    def scale(self) -> tuple[Sequence[str], float, float]:
        """The colours, and the values at their ends."""
        top = max(1.0, float(self.values.abs().max().max()))
        return (CHANGE, -top, top) if self.is_change else (TRAFFIC, 0.0, top)

    @property
    def roads(self) -> tuple[list[float], list[float]]:
        """x and y of a line from node to node, broken between the roads."""
        nodes, gap = self.roadmap.nodes, (float("nan"),) * 2
        ends = sorted({tuple(sorted((e.source, e.target))) for e in self.roadmap.edges.values()})
        points = [point for a, b in ends for point in (nodes[a], nodes[b], gap)]
        return [x for x, _ in points], [y for _, y in points]

    @property
    def origins(self) -> tuple[list[float], list[float]]:
        """x and y of each."""
        points = [self.roadmap.nodes[name] for name in self.values.index]
        return [x for x, _ in points], [y for _, y in points]

    def texts(self, mode: str) -> list[str]:
        """Each origin's figure."""
        sign = "+" * self.is_change
        return [
            f"{round(value, 1):{sign}g}" if round(value, 1) else "0" for value in self.values[mode]
        ]


def counts(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """By origin and mode, the mean over runs. With no bus, those who would take it walk."""
    wide = pd.concat(tables).pivot_table("destinations", "origin", "mode")
    return wide.assign(bus=wide.get("bus", wide.get("walk")))[list(MODES)]


def of_one_run(roadmap: RoadMap, table: pd.DataFrame, reach: float) -> ReachMap:
    """The destinations themselves."""
    modes = [mode for mode in MODES if mode in set(table["mode"])]
    title = f"Destinations within {reach / 60:g} min of each origin"
    return ReachMap("accessibility", title, roadmap, counts([table])[modes])


def changes(
    roadmap: RoadMap, variants: Mapping[str, Sequence[pd.DataFrame]], baseline: str
) -> list[ReachMap]:
    """Each variant against the baseline, for the origins that both have."""
    maps = []
    for number, (name, tables) in enumerate(variants.items()):
        if name != baseline and tables and variants[baseline]:
            change = (counts(tables) - counts(variants[baseline])).dropna()
            if not any("bus" in set(t["mode"]) for t in (*tables, *variants[baseline])):
                change = change.drop(columns="bus")
            change = change[change.index.isin(roadmap.nodes)]
            title = f"Change in the destinations within reach: {name} against {baseline}"
            maps.append(ReachMap(f"accessibility_{number}", title, roadmap, change, True))
    return [each for each in maps if len(each.values)]


def show(reach: ReachMap) -> Markup:
    """As a part of a page."""
    modes, (colours, low, high) = list(reach.values), reach.scale
    figure = make_subplots(1, len(modes), subplot_titles=[MODES[mode] for mode in modes])
    (road_x, road_y), (x, y) = reach.roads, reach.origins
    for column, mode in enumerate(modes, 1):
        roads = go.Scatter(x=road_x, y=road_y, mode="lines", hoverinfo="skip")
        dots = go.Scatter(
            x=x,
            y=y,
            mode="markers+text" if len(x) <= LABELLED else "markers",
            text=reach.texts(mode),
            textposition="top right",
            customdata=[label(name) for name in reach.values.index],
            hovertemplate="From %{customdata}: %{text}<extra></extra>",
            marker={"color": reach.values[mode].tolist(), "coloraxis": "coloraxis", "size": 13},
            marker_line={"color": THINGS["human"], "width": 1},
            cliponaxis=False,
        )
        figure.add_traces([roads.update(line_color=THINGS["road"]), dots], 1, column)
        figure.update_yaxes(scaleanchor=f"x{column if column > 1 else ''}", row=1, col=column)
    figure.update_xaxes(visible=False).update_yaxes(visible=False)
    scale = {"colorscale": colours, "cmin": low, "cmax": high, "colorbar": {"thickness": 12}}
    figure.update_layout(coloraxis=scale, showlegend=False)
    remark = "With the run's mean driving times, and the buses' real waits and rides."
    if "bus" in modes:
        remark += " By bus includes the walks, and walking all the way where that is quicker."
    return plot(figure, reach.title, 520, least_width=260 * len(modes)) + note(remark)


def save(reach: ReachMap, folder: Path, formats: Iterable[str]) -> None:
    """For a publication."""
    from matplotlib import rc_context
    from matplotlib.colors import LinearSegmentedColormap
    from matplotlib.figure import Figure

    modes, (colours, low, high), (x, y) = list(reach.values), reach.scale, reach.origins
    shades = {"cmap": LinearSegmentedColormap.from_list("", colours), "vmin": low, "vmax": high}
    with rc_context(PRINT_STYLE):
        figure = Figure(figsize=(1 + 2.4 * len(modes), 3.8), layout="constrained")
        panels = figure.subplots(1, len(modes), squeeze=False)[0]
        for axes, mode in zip(panels, modes, strict=True):
            axes.plot(*reach.roads, color=THINGS["road"], linewidth=1, zorder=1)
            dots = axes.scatter(x, y, 40, reach.values[mode], edgecolors=THINGS["human"], **shades)
            for text, *place in zip(reach.texts(mode) * (len(x) <= LABELLED), x, y, strict=False):
                axes.annotate(text, place, (4, 3), textcoords="offset points", fontsize=7)
            axes.set(title=MODES[mode], aspect="equal")
            axes.margins(0.15)
            axes.set_axis_off()
        what = "Change in destinations" if reach.is_change else "Destinations"
        figure.colorbar(dots, ax=panels, label=what, shrink=0.6)
        for suffix in formats:
            figure.savefig(folder / f"{reach.file}.{suffix}", dpi=200)
