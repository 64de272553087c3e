"""What comparisons and sweeps have in common: their figures' names, and their basic tables."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple

import pandas as pd

from hier_analysis.charts import Chart
from hier_analysis.intervals import estimate, number
from hier_analysis.page import Table
from hier_common.errors import InputError

Rows = Sequence[Mapping[str, Any]]  # those of results.csv
Groups = Mapping[tuple[str, ...], pd.DataFrame]  # by a case's labels, its finished runs by seed
Findings = dict[str, list[Table | Chart]]  # by heading


class Metric(NamedTuple):
    """A figure of summary.json as people read it."""

    key: str
    name: str
    digits: int = 2


METRICS = (
    Metric("mean_delay_s", "Delay (s)", 1),
    Metric("mean_trip_time_s", "Trip time (s)", 1),
    Metric("od_mean_within_horizon_min", "OD mean, within horizon (min)"),
    Metric("od_mean_all_trips_min", "OD mean, all trips (min)"),
    Metric("mean_stops", "Stops per trip"),
    Metric("cav_zone_fuel_mg", "Fuel per CAV in zones (mg)", 0),
)
SAFETY = {
    "collisions": "Collisions",
    "cav_collisions": "By CAVs",
    "teleports": "Teleports",
    "red_light_violations": "Red-light violations",
    "unfinished_trips": "Unfinished trips",
}


def group_runs(rows: Rows, keys: Sequence[str]) -> Groups:
    """The finished runs of each case, in the order of the cases; a case may have none."""
    frame = pd.DataFrame(rows).set_index("seed", drop=False)
    frame["unfinished_trips"] = frame["vehicles"] - frame["finished_trips"]
    places: dict[tuple[str, ...], list[int]] = {}
    for place, row in enumerate(rows):
        found = places.setdefault(tuple(str(row[key]) for key in keys), [])
        found += [place] * (row["status"] == "finished")
    return {labels: frame.iloc[found] for labels, found in places.items()}


def choose_metrics(rows: Rows, keys: Sequence[str]) -> list[Metric]:
    """The named figures, or else those of the usual ones that some run has."""
    known = {key for row in rows for key, value in row.items() if isinstance(value, int | float)}
    for key in keys:
        if key not in known:
            hint = "".join(f"; did you mean {k}?" for k in get_close_matches(key, known, 1))
            raise InputError(f"--metrics: no run has a figure named {key}{hint}")
    usual = {metric.key: metric for metric in METRICS if metric.key in known}
    return [usual.get(key, Metric(key, key)) for key in keys or usual]


def headline_table(groups: Groups, header: Sequence[str], metrics: Sequence[Metric]) -> Table:
    """Each case's means over its seeds."""
    rows = [
        [*labels, str(len(runs)), *(estimate(runs[m.key]).text(m.digits) for m in metrics)]
        for labels, runs in groups.items()
    ]
    note = "Means over seeds, ± the 95% interval where there are two or more."
    return Table(
        "Headline figures", [*header, "Seeds", *(m.name for m in metrics)], rows, note, len(header)
    )


def safety_table(groups: Groups, header: Sequence[str]) -> Table:
    """Each case's totals, since one bad event must not vanish in a mean."""
    rows = []
    for labels, runs in groups.items():
        totals = runs.reindex(columns=list(SAFETY)).astype(float).sum(min_count=1)
        wait = runs["longest_red_wait_s"].astype(float).max()
        rows.append([*labels, *(number(value, 0) for value in (*totals, wait))])
    columns = [*header, *SAFETY.values(), "Longest wait at red (s)"]
    return Table(
        "Safety",
        columns,
        rows,
        "Totals over all seeds; the wait is the longest of any.",
        len(header),
    )


def failures(rows: Rows, keys: Sequence[str]) -> Findings:
    """The runs that did not finish, under a heading of their own if there are any."""
    columns = [*keys, "seed", "error", "run"]
    failed = [[str(row[key]) for key in columns] for row in rows if row["status"] != "finished"]
    note = "They are left out of every figure. Each folder holds the run's log."
    return (
        {"Failed runs": [Table("Failed runs", columns, failed, note, len(columns))]}
        if failed
        else {}
    )
