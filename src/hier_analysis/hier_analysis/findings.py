"""What comparisons and sweeps have in common: their figures' names, and their basic tables."""

import json
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from hier_analysis.charts import Chart
from hier_analysis.groups import NOTE, groups_in
from hier_analysis.heat_maps import HeatMaps
from hier_analysis.intervals import estimate, number
from hier_analysis.page import Table
from hier_analysis.people.reach_maps import ReachMap
from hier_common.errors import InputError
from hier_common.run_folder import RunFolder
from hier_common.summary_keys import metric_names

Rows = Sequence[Mapping[str, Any]]  # those of results.csv
Groups = Mapping[tuple[str, ...], pd.DataFrame]  # by a case's labels, its finished runs by seed


class Answer(NamedTuple):
    """What an experiment found, in a few lines."""

    title: str
    lines: Sequence[str]
    note: str = ""


Finding = Answer | Table | Chart | HeatMaps | ReachMap
Findings = dict[str, list[Finding]]  # by heading


class Metric(NamedTuple):
    """A figure of summary.json as people read it."""

    key: str
    name: str
    digits: int = 2


METRICS = (
    Metric("mean_delay_s", "Delay (s)", 1),
    Metric("p95_delay_s", "Delay, 95th percentile (s)", 1),
    Metric("by_class.pedestrian.mean_delay_s", "Pedestrian delay (s)", 1),
    Metric("mean_trip_time_s", "Trip time (s)", 1),
    Metric("od_mean_within_horizon_min", "OD mean, within horizon (min)"),
    Metric("od_mean_all_trips_min", "OD mean, all trips (min)"),
    Metric("mean_stops", "Stops per trip"),
    Metric("cav_zone_fuel_mg", "Fuel per CAV in zones (mg)", 0),
    Metric("fuel_kg", "Fuel (kg)"),
    Metric("co2_kg", "CO₂ (kg)"),
)
ON_REQUEST = (
    Metric("mean_person_delay_s", "Delay per person (s)", 1),
    Metric("by_class.bus.mean_delay_s", "Bus delay (s)", 1),
    Metric("by_class.passenger.mean_delay_s", "Car delay (s)", 1),
    Metric("bus_punctuality", "Share of bus calls on time"),
    Metric("bus_mean_lateness_s", "Bus lateness (s)", 1),
    Metric("reach_by_car", "Destinations by car", 1),
    Metric("reach_by_bus", "Destinations by bus", 1),
    Metric("reach_on_foot", "Destinations on foot", 1),
    Metric("rerouted_vehicles", "Rerouted vehicles", 0),
    Metric("declined_advice", "Advice turned down", 0),
)
FAILED = "Failed runs"
SAFETY = {
    "collisions": "Collisions",
    "cav_collisions": "By CAVs",
    "teleports": "Teleports",
    "red_light_violations": "Red-light violations",
    "unfinished_trips": "Unfinished trips",
}
MORE_SAFETY = {
    "emergency_stops": "Emergency stops",
    "signal_rule_breaches": "Signal rules broken",
    "removed_vehicles": "Removed by SUMO",
}


def group_runs(rows: Rows, keys: Sequence[str]) -> Groups:
    """The finished runs of each case, in the order of the cases; a case may have none."""
    frame = pd.DataFrame(rows).set_index("seed", drop=False)
    ended = figure(frame, "finished_trips") + figure(frame, "removed_vehicles").fillna(0)
    frame["unfinished_trips"] = figure(frame, "vehicles") - ended
    places: dict[tuple[str, ...], list[int]] = {}
    for place, row in enumerate(rows):
        found = places.setdefault(tuple(str(row[key]) for key in keys), [])
        found += [place] * (row["status"] == "finished")
    return {labels: frame.iloc[found] for labels, found in places.items()}


