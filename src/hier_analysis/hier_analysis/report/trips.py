"""The report's part on trips: those that did not end, the worst, and the paper's OD table."""

import numpy as np
import pandas as pd
from markupsafe import Markup

from hier_analysis.page import Section, Table, cards, folded, note, table
from hier_analysis.report.results import Entry, shown
from hier_analysis.report.samples import Samples
from hier_analysis.report.words import figure, link, place_of, time_of_day
from hier_analysis.run import Run

OD_MEANS = (
    Entry("od_mean_within_horizon_min", "OD mean, as the paper counts", "{:.2f} min"),
    Entry("od_mean_all_trips_min", "OD mean, all trips", "{:.2f} min"),
)
MOST_PAIRS = 200
MOST_UNFINISHED = 200
WORST = 5
STANDING = 0.1  # m/s


def section(run: Run, trips: pd.DataFrame, samples: Samples | None, chart: Markup) -> Section:
    """The OD table only where demand was given between nodes: SUMO's own trips form none."""
    if trips.empty:
        return Section("Trips", [note("No vehicle departed.")])
    measured = trips[~trips.warmup & (trips.removed == "")]
    measured = measured.sort_values("delay_s", ascending=False, kind="stable")
    ended = measured.arrival_s.notna()
    parts = [_unfinished(run, measured[~ended], samples), chart, _worst(measured[ended])]
    if run.roadmap.node_trips:
        parts += [cards(shown(run.summary or {}, OD_MEANS)), _od_table(run, trips)]
    return Section("Trips", parts)


def _unfinished(run: Run, trips: pd.DataFrame, samples: Samples | None) -> Markup:
    if trips.empty:
        return Markup()
    tracks = {name: track for track, name in samples.names.items()} if samples else {}
    lanes, rows = [*run.roadmap.lanes, None], []
    for trip in trips.head(MOST_UNFINISHED).to_dict("records"):
        fate = "never got in" if np.isnan(trip["depart_s"]) else "on its way"
        if samples and (own := samples.rows_of(tracks.get(trip["vehicle"], -1))).size:
            moving = own[samples.columns["speed"][own] >= STANDING]
            if not moving.size or moving[-1] != own[-1]:
                halted = moving[-1] + 1 if moving.size else own[0]
                fate = (
                    f"standing since {time_of_day(samples.times[samples.columns['frame'][halted]])}"
                )
            fate += f", {place_of(run.roadmap, lanes[samples.columns['lane'][own[-1]]])}"
        rows.append([link(trip["vehicle"], vehicle=trip["vehicle"]), fate, figure(trip["delay_s"])])
    outside = int(trips.depart_s.isna().sum())
    text = f"Unfinished trips when the run ended: {len(trips) - outside:,} on the road, and"
    text += f" {outside:,} still waiting to get in. Their delay is what it was by then."
    remark = f"These are the {MOST_UNFINISHED} most delayed." if len(trips) > len(rows) else ""
    content = Table(
        "", ["Vehicle", "At the end", "Delay so far (s)"], rows, remark, labels=2, first=WORST
    )
    return note(text, warning=True) + table(content)


def _worst(trips: pd.DataFrame) -> Markup:
    rows = [
        [
            link(trip["vehicle"], vehicle=trip["vehicle"]),
            time_of_day(trip["depart_s"]),
            figure(trip["trip_time_s"], "{:.0f}"),
            figure(trip["delay_s"]),
            str(trip["stops"]),
        ]
        for trip in trips.dropna(subset="delay_s").head(WORST).to_dict("records")
    ]
    header = ["Vehicle", "Departed", "Trip time (s)", "Delay (s)", "Stops"]
    return (
        table(Table("The most delayed of those that arrived", header, rows)) if rows else Markup()
    )


def _od_table(run: Run, trips: pd.DataFrame) -> Markup:
    """The busiest pairs, where there are many."""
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
        + [figure(pair[key], "{:.2f}") for key in ("within_horizon_min", "all_trips_min")]
        for pair in pairs
    ]
    header = ["Origin", "Destination", "Trips", "As the paper counts (min)", "All trips (min)"]
    return folded("Travel time per OD pair", table(Table("", header, rows, remark, labels=2)))
