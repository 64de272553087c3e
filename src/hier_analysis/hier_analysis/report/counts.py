"""The report's part on counts: the run's traffic against what was counted."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from markupsafe import Markup

from hier_analysis.colours import SERIES, THINGS
from hier_analysis.page import Section, Table, cards, label, note, plot, table
from hier_analysis.report.words import figure, time_of_day
from hier_analysis.run import Run
from hier_common.geh import GOOD_GEH, met_between

WORST = 5
MEANING = (
    "Each point is one place in one hour. GEH measures how far two flows are apart, and allows a"
    " small one a larger share. The usual test of a model is a GEH under 5, which is the grey band,"
    " for 85% of the counts. A point below the band may mean that the signals let too few through."
)


def sections(run: Run) -> list[Section]:
    """None for a run whose demand is not from counts."""
    summary = run.summary or {}
    if not (counts := summary.get("counts")):
        return []
    rows = [
        [
            count["place"],
            _period(count),
            *(figure(count[key], "{:.0f}") for key in ("counted_veh_h", "simulated_veh_h")),
            figure(count["geh"]),
        ]
        for count in sorted(counts, key=lambda count: -count["geh"])
    ]
    header = ["Place", "Time", "Counted (veh/h)", "In the run (veh/h)", "GEH"]
    share = ("Met, with a GEH under 5", f"{summary['counts_geh_share']:.0%} of {len(counts):,}")
    worst = Table("The furthest apart", header, rows, labels=2, first=WORST)
    return [Section("Counts", [cards([share]), _scatter(counts), note(MEANING), table(worst)])]


def _period(count: dict[str, Any]) -> str:
    return f"{time_of_day(count['begin_s'])} to {time_of_day(count['end_s'])}"


def _scatter(counts: list[dict[str, Any]]) -> Markup:
    top = 1.08 * max(max(count["counted_veh_h"], count["simulated_veh_h"], 1) for count in counts)
    flows = np.linspace(0, top, 60).round(1).tolist()
    lows, highs = zip(*map(met_between, flows), strict=True)
    chart, quiet = go.Figure(), {"mode": "lines", "hoverinfo": "skip", "showlegend": False}
    chart.add_scatter(x=flows, y=lows, line_width=0, **quiet)
    chart.add_scatter(
        x=flows, y=highs, line_width=0, fill="tonexty", fillcolor="#8a93a333", **quiet
    )
    chart.add_scatter(
        x=[0, top], y=[0, top], line={"color": THINGS["everyone"], "width": 1}, **quiet
    )
    for name, is_met, colour in (("met", True, SERIES[0]), ("not met", False, THINGS["fault"])):
        own = [count for count in counts if (count["geh"] < GOOD_GEH) == is_met]
        chart.add_scatter(
            x=[count["counted_veh_h"] for count in own],
            y=[count["simulated_veh_h"] for count in own],
            text=[label(f"{c['place']}, {_period(c)}: GEH {c['geh']:.1f}") for c in own],
            hoverinfo="text+x+y",
            mode="markers",
            marker={"color": colour, "size": 8, "symbol": "circle" if is_met else "x"},
            name=name,
        )
    chart.update_layout(
        xaxis={"title": "Counted (veh/h)", "range": [0, top]},
        yaxis={"title": "In the run (veh/h)", "range": [0, top]},
        showlegend=True,
    )
    return plot(chart, height=440)