def choose_metrics(rows: Rows, keys: Sequence[str], od_pairs: bool = True) -> list[Metric]:
    """The named figures, or else those of the usual ones that some run has."""
    known = {key for row in rows for key, value in row.items() if isinstance(value, int | float)}
    possible = known.union(metric_names())
    for key in keys:
        if key not in possible:
            hint = "".join(f"; did you mean {k}?" for k in get_close_matches(key, possible, 1))
            raise InputError(f"--metrics: no run has a figure named {key}{hint}")
    usual = {metric.key: metric for metric in (*METRICS, *_of_corridors(known))}
    if not keys:
        keys = [key for key in usual if key in known and (od_pairs or not key.startswith("od_"))]
    usual |= {metric.key: metric for metric in ON_REQUEST}
    return [usual.get(key, Metric(key, key)) for key in keys or ["mean_delay_s"]]


def _of_corridors(keys: set[str]) -> list[Metric]:
    names = sorted({key.split(".")[1] for key in keys if key.startswith("corridors.")})
    figures = (("mean_travel_time_s", "travel time (s)", 1), ("mean_stops", "stops", 2))
    return [
        Metric(f"corridors.{name}.{key}", f"{name}: {words}", digits)
        for name in names
        for key, words, digits in figures
    ]


def has_od_pairs(rows: Rows, root: Path) -> bool:
    """Whether the demand was given between nodes. Trips from SUMO's files form no such table."""
    for row in rows:
        if row["status"] == "finished" and (path := RunFolder(root / row["run"]).roadmap).is_file():
            return bool(json.loads(path.read_bytes())["node_trips"])
    return True


def figure(runs: pd.DataFrame, key: str) -> pd.Series:
    """One figure by seed; empty where these runs have none, as of a class that did not travel."""
    return runs.reindex(columns=[key])[key].astype(float)


def headline_table(groups: Groups, header: Sequence[str], metrics: Sequence[Metric]) -> Table:
    """Each case's means over its seeds."""
    rows = [
        [*labels, str(len(runs)), *(estimate(figure(runs, m.key)).text(m.digits) for m in metrics)]
        for labels, runs in groups.items()
    ]
    note = "Means over seeds, ± the 95% interval where there are two or more."
    return Table(
        "Headline figures", [*header, "Seeds", *(m.name for m in metrics)], rows, note, len(header)
    )


def group_tables(cases: Groups, header: Sequence[str]) -> list[Finding]:
    """Each case's delay by class and by driver; nothing where all travellers are alike."""
    groups = groups_in(key for runs in cases.values() for key in runs)
    if len(groups) < 2:
        return []
    rows = []
    for group in groups:
        name = group.name
        for labels, runs in cases.items():
            trips, mean, p95, worst = (
                figure(runs, f"{group.key}.{key}")
                for key in ("trips", "mean_delay_s", "p95_delay_s", "max_delay_s")
            )
            if trips.notna().any():
                cells = [number(trips.mean(), 0), estimate(mean).text(1), estimate(p95).text(1)]
                rows.append([name, *labels, *cells, number(worst.max(), 1)])
                name = ""
    columns = ["Who", *header, "Trips", "Mean delay (s)", "95th percentile (s)", "Worst (s)"]
    note = f"Means over seeds; the worst is that of any seed. {NOTE}"
    return [Table("Delay by class and driver", columns, rows, note, len(header) + 1)]


def safety_table(groups: Groups, header: Sequence[str]) -> Table:
    """Each case's totals, since one bad event must not vanish in a mean."""
    rows, known = [], {key for runs in groups.values() for key in runs}
    counts = SAFETY | {key: name for key, name in MORE_SAFETY.items() if key in known}
    for labels, runs in groups.items():
        totals = runs.reindex(columns=list(counts)).astype(float).sum(min_count=1)
        wait = figure(runs, "longest_red_wait_s").max()
        rows.append([*labels, *(number(value, 0) for value in (*totals, wait))])
    columns = [*header, *counts.values(), "Longest wait at red (s)"]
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
    return {FAILED: [Table(FAILED, columns, failed, note, len(columns))]} if failed else {}
