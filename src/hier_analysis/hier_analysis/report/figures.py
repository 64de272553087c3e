"""The parts of a report that need only the summary and the trips."""

from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from hier_analysis.charts import Chart, Series, show
from hier_analysis.page import Section, Table, cards, note, table
from hier_analysis.run import Run

Entry = tuple[str, str, str]  # key in the summary, name, format

HEADLINE: tuple[Entry, ...] = (
    ("mean_delay_s", "Mean delay", "{:.1f} s"),
    ("mean_trip_time_s", "Mean trip time", "{:.0f} s"),
    ("mean_stops", "Stops per trip", "{:.2f}"),
    ("od_mean_within_horizon_min", "OD mean, as the paper counts", "{:.2f} min"),
    ("od_mean_all_trips_min", "OD mean, all trips", "{:.2f} min"),
    ("rerouted_vehicles", "Rerouted vehicles", "{}"),
    ("cav_zone_fuel_mg", "Fuel per CAV in zones", "{:,.0f} mg"),
    ("sim_time_s", "Simulated", "{:.0f} s"),
    ("wall_time_s", "Wall time", "{:.0f} s"),
    ("on_time_share", "Steps on time", "{:.1%}"),
)
FAULTS: tuple[Entry, ...] = (
    ("collisions", "Collisions", "{}"),
    ("cav_collisions", "Caused by a CAV", "{}"),
    ("red_light_violations", "Red-light violations", "{}"),
    ("teleports", "Teleports", "{}"),
    ("refused_commands", "Refused commands", "{}"),
    ("signal_fallbacks", "Signal fallbacks", "{}"),
)
MARGINS: tuple[Entry, ...] = (
    ("longest_red_wait_s", "Longest wait at red", "{:.0f} s"),
    ("cav_min_time_to_collision_s", "Least CAV time to collision", "{:.1f} s"),
    ("cav_min_barrier_margin_m", "Least barrier margin", "{:.1f} m"),
    ("cav_hard_brakings", "CAV hard brakings", "{}"),
    ("cav_rms_jerk_m_s3", "CAV jerk, RMS", "{:.2f} m/s³"),
    ("cav_infeasible_steps", "Steps with no safe input", "{}"),
)
ROBOTS: tuple[Entry, ...] = (
    ("collisions", "Robot collisions", "{}"),
    ("red_light_violations", "Robot red-light violations", "{}"),
    ("lateral_rms_m", "Lateral error, RMS", "{:.4f} m"),
)
MOST_PAIRS = 200


def _shown(summary: dict[str, Any], entries: tuple[Entry, ...]) -> list[tuple[str, str]]:
    return [
        (name, form.format(summary[k])) for k, name, form in entries if summary.get(k) is not None
    ]


def headline(run: Run, trips: pd.DataFrame) -> Section:
    """The main figures, with a warning if the run did not finish."""
    summary, parts = run.summary or {}, []
    if summary.get("status") != "finished":
        ending = summary.get("status", "cut off before it wrote its results")
        parts.append(
            note(f"This run ended early ({ending}). The figures are partial.", warning=True)
        )
    counts = [
        ("Trips finished", f"{trips.arrival_s.notna().sum()} of {len(trips)}"),
        ("CAVs", str(trips.cav.sum())),
    ]
    meaning = "Delay is time lost on the way, plus the wait to enter, plus any detour, per vehicle."
    return Section("Results", [*parts, cards(_shown(summary, HEADLINE) + counts), note(meaning)])


def audit(run: Run) -> Section:
    """What went wrong, and how near anything came to it."""
    if not (summary := run.summary):
        return Section("Safety audit", [note("Unknown: the run wrote no results.", warning=True)])
    robots = summary.get("testbed") or {}
    alarms = [name for key, name, _ in FAULTS if summary.get(key)]
    alarms += [name for key, name, _ in ROBOTS[:2] if robots.get(key)]
    parts = [cards(_shown(summary, FAULTS + MARGINS) + _shown(robots, ROBOTS), alarms)]
    if summary["collisions"] > summary["cav_collisions"]:
        parts.append(note("The collisions that no CAV caused are the work of SUMO's own drivers."))
    if (summary.get("cav_min_barrier_margin_m") or 0) < 0:
        why = (
            "A negative margin is a gap shorter than the CAV's time headway asks for, not contact."
        )
        parts.append(note(f"{why} It follows a cut-in, or taking over from a close follower."))
    return Section("Safety audit", parts)


def vehicles_over_time(trips: pd.DataFrame) -> Markup:
    """Those that have departed, or wait to, and have not arrived."""
    trips = trips[trips.depart_s.notna()]
    if trips.empty:
        return note("No vehicle departed.")
    times = np.linspace(trips.depart_s.min(), (trips.depart_s + trips.trip_time_s).max(), 600)
    series = []
    for name, group in (("all", trips), ("CAVs", trips[trips.cav])):
        if len(group):
            count = np.searchsorted(np.sort(group.depart_s), times, "right")
            count -= np.searchsorted(np.sort(group.arrival_s.dropna()), times, "right")
            series.append(Series(name, times.round(1).tolist(), count.tolist()))
    return show(Chart("", "Vehicles in the network", "curves", "time (s)", "vehicles", series))


def od_table(run: Run, trips: pd.DataFrame) -> Markup:
    """Travel time per OD pair, the busiest ones where there are many."""
    pairs = (run.summary or {}).get("od") or [
        {"origin": origin, "destination": destination, "trips": len(group)}
        | {"within_horizon_min": None, "all_trips_min": group.trip_time_s.mean() / 60}
        for (origin, destination), group in trips.groupby(["origin", "destination"])
    ]
    remark = "The paper counts only the trips that ended while vehicles were still departing."
    if len(pairs) > MOST_PAIRS:
        remark += f" These are the {MOST_PAIRS} busiest of {len(pairs)} pairs."
        pairs = sorted(pairs, key=lambda pair: -pair["trips"])[:MOST_PAIRS]
    rows = [
        [pair["origin"], pair["destination"], str(pair["trips"])]
        + [
            "–" if pair[k] is None else f"{pair[k]:.2f}"
            for k in ("within_horizon_min", "all_trips_min")
        ]
        for pair in pairs
    ]
    header = ["Origin", "Destination", "Trips", "As the paper counts (min)", "All trips (min)"]
    return table(Table("Travel time per OD pair", header, rows, remark, labels=2))
