"""The tables and charts of `hier compare`."""

import json
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from hier_analysis.charts import Chart, Series
from hier_analysis.findings import (
    Findings,
    Metric,
    Rows,
    choose_metrics,
    failures,
    group_runs,
    headline_table,
    safety_table,
)
from hier_analysis.intervals import MISSING, estimate, number, paired_difference
from hier_analysis.page import Table
from hier_common.run_folder import RunFolder

MAX_ORIGINS = MAX_DESTINATIONS = 8  # a larger OD table cannot be read
TIME_POINTS = 400
OD_COUNTS = {
    "within_horizon_min": (
        "Travel time per OD pair, as the paper counted (min)",
        "Only trips that ended before departures stopped. This flatters a congested run.",
    ),
    "all_trips_min": ("Travel time per OD pair, over all trips (min)", ""),
}

Variants = dict[str, pd.DataFrame]


def compare(rows: Rows, root: Path, baseline: str | None, metric_keys: Sequence[str]) -> Findings:
    """Everything that a comparison shows. `root` is the folder that the rows' runs are in."""
    groups, metrics = group_runs(rows, ["variant"]), choose_metrics(rows, metric_keys)
    variants = {name: runs for (name,), runs in groups.items()}
    folders = {
        name: [RunFolder(root / run) for run in runs["run"]]
        for name, runs in variants.items()
        if len(runs)
    }
    baseline = baseline or next(iter(variants))
    against_baseline = [(baseline, name) for name in variants if name != baseline]
    steps = list(pairwise(variants))
    differences: list[Table | Chart] = []
    if against_baseline:
        differences.append(
            difference_table(
                f"Paired differences from {baseline}", against_baseline, variants, metrics
            )
        )
    if len(steps) > 1:
        differences.append(
            difference_table("What each adds to the one before", steps, variants, metrics)
        )
    return failures(rows, ["variant"]) | {
        "Results": [headline_table(groups, ["Variant"], metrics)],
        "Differences": differences,
        "Safety": [safety_table(groups, ["Variant"])],
        "Plots": [_accumulation(folders), *(_bars(variants, metric) for metric in metrics)],
        "OD pairs": [*od_tables(folders)],
    }


def difference_table(
    title: str, pairs: Sequence[tuple[str, str]], variants: Variants, metrics: Sequence[Metric]
) -> Table:
    """For each (reference, variant), the change in each figure; the first also in per cent."""
    rows = []
    for before, after in pairs:
        changes = [
            paired_difference(variants[after][m.key], variants[before][m.key]) for m in metrics
        ]
        cells = [
            change.text(metric.digits, signed=True) + " *" * change.excludes_zero
            for metric, change in zip(metrics, changes, strict=True)
        ]
        first = metrics[0].key
        base = estimate(variants[before][first].reindex(variants[after][first].dropna().index)).mean
        share = f"{changes[0].mean / abs(base):+z.1%}" if changes[0].seeds and base else MISSING
        rows.append([after, str(changes[0].seeds), cells[0], share, *cells[1:]])
    names = [metric.name for metric in metrics]
    note = "Seed by seed, ± the 95% interval. Without a * the seeds do not show a difference."
    return Table(title, ["Variant", "Seeds", names[0], "Relative", *names[1:]], rows, note)


def od_tables(folders: dict[str, list[RunFolder]]) -> list[Table]:
    """The paper's table, in both ways of counting; none where the pairs are many."""
    records = [
        {"variant": name, "run": str(run.root), **pair}
        for name, runs in folders.items()
        for run in runs
        for pair in json.loads(run.summary.read_bytes())["od"]
    ]
    origins, destinations = (
        sorted({record[end] for record in records}, key=lambda node: (len(node), node))
        for end in ("origin", "destination")
    )
    if not 0 < len(origins) <= MAX_ORIGINS or len(destinations) > MAX_DESTINATIONS:
        return []
    frame, tables = pd.DataFrame(records).astype(dict.fromkeys(OD_COUNTS, float)), []
    for column, (title, note) in OD_COUNTS.items():
        rows = []
        for name, runs in frame.groupby("variant", sort=False):
            means = runs.groupby(["origin", "destination"])[column].mean().unstack()
            means = means.reindex(index=origins, columns=destinations)
            for place, (origin, times) in enumerate(means.iterrows()):
                cells = [number(value, 2) for value in (*times, times.mean())]
                rows.append(["" if place else str(name), str(origin), *cells])
            overall = runs.groupby("run")[column].mean().mean()  # run by run, as in the headline
            rows.append(["", "all", *(number(value, 2) for value in (*means.mean(), overall))])
        header = ["Variant", "From", *(f"to {node}" for node in destinations), "Mean"]
        tables.append(Table(title, header, rows, note, labels=2))
    return tables


def vehicles_in_network(trips: pd.DataFrame, times: np.ndarray) -> np.ndarray:
    """At each time, the trips that are due and have not ended; those waiting to enter count."""
    entered = trips.dropna(subset="depart_s")
    departed, arrived = (
        np.searchsorted(np.sort(entered[column].dropna()), times, side="right")
        for column in ("depart_s", "arrival_s")
    )
    return departed - arrived


def _accumulation(folders: dict[str, list[RunFolder]]) -> Chart:
    columns = ["depart_s", "arrival_s"]
    trips = {
        name: [pd.read_csv(run.trips, usecols=columns, dtype=float) for run in runs]
        for name, runs in folders.items()
    }
    stamps = pd.concat([frame for frames in trips.values() for frame in frames]).stack().dropna()
    times = np.linspace(stamps.min(), stamps.max(), TIME_POINTS) if len(stamps) else np.zeros(1)
    minutes = ((times - times[0]) / 60).round(2).tolist()
    series = [
        Series(
            name,
            minutes,
            np.mean([vehicles_in_network(f, times) for f in frames], 0).round(1).tolist(),
        )
        for name, frames in trips.items()
    ]
    title = "Vehicles in the network or waiting to enter it, mean over seeds"
    return Chart(
        "vehicles_in_network", title, "curves", "Time (min)", "Vehicles in the network", series
    )


def _bars(variants: Variants, metric: Metric) -> Chart:
    means, margins, _ = zip(
        *(estimate(runs[metric.key]) for runs in variants.values()), strict=True
    )
    return Chart(
        metric.key,
        metric.name,
        "bars",
        "",
        metric.name,
        [Series("", list(variants), means, margins)],
    )
