"""The tables and charts of `hier compare`."""

import json
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from hier_analysis.answer import answer
from hier_analysis.charts import Chart, Series
from hier_analysis.findings import (
    Findings,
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
from hier_analysis.heat_maps import heat_maps
from hier_analysis.intervals import MISSING, estimate, number, paired_difference
from hier_analysis.page import Table
from hier_analysis.people.compared import people_findings
from hier_analysis.tables import EDGES, from_csv
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings

MAX_ORIGINS = MAX_DESTINATIONS = 8  # a larger OD table cannot be read
TIME_POINTS = 400
OD_COUNTS = {
    "within_horizon_min": (
        "Travel time per OD pair, as the paper counted (min)",
        "Only trips that ended before departures stopped. This flatters a congested run.",
    ),
    "all_trips_min": ("Travel time per OD pair, over all trips (min)", ""),
}
GAPS = (
    "A pair with a † has such trips on only some seeds, and one with a – on none. Each mean is over"
    " the cells shown, so it can differ from the headline figure, which is taken run by run."
)
DIFFERS = "◄"
IN_LAYERS = {"name", "preset", "sim.seed", "signals.controller", "cav.planner", "routing.router"}
IN_LAYERS |= {"demand.cav_share", "demand.cav_types"}

Variants = dict[str, pd.DataFrame]
Layers = dict[str, str]  # what a variant has in each layer of control


def compare(
    rows: Rows,
    root: Path,
    baseline: str | None,
    metric_keys: Sequence[str],
    settings: Mapping[str, Settings] | None = None,
) -> Findings:
    """Everything that a comparison shows. `root` is the folder that the rows' runs are in."""
    od_pairs = has_od_pairs(rows, root)
    groups, metrics = group_runs(rows, ["variant"]), choose_metrics(rows, metric_keys, od_pairs)
    variants = {name: runs for (name,), runs in groups.items()}
    folders = {
        name: [RunFolder(root / run) for run in runs["run"]] for name, runs in variants.items()
    }
    others = _other_settings(settings or {})
    layers = {name: _layers(case) | others[name] for name, case in (settings or {}).items()}
    baseline = baseline or next(iter(variants))
    pairs = {
        f"Paired differences from {baseline}": [(baseline, n) for n in variants if n != baseline]
    }
    if len(variants) > 2:
        pairs["What each adds to the one before"] = list(pairwise(variants))
    maps = heat_maps(_edge_tables(folders))
    return failures(rows, ["variant"]) | {
        "Answer": [
            answer(variants, baseline, metrics, _caveat(layers)),
            *(
                _paired_bars(variants, baseline, metric)
                for metric in metrics[:1]
                if len(variants) > 1
            ),
        ],
        "Variants": [variants_table(layers, baseline)] if layers else [],
        "Results": [
            headline_table(groups, ["Variant"], metrics),
            *group_tables(groups, ["Variant"]),
        ],
        "Differences": [
            difference_table(title, steps, variants, metrics, layers)
            for title, steps in pairs.items()
            if steps
        ],
        **people_findings(variants, root, baseline),
        "Safety": [safety_table(groups, ["Variant"])],
        "Plots": [
            _accumulation(folders),
            _bars(variants, metrics[0]),
            *(
                chart
                for metric in metrics[1:]
                for chart in (_bars(variants, metric), _paired_bars(variants, baseline, metric))
                if chart.file == metric.key or not np.isnan(chart.series[0].y).all()
            ),
        ],
        "Heat maps": [maps] if maps else [],
        "OD pairs": [*od_tables(folders)] if od_pairs else [],
    }


def variants_table(layers: Mapping[str, Layers], baseline: str) -> Table:
    """What each variant runs, so that a gain from CAVs or routes is not credited to signals."""
    reference = layers[baseline]
    rows = [
        [
            name,
            *(
                f"{value} {DIFFERS}" if k in _changed(reference, own) else value
                for k, value in own.items()
            ),
        ]
        for name, own in layers.items()
    ]
    note = f"{DIFFERS} marks what differs from {baseline}. {_caveat(layers)}".strip()
    header = ["Variant", *(key if "." in key else key[0].upper() + key[1:] for key in reference)]
    return Table("Variants", header, rows, note, len(header))


def _caveat(layers: Mapping[str, Layers]) -> str:
    """Empty where the variants differ in their signals alone."""
    keys = next(iter(layers.values()), {})
    rivals = [k for k in keys if not k.startswith(("signals", "CAV planner"))]
    if mixed := [key for key in rivals if len({own[key] for own in layers.values()}) > 1]:
        differ = f"The variants differ in {' and '.join(mixed)}"
        return f"{differ}, so not all of a difference in their results is the signals' doing."
    return ""


def difference_table(
    title: str,
    pairs: Sequence[tuple[str, str]],
    variants: Variants,
    metrics: Sequence[Metric],
    layers: Mapping[str, Layers],
) -> Table:
    """For each (reference, variant), the change in each figure; the first also in per cent."""
    rows = []
    for before, after in pairs:
        old, new = ([figure(variants[name], m.key) for m in metrics] for name in (before, after))
        changes = list(map(paired_difference, new, old))
        cells = [
            change.text(metric.digits, signed=True) + " *" * change.excludes_zero
            for metric, change in zip(metrics, changes, strict=True)
        ]
        base = estimate(old[0].reindex(new[0].dropna().index)).mean
        share = f"{changes[0].mean / abs(base):+z.1%}" if changes[0].seeds and base else MISSING
        changed = _changed(layers[before], layers[after]) if layers else []
        names = [after, ", ".join(changed)] if layers else [after]
        rows.append([*names, str(changes[0].seeds), cells[0], share, *cells[1:]])
    labels = ["Variant", "Layers changed"] if layers else ["Variant"]
    header = [*labels, "Seeds", metrics[0].name, "Relative", *(m.name for m in metrics[1:])]
    note = "Seed by seed, ± the 95% interval. Without a * the seeds do not show a difference."
    return Table(title, header, rows, note, len(labels))


def od_tables(folders: dict[str, list[RunFolder]]) -> list[Table]:
    """The paper's table, in both ways of counting; none where the pairs are many."""
    records = [
        {"variant": name, **pair}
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
        rows, gaps = [], False
        for name, runs in frame.groupby("variant", sort=False):
            by_pair = runs.groupby(["origin", "destination"])[column]
            means, seeds = (
                values.unstack().reindex(index=origins, columns=destinations)
                for values in (by_pair.mean(), by_pair.count())
            )
            partial = (seeds > 0) & (seeds < len(folders[str(name)]))
            gaps |= bool((seeds < len(folders[str(name)])).any(axis=None))
            for place, origin in enumerate(origins):
                times, marks = means.iloc[place], partial.iloc[place]
                cells = [number(t, 2) + " †" * mark for t, mark in zip(times, marks, strict=True)]
                rows.append(["" if place else str(name), origin, *cells, number(times.mean(), 2)])
            overall = pd.Series(means.to_numpy().ravel()).mean()
            rows.append(["", "all", *(number(value, 2) for value in (*means.mean(), overall))])
        header = ["Variant", "From", *(f"to {node}" for node in destinations), "Mean"]
        tables.append(Table(title, header, rows, f"{note} {GAPS * gaps}".strip(), labels=2))
    return tables


def _layers(settings: Settings) -> Layers:
    demand = settings.demand
    return {
        "signals": settings.signals.label,
        "CAV share": ", ".join(demand.cav_types) or f"{100 * demand.cav_share:g}%",
        "CAV planner": settings.cav.planner if demand.cav_types or demand.cav_share else MISSING,
        "routing": settings.routing.router,
    }


def _other_settings(cases: Mapping[str, Settings]) -> dict[str, Layers]:
    """Each further setting that is not the same in all the variants."""
    values = pd.json_normalize([case.model_dump() for case in cases.values()], max_level=1).map(str)
    differing = [str(k) for k in values if k not in IN_LAYERS and values[k].nunique() > 1]
    return {name: {k: values[k][n] for k in differing} for n, name in enumerate(cases)}


def _changed(before: Layers, after: Layers) -> list[str]:
    return [k for k in after if before[k] != after[k] and MISSING not in (before[k], after[k])]


def _edge_tables(folders: dict[str, list[RunFolder]]) -> dict[str, list[pd.DataFrame]]:
    return {
        name: [from_csv(run.edges.read_bytes().decode(), EDGES) for run in runs]
        for name, runs in folders.items()
        if runs and all(run.edges.is_file() for run in runs)
    }


def vehicles_in_network(trips: pd.DataFrame, times: np.ndarray) -> np.ndarray:
    """At each time, the trips that are due and have not ended; those waiting to enter count."""
    entered = trips.dropna(subset="depart_s")
    departed, arrived = (
        np.searchsorted(np.sort(entered[column].dropna()), times, side="right")
        for column in ("depart_s", "arrival_s")
    )
    return departed - arrived


def _times_on_the_road(run: RunFolder) -> pd.DataFrame:
    """To be removed is to leave it too."""
    columns = ["depart_s", "arrival_s", "removed_s"]
    times = pd.read_csv(run.trips, usecols=columns.__contains__, dtype=float)
    times = times.reindex(columns=columns)
    return times.assign(arrival_s=times.arrival_s.fillna(times.pop("removed_s")))


def _accumulation(folders: dict[str, list[RunFolder]]) -> Chart:
    trips = {name: [_times_on_the_road(run) for run in runs] for name, runs in folders.items()}
    stamps = [frame.to_numpy().ravel() for frames in trips.values() for frame in frames]
    known = pd.Series(np.concatenate([[], *stamps])).dropna()
    times = np.linspace(known.min(), known.max(), TIME_POINTS) if len(known) else np.zeros(1)
    minutes = ((times - times[0]) / 60).round(2).tolist()
    series = []
    for name, frames in trips.items():  # one with no run keeps its place, and so do the colours
        counts = [vehicles_in_network(frame, times) for frame in frames]
        series.append(
            Series(name, minutes, np.mean(counts, 0).round(1).tolist())
            if counts
            else Series(name, [], [])
        )
    title = "Vehicles in the network or waiting to enter it, mean over seeds"
    return Chart(
        "vehicles_in_network", title, "curves", "Time (min)", "Vehicles in the network", series
    )


def _bars(variants: Variants, metric: Metric) -> Chart:
    means, margins, _ = zip(
        *(estimate(figure(runs, metric.key)) for runs in variants.values()), strict=True
    )
    return Chart(
        metric.key,
        f"{metric.name}: each variant's own mean, with its 95% interval",
        "bars",
        "",
        metric.name,
        [Series("", list(variants), means, margins)],
        metric.digits,
    )


def _paired_bars(variants: Variants, baseline: str, metric: Metric) -> Chart:
    """Intervals of the variants' own means can overlap where these leave no doubt."""
    names, reference = list(variants), figure(variants[baseline], metric.key)
    others = [name for name in names if name != baseline]
    changes = [paired_difference(figure(variants[name], metric.key), reference) for name in others]
    return Chart(
        f"{metric.key}_difference",
        f"{metric.name}: difference from {baseline}, seed by seed, with its 95% interval",
        "bars",
        "",
        f"Change in {metric.name[:1].lower()}{metric.name[1:]}"
        if metric.name[1:2].islower()
        else metric.name,
        [Series("", others, [c.mean for c in changes], [c.margin for c in changes])],
        metric.digits,
        [names.index(name) for name in others],
    )
