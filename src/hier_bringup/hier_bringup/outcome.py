"""What `hier run` and the launch files tell the user when a run has ended."""

import shlex
from typing import Any

from hier_analysis.groups import group_name
from hier_bringup.running import Run
from hier_common.messages.fleet import REASONS


def results(summary: dict[str, Any], od_pairs: bool = True) -> str:
    """The headline figures, as text. Trips from SUMO's files form no table of OD pairs."""

    def figure(key: str, unit: str, digits: int = 1) -> str:
        return "-" if summary.get(key) is None else f"{summary[key]:.{digits}f} {unit}"

    simulated, wall = summary["sim_time_s"], summary["wall_time_s"]
    rows = {
        "Trips finished": f"{summary['finished_trips']} of {summary['vehicles']}"
        f" ({summary['cavs']} CAVs)",
        **_removed(summary),
        "Mean delay": _delay(summary),
        **_delays_by_group(summary),
        "Mean trip time": figure("mean_trip_time_s", "s"),
        "Mean over OD pairs": f"{figure('od_mean_all_trips_min', 'min', 2)};"
        f" {figure('od_mean_within_horizon_min', 'min', 2)} within the horizon",
        "Collisions": f"{summary['collisions']} ({summary['collisions_with_cav']} with a CAV in"
        f" them, {summary['cav_collisions']} under command)",
        "Red-light violations": summary["red_light_violations"],
        "Teleports": summary["teleports"],
        "Emergency stops": summary["emergency_stops"],
        "Signals": f"{summary['signals_controlled']} controlled,"
        f" {summary['signals_left_to_sumo']} left to SUMO",
        "Time": f"{simulated:g} s simulated in {wall:.1f} s",
    }
    if not od_pairs:
        del rows["Mean over OD pairs"]
    if summary.get("fuel_kg") is not None:
        rows["Fuel and CO2"] = f"{figure('fuel_kg', 'kg', 2)}, {figure('co2_kg', 'kg', 2)}"
    if counts := summary.get("counts"):
        rows["Counts met"] = f"{summary['counts_geh_share']:.0%} of {len(counts)}, by a GEH under 5"
    for name, along in summary.get("corridors", {}).items():
        if along["trips"]:
            rows[f"Along {name} "] = (
                f"{along['mean_travel_time_s']:.1f} s, with {along['mean_delay_s']:.1f} s of delay"
                f" and {along['mean_stops']:.2f} stops ({along['trips']} trips)"
            )
    if summary["cav_crossings"]:
        rows["CAV crossings"] = _who_drove(summary)
    if "grant_crossings" in summary:
        rows["Crossings by grant"] = (
            f"{summary['grant_crossings']} ({summary['grant_conflicts']} met somebody)"
        )
    if (share := summary.get("cav_commanded_time_share")) is not None:
        rows["CAVs under command"] = f"{share:.0%} of their time"
        if nodes := summary["cav_unsignalised_crossings"]:
            share = summary["cav_unsignalised_commanded_share"]
            rows["CAVs under command"] += f", and {share:.0%} of {nodes} crossings with no signal"
    if "on_time_share" in summary:
        missed = summary["missed_deadlines"]
        rows["Steps on time"] = f"{summary['on_time_share']:.1%} ({missed} missed)"
    if robots := summary.get("testbed"):
        error = robots["lateral_rms_m"]
        rows["Robots"] = (
            f"{robots['collisions']} collisions, {robots['red_light_violations']} red-light"
            f" violations in {robots['distance_m']:.1f} m, by their {robots['judged_from']}"
        )
        rows["Lateral error"] = "-" if error is None else f"{100 * error:.2f} cm RMS"
        if stops := robots["stops"]:
            rows["Safety stops"] = ", ".join(f"{count} {why}" for why, count in stops.items())
    for label, key in (
        ("Signal rules broken", "signal_breaches_by_rule"),
        ("Controller overruled", "signal_overrules"),
    ):
        if counts := summary[key]:
            rows[label] = ", ".join(f"{n} {rule.replace('_', ' ')}" for rule, n in counts.items())
    if faults := summary.get("sensor_faults"):
        rows["Sensors given up on"] = ", ".join(f"{f['edge']} ({f['fault']})" for f in faults)
    for label, key in (
        ("Blue-light crossings", "emergency_vehicle_crossings"),
        ("Refused commands", "refused_commands"),
        ("Malformed messages", "refused_messages"),
        ("Signal fallbacks", "signal_fallbacks"),
    ):
        if summary.get(key):
            rows[label] = summary[key]
    status = summary["status"]
    title = "Results" if status == "finished" else f"Partial results ({status})"
    return "\n".join([title, *(f"  {label:<22}{value}" for label, value in rows.items())])


def _removed(summary: dict[str, Any]) -> dict[str, str]:
    causes = summary.get("removed_by_cause", {})
    text = ", ".join(f"{count} {cause.replace('_', ' ')}" for cause, count in causes.items())
    return {"Removed by SUMO": f"{sum(causes.values())} ({text}); in no mean"} if causes else {}


def _delay(figures: dict[str, Any]) -> str:
    if figures["mean_delay_s"] is None:
        return "-"
    mean, p95, worst = (figures[f"{name}_delay_s"] for name in ("mean", "p95", "max"))
    return f"{mean:.1f} s (95th percentile {p95:.1f} s, worst {worst:.1f} s)"


def _delays_by_group(summary: dict[str, Any]) -> dict[str, str]:
    """Only where there are groups to tell apart, or pedestrians, who are in no other line."""
    groups: dict[str, Any] = {}
    for table in ("by_class", "by_driver"):
        if len(summary[table]) > 1 or "pedestrian" in summary[table]:
            groups |= summary[table]
    return {f"  {group_name(name)}": _delay(figures) for name, figures in groups.items()}


def _who_drove(summary: dict[str, Any]) -> str:
    text = f"{summary['cav_commanded_share']:.1%} of {summary['cav_crossings']} under command"
    rest = [f"{n} ({REASONS[why]})" for why, n in summary["cav_uncommanded_crossings"].items()]
    return f"{text}; SUMO's driver made {', '.join(rest)}" if rest else text


def conclude(run: Run) -> None:
    """Print the results. A finished run gets its report; any other must end promptly."""
    summary, root = run.summary(), run.folder.root
    if summary is None:
        return
    print(results(summary, run.roadmap.node_trips), flush=True)
    if summary["status"] == "finished":
        from hier_analysis.report import write_report

        print(f"Report: {write_report(root)}", flush=True)
    else:
        print(f"For a report of this much: {shlex.join(['hier', 'report', str(root)])}", flush=True)
