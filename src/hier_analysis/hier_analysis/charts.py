"""One description of a chart, drawn by Plotly for a page and by Matplotlib for a publication."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isnan, nan
from pathlib import Path
from typing import Any, Literal

import plotly.graph_objects as go
from markupsafe import Markup

from hier_analysis.colours import SERIES
from hier_analysis.intervals import Estimate
from hier_analysis.page import label, plot

DASHES = (("solid", "-"), ("dash", "--"), ("dot", ":"), ("dashdot", "-."))  # once colours run out
PRINT_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "text.parse_math": False,  # a $ in a name is a $
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e6e9ee",
}


@dataclass(frozen=True)
class Series:
    """Values at numbers or at names, with the half-widths of their intervals."""

    name: str
    x: Sequence[float] | Sequence[str]
    y: Sequence[float]
    margin: Sequence[float] | None = None


@dataclass(frozen=True)
class Chart:
    """`curves` are lines; `points` add markers; `bars` lie on their side, one for each name."""

    file: str
    title: str
    kind: Literal["curves", "points", "bars"]
    x_label: str
    y_label: str
    series: Sequence[Series]
    digits: int = 2  # of the values written beside bars
    shades: Sequence[int] = ()  # the number of each bar's colour; by default its own

    @property
    def joined(self) -> bool:
        """Lines join points only along an axis of numbers."""
        return not any(isinstance(x, str) for series in self.series for x in series.x)


def show(chart: Chart) -> Markup:
    """The chart as a part of a page."""
    figure = go.Figure()
    for index, series in enumerate(chart.series):
        x = [label(value) if isinstance(value, str) else value for value in series.x]
        colour, dash, _ = _look(index)
        error = {"array": series.margin, "thickness": 1.2} if series.margin else None
        if chart.kind == "bars":
            colours = [_look(bar)[0] for bar in chart.shades or range(len(x))]
            error = error and error | {"color": "black"}
            figure.add_bar(x=series.y, y=x, error_x=error, orientation="h", marker_color=colours)
            for place, text in enumerate(_bar_labels(chart)):
                beside = {"x": 1, "xref": "paper", "xanchor": "left", "showarrow": False}
                figure.add_annotation(text=text, y=place, **beside)
        else:
            mode = "lines" if chart.kind == "curves" else "markers" + "+lines" * chart.joined
            line = {"color": colour, "dash": dash}
            figure.add_scatter(
                x=x, y=series.y, error_y=error, mode=mode, line=line, name=label(series.name)
            )
    names = {"title": label(chart.x_label), "type": "linear" if chart.joined else "category"}
    values = {"title": label(chart.y_label), "rangemode": "tozero"}
    if chart.kind == "bars":
        figure.update_layout(
            xaxis=values,
            yaxis=names | {"range": [len(chart.series[0].x) - 0.5, -0.5], "ticksuffix": " "},
            margin_r=12 + 8 * max(map(len, _bar_labels(chart)), default=0),
        )
        return plot(figure, chart.title, 110 + 34 * len(chart.series[0].x))
    figure.update_layout(xaxis=names, yaxis=values, showlegend=any(s.name for s in chart.series))
    return plot(figure, chart.title)


def save(chart: Chart, folder: Path, formats: Iterable[str]) -> None:
    """Write the chart in each format, without a title: a publication has its own caption."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context(PRINT_STYLE):
        height = 0.8 + 0.3 * len(chart.series[0].x) if chart.kind == "bars" else 3.6
        figure = Figure(figsize=(6.5, height), layout="constrained")
        axes = figure.subplots()
        if chart.kind == "bars":
            (series,) = chart.series
            colours = [_look(bar)[0] for bar in chart.shades or range(len(series.x))]
            axes.barh(range(len(series.x)), series.y, xerr=series.margin, color=colours, capsize=3)
            axes.set_ylim(len(series.x) - 0.5, -0.5)
            axes.set(xlabel=chart.y_label, ylabel=chart.x_label)
            axes.set_yticks(range(len(series.x)), [str(name) for name in series.x])
            axes.axvline(0, color="black", linewidth=0.6)
            for place, text in enumerate(_bar_labels(chart)):
                axes.text(1.01, place, text, va="center", transform=axes.get_yaxis_transform())
        else:
            drawn: list[Any] = []
            for index, series in enumerate(chart.series):
                colour, _, dash = _look(index)
                shape = "o" * (chart.kind == "points") + dash * chart.joined
                drawn.append(
                    axes.errorbar(
                        series.x,
                        series.y,
                        series.margin,
                        fmt=shape,
                        color=colour,
                        markersize=4,
                        capsize=3,
                    )
                )
            axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
            axes.axhline(0, color="black", linewidth=0).sticky_edges.y.append(0)  # show the zero
            axes.autoscale_view()
            if any(names := [series.name for series in chart.series]):
                figure.legend(drawn, names, loc="outside right upper", frameon=False)
        axes.grid(axis="x" if chart.kind == "bars" else "both")
        for suffix in formats:
            figure.savefig(folder / f"{chart.file}.{suffix}", dpi=200)


def _bar_labels(chart: Chart) -> list[str]:
    """Each bar's value, so that a missing one cannot pass for zero."""
    (series,) = chart.series
    margins = series.margin or [nan] * len(series.y)
    return [
        "no value" if isnan(mean) else Estimate(mean, margin, 0).text(chart.digits)
        for mean, margin in zip(series.y, margins, strict=True)
    ]


def _look(index: int) -> tuple[str, str, str]:
    """A series' colour, and its dashes for Plotly and for Matplotlib."""
    return SERIES[index % len(SERIES)], *DASHES[index // len(SERIES) % len(DASHES)]
