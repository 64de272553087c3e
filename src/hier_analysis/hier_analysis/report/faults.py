"""The safety audit: what went wrong, when and where, and how near anything came to it."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from hier_analysis.page import Section, Table, cards, note, table
from hier_analysis.report.results import FAULTS, ROBOT_FAULTS, Entry, alarms, counts_table, shown
from hier_analysis.report.words import link, place_of, plain, time_of_day
from hier_analysis.run import Run

MARGINS = (
    Entry("layout_contacts", "Collisions from lanes drawn too close"),
    Entry("longest_red_wait_s", "Longest wait at red", "{:.0f} s"),
    Entry("longest_pedestrian_wait_s", "Longest wait at the kerb", "{:.0f} s"),
    Entry("emergency_vehicle_crossings", "Blue-light crossings"),
    Entry("cav_min_time_to_collision_s", "Least CAV time to collision", "{:.1f} s"),
    Entry("cav_min_barrier_margin_m", "Least spare gap of a CAV", "{:.1f} m"),
    Entry("cav_hard_brakings", "CAV hard brakings"),
    Entry("cav_rms_jerk_m_s3", "Typical CAV jerk (RMS)", "{:.2f} m/s³"),
    Entry("cav_infeasible_steps", "Steps in which a CAV could not keep its safe gap"),
)
ONLY_IF_ANY = ("layout_contacts", "longest_pedestrian_wait_s", "emergency_vehicle_crossings")
ROBOTS = (*ROBOT_FAULTS, Entry("lateral_rms_m", "Lateral error, RMS", "{:.4f} m"))
LAYOUT_CONTACT = "Lanes drawn too close"
# The summary's count of each kind of event.
COUNTS = {
    "collision": "collisions",
    "teleport": "teleports",
    "emergency_stop": "emergency_stops",
    "red_light_violation": "red_light_violations",
    "grant_conflict": "grant_conflicts",
}


def events_of(run: Run) -> list[dict[str, Any]]:
    """The summary's events, each with words for `what` and `where`.

    Its time is the start of its step, as in SUMO's log. It is `seen_s` at the end of that step,
    except for a teleport, whose vehicle has gone by then.
    """
    return [
        event
        | {"what": LAYOUT_CONTACT if event.get("layout") else plain(event["kind"])}
        | {"where": place_of(run.roadmap, event["lane"])}
        | {"seen_s": event["time_s"] + run.settings.sim.step * (event["kind"] != "teleport")}
        for event in (run.summary or {}).get("events", [])
    ]


def audit(run: Run) -> Section:
    """A fault stands out, and a click on it goes there."""
    if not (summary := run.summary):
        return Section("Safety", [note("Unknown: the run wrote no results.", warning=True)])
    known = {key: value for key, value in summary.items() if value or key not in ONLY_IF_ANY}
    figures = shown(known, FAULTS + MARGINS) + shown(summary.get("testbed") or {}, ROBOTS)
    parts = [cards(figures, [name for name, _ in alarms(summary)])]
    parts += map(note, _whose_collisions(summary))
    if (summary.get("cav_min_barrier_margin_m") or 0) < 0:
        why = (
            "A negative spare gap is one shorter than the CAV's time headway asks for, not contact."
        )
        parts.append(note(f"{why} It follows a cut-in, or taking over from a close follower."))
    breaches = counts_table("Signal rules broken", "Rule", summary.get("signal_breaches_by_rule"))
    return Section("Safety", [*parts, _events_table(run, summary), breaches])


def _whose_collisions(summary: dict[str, Any]) -> Iterator[str]:
    """A driver is blamed only for what the network's drawing cannot explain."""
    total, by_layout = summary["collisions"], summary.get("layout_contacts", 0)
    if by_layout:
        yield (
            f"In {by_layout:,} of the {total:,} collisions both vehicles kept to their lanes, which"
            " the network draws too close together. No driver is to blame for those."
        )
    with_cav = summary.get("collisions_with_cav", total)
    if "layout_contacts" in summary and total > with_cav + by_layout:
        others = "other collisions" if by_layout else "collisions"
        yield f"The {others} with no CAV in them are the work of SUMO's own drivers."


def _events_table(run: Run, summary: dict[str, Any]) -> Markup:
    events = events_of(run)
    listed = Counter(event["kind"] for event in events)
    unlisted = sum(max(0, summary.get(key, 0) - listed[kind]) for kind, key in COUNTS.items())
    remark = f"The run kept no time and place for {unlisted:,} faults." if unlisted else ""
    if not events:
        return note(remark) if remark else Markup()
    rows = [
        [
            link(event["what"], event=number),
            f"{time_of_day(event['time_s'])} ({event['time_s']:g} s)",
            event["where"],
            ", ".join(event["vehicles"]),
        ]
        for number, event in enumerate(events)
    ]
    return table(
        Table(
            "When and where",
            ["Fault", "Time", "Place", "Vehicles"],
            rows,
            remark,
            labels=4,
            first=10,
        )
    )
