"""The parts of a report that state the summary: the headline, delays, and who was in control."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd
from markupsafe import Markup

from hier_analysis.groups import NOTE, groups_in
from hier_analysis.page import Section, Table, cards, note, table
from hier_analysis.report.words import figure, link, plain, time_of_day
from hier_analysis.run import Run
from hier_common.messages.fleet import REASONS
from hier_common.summary_keys import single_figures


class Entry(NamedTuple):
    """A figure of the summary, which has a card where the run has a value for it."""

    key: str
    name: str
    form: str = "{:,}"


HEADLINE = (
    Entry("mean_delay_s", "Mean delay", "{:.1f} s"),
    Entry("p95_delay_s", "95th percentile", "{:.0f} s"),
    Entry("max_delay_s", "Worst delay", "{:.0f} s"),
    Entry("by_class.pedestrian.mean_delay_s", "Pedestrian delay", "{:.1f} s"),
    Entry("mean_trip_time_s", "Mean trip time", "{:.0f} s"),
    Entry("mean_stops", "Stops per trip", "{:.2f}"),
    Entry("fuel_kg", "Fuel", "{:,.1f} kg"),
    Entry("co2_kg", "CO₂", "{:,.1f} kg"),
)
FAULTS = (
    Entry("collisions", "Collisions"),
    Entry("collisions_with_cav", "Collisions with a CAV"),
    Entry("cav_collisions", "Collisions by a commanded CAV"),
    Entry("red_light_violations", "Red-light violations"),
    Entry("grant_conflicts", "Conflicts under a grant"),
    Entry("emergency_stops", "Emergency stops"),
    Entry("teleports", "Teleports"),
    Entry("signal_rule_breaches", "Signal rules broken"),
    Entry("refused_commands", "Refused commands"),
    Entry("refused_messages", "Malformed messages"),
    Entry("signal_fallbacks", "Signal fallbacks"),
)
ROBOT_FAULTS = (
    Entry("collisions", "Robot collisions"),
    Entry("red_light_violations", "Robot red-light violations"),
)
CONTROL = (
    Entry("signals_controlled", "Signals timed by hier"),
    Entry("signals_left_to_sumo", "Signals left to SUMO"),
    Entry("cavs", "CAVs"),
    Entry("cav_crossings", "CAV crossings"),
    Entry("cav_commanded_share", "Of those, under command", "{:.1%}"),
    Entry("grant_crossings", "Crossings by grant"),
    Entry("cav_unsignalised_crossings", "CAV crossings with no signal"),
    Entry("cav_unsignalised_commanded_share", "Of those with no signal, under command", "{:.1%}"),
    Entry("cav_commanded_time_share", "CAVs' time under command", "{:.1%}"),
    Entry("cav_fallbacks", "CAVs left with no command"),
    Entry("cav_zone_fuel_mg", "Fuel per CAV in zones", "{:,.0f} mg"),
    Entry("rerouted_vehicles", "Rerouted vehicles"),
    Entry("sensor_misses", "Missed by sensors"),
    Entry("sensor_false_calls", "False detections"),
    Entry("on_time_share", "Steps on time", "{:.1%}"),
)
OF_A_GROUP = (
    Entry("mean_delay_s", "Mean delay (s)", "{:.1f}"),
    Entry("p95_delay_s", "95th percentile (s)", "{:.1f}"),
    Entry("max_delay_s", "Worst (s)", "{:.1f}"),
    Entry("trips", "Trips"),
    Entry("finished_trips", "Finished"),
    Entry("mean_trip_time_s", "Mean trip time (s)", "{:.0f}"),
    Entry("mean_stops", "Stops per trip", "{:.2f}"),
    Entry("fuel_kg", "Fuel (kg)", "{:,.2f}"),
    Entry("co2_kg", "CO₂ (kg)", "{:,.2f}"),
)


def shown(figures: Mapping[str, Any], entries: tuple[Entry, ...]) -> list[tuple[str, str]]:
    """The name and value of each entry that has one."""
    return [
        (e.name, e.form.format(figures[e.key])) for e in entries if figures.get(e.key) is not None
    ]


def alarms(summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The faults that happened."""
    found = shown({key: value or None for key, value in summary.items()}, FAULTS)
    robots = summary.get("testbed") or {}
    return found + shown({key: value or None for key, value in robots.items()}, ROBOT_FAULTS)


