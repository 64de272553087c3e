"""The tables and charts of `hier sweep`."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hier_analysis.charts import Chart, Series
from hier_analysis.findings import (
    Findings,
    Groups,
    Metric,
    Rows,
    choose_metrics,
    failures,
    figure,
    group_runs,
    group_tables,
    has_od_pairs,
    headline_table,
    safety_table,
)
from hier_analysis.intervals import estimate

AXIS_NAMES = {
    "demand.cav_share": "CAV share",
    "demand.rate": "Demand (veh/h per OD pair)",
    "v2x.loss": "Share of radio messages lost",
    "v2x.latency": "Radio latency (s)",
}


def summarise_sweep(
    rows: Rows, keys: Sequence[str], metric_keys: Sequence[str], root: Path = Path()
) -> Findings:
    """Everything that a sweep shows. `keys` are the grid's, and `root` holds the runs."""
    groups = group_runs(rows, keys)
    metrics = choose_metrics(rows, metric_keys, has_od_pairs(rows, root))
    return failures(rows, keys) | {
        "Plots": [_chart(rows, groups, keys, metric) for metric in metrics],
        "Results": [headline_table(groups, keys, metrics), *group_tables(groups, keys)],
        "Safety": [safety_table(groups, keys)],
    }


def _chart(rows: Rows, groups: Groups, keys: Sequence[str], metric: Metric) -> Chart:
    """The first key runs along the x axis, and each combination of the others is a line."""
    along, *others = keys
    numbers = {str(row[along]): row[along] for row in rows if isinstance(row[along], int | float)}
    lines: defaultdict[str, list[tuple[Any, float, float]]] = defaultdict(list)
    for (x, *rest), runs in groups.items():
        name = ", ".join(f"{key} = {value}" for key, value in zip(others, rest, strict=True))
        mean, margin, _ = estimate(figure(runs, metric.key))
        lines[name].append((numbers.get(x, x), mean, margin))
    series = [
        Series(name, *zip(*(sorted(points) if numbers else points), strict=True))
        for name, points in lines.items()
    ]
    title = f"{metric.name}: mean over seeds, with its 95% interval"
    return Chart(metric.key, title, "points", AXIS_NAMES.get(along, along), metric.name, series)