def counts_table(title: str, what: str, counts: Mapping[str, int] | None) -> Markup:
    """Counts by rule or by reason; nothing where there are none."""
    rows = [[plain(name), f"{count:,}"] for name, count in (counts or {}).items()]
    return table(Table(title, [what, "Times"], rows)) if rows else Markup()


def headline(run: Run, trips: pd.DataFrame) -> list[Markup]:
    """The main figures, under a warning of whatever should be known before believing them."""
    summary, measured = run.summary or {}, trips[~trips.warmup]
    warnings: list[str] = []
    if summary.get("status") != "finished":
        ending = summary.get("error") or summary.get("status", "cut off before its results")
        warnings.append(f"This run ended early ({ending}). The figures are partial.")
    if removed := int((measured.removed != "").sum()):
        warnings.append(f"Removed by SUMO short of their destination, and in no mean: {removed:,}.")
    if unfinished := int(measured.arrival_s.isna().sum()) - removed:
        text = Markup(
            '<a href="#trips-section">Unfinished trips: {:,}</a>, counted up to the end of the run.'
        )
        warnings.append(text.format(unfinished))
    on_foot = summary.get("by_class", {}).get("pedestrian", {})
    if walking := on_foot.get("trips", 0) - on_foot.get("finished_trips", 0):
        text = Markup(
            '<a href="#delay-by-class-section">Pedestrians who had not arrived: {:,}</a>, '
            "whose delay is only their time standing."
        )
        warnings.append(text.format(walking))
    warnings += [
        Markup('<a href="#safety-section">{}: {}</a>.').format(*a)
        for a in alarms(summary | {"collisions_with_cav": 0})
    ]
    finished = "Trips finished", f"{measured.arrival_s.count():,} of {len(measured):,}"
    figures = cards(
        [finished, *shown(single_figures(summary), HEADLINE)], finished[: bool(unfinished)]
    )
    return [note(Markup(" ").join(warnings), warning=True), figures] if warnings else [figures]


def delays(run: Run) -> Section:
    """By class, and CAVs against human drivers."""
    figures = single_figures(run.summary or {})
    if not (groups := groups_in(figures)):
        return Section("Delay by class", [note("The run's results have no figures by class.")])
    entries = [
        e for e in OF_A_GROUP if any(figures.get(f"{g.key}.{e.key}") is not None for g in groups)
    ]
    rows = [
        [g.name, *(figure(figures.get(f"{g.key}.{e.key}"), e.form) for e in entries)]
        for g in groups
    ]
    remark = "Delay is time lost on the way, plus the wait to enter, plus any detour."
    remark += " The figures at the top of the page are over vehicles, without pedestrians."
    if "by_driver.cav.trips" in figures:
        remark += f" {NOTE}"
    if left_out := figures.get("warmup_trips"):
        remark += f" {left_out:,} trips of the warm-up are left out."
    if not run.settings.sim.emissions:
        remark += " For fuel and CO₂, run with --set sim.emissions=true."
    content = Table("", ["Who", *(entry.name for entry in entries)], rows, remark)
    return Section("Delay by class", [table(content)])


def control(run: Run) -> Section:
    """How much of the run was hier's doing, and how much SUMO's."""
    summary = run.summary or {}
    reasons = {
        REASONS.get(k, k): n for k, n in summary.get("cav_uncommanded_crossings", {}).items()
    }
    parts = [
        cards(shown(summary, CONTROL)) if summary else note("Unknown: the run wrote no results."),
        counts_table("Why SUMO's driver took a CAV over a stop line", "Reason", reasons),
        counts_table("Rules that overruled a controller", "Rule", summary.get("signal_overrules")),
    ]
    if failed := summary.get("sensor_faults"):
        rows = [
            [
                link(f["junction"], junction=f["junction"], approach=f["edge"]),
                f["edge"],
                f["fault"],
                time_of_day(f["time_s"]),
            ]
            for f in failed
        ]
        header = ["Junction", "Road", "Fault", "Since"]
        parts.append(
            table(Table("Sensors that a junction gave up on", header, rows, labels=3, first=10))
        )
    return Section("Who was in control", parts)
