"""Every key of summary.json, with its meaning.

`--metrics`, `hier list` and docs/summary.md come from here, and a test fails when a run writes a
key that is missing. After a change, run `.venv/bin/python tools/summary_page.py`.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple


class SummaryKey(NamedTuple):
    """One entry of the summary."""

    key: str
    meaning: str
    number: bool = True  # a single number, which `--metrics` can name; null where there is none


TOPICS: dict[str, tuple[SummaryKey, ...]] = {
    "Trips": (
        SummaryKey("vehicles", "Vehicle trips that were due after the warm-up"),
        SummaryKey("cavs", "Those of CAVs"),
        SummaryKey("finished_trips", "Those that arrived"),
        SummaryKey(
            "removed_vehicles",
            "Those that SUMO took away short of their destination. They are in no figure below",
        ),
        SummaryKey(
            "removed_by_cause",
            "The same by `calibrator`, `vaporizer`, `teleport`, `rerouter` (as when the last road"
            " is closed), `short_route` and `not_let_in` (as after `max-depart-delay`)",
            False,
        ),
        SummaryKey("pedestrians", "People who set out on foot after the warm-up"),
        SummaryKey("warmup_trips", "Vehicles and pedestrians that `sim.warmup` left out"),
        SummaryKey(
            "untriggered_vehicles",
            "Vehicles and flows whose trigger, such as a passenger, never came; they are no trips",
        ),
        SummaryKey(
            "mean_delay_s",
            "Over every vehicle: SUMO's time loss, plus the wait to enter, plus the free-flow time"
            " of any detour",
        ),
        SummaryKey("p95_delay_s", "The delay that 95% of the trips stay within"),
        SummaryKey("max_delay_s", "The worst delay"),
        SummaryKey(
            "mean_trip_time_s", "From the wanted departure to arrival, or to the end of the run"
        ),
        SummaryKey("mean_stops", "Stops per trip"),
        SummaryKey("fuel_kg", "Fuel burnt on all trips; needs `sim.emissions`"),
        SummaryKey("co2_kg", "CO₂ given off on all trips; needs `sim.emissions`"),
        SummaryKey(
            "by_class", "The figures of each of SUMO's vehicle classes, and of `pedestrian`", False
        ),
        SummaryKey(
            "by_driver",
            "The figures of `cav`, and of `human`: the other drivers of the classes that have"
            " CAVs, or of cars where there are no CAVs",
            False,
        ),
        SummaryKey(
            "od_mean_within_horizon_min",
            "As the paper counts: the mean over OD pairs, of the trips that ended by"
            " `demand.duration`. It flatters a congested run",
        ),
        SummaryKey("od_mean_all_trips_min", "The same over all trips"),
        SummaryKey("od", "Both travel times, and the number of trips, for each OD pair", False),
        SummaryKey("counts_geh_share", "The share of the counts that were met with a GEH under 5"),
        SummaryKey(
            "counts",
            "Each `place` and hour of `demand.counts`: `begin_s`, `end_s`, `counted_veh_h`,"
            " `simulated_veh_h` and `geh`",
            False,
        ),
        SummaryKey(
            "corridors",
            "For each corridor, and each of its `directions`: `trips`, `mean_travel_time_s`,"
            " `mean_delay_s` and `mean_stops` of those who drove all of it",
            False,
        ),
    ),
    "Safety": (
        SummaryKey(
            "collisions", "As SUMO detects them, inside junctions too. Vehicles drive on afterwards"
        ),
        SummaryKey(
            "cav_collisions",
            "Those in which a CAV ran into another vehicle or, inside a junction, was either party,"
            " under command or within 5 s of being handed back",
        ),
        SummaryKey("collisions_with_cav", "Those with any CAV in them, whoever drove it"),
        SummaryKey(
            "layout_contacts",
            "Those between vehicles that kept to lanes whose centre lines never meet, but are drawn"
            " too close together",
        ),
        SummaryKey(
            "cav_moving_contacts", "Those with a moving CAV under command, whoever caused them"
        ),
        SummaryKey("cav_standing_hits", "Those in which a CAV under command stood still"),
        SummaryKey("cav_standing_hits_by_cause", "The same, by how it was hit", False),
        SummaryKey("cav_layout_contacts", "Those of `cav_collisions` that are such contacts"),
        SummaryKey(
            "red_light_violations",
            "Front bumpers that passed a stop line under red, at the junctions on the road map",
        ),
        SummaryKey(
            "emergency_vehicle_crossings", "Emergency vehicles that crossed under red, as they may"
        ),
        SummaryKey(
            "emergency_stops",
            "Vehicles that SUMO stopped dead, as at a red light that they could not brake for",
        ),
        SummaryKey("teleports", "Vehicles that SUMO moved after standing for too long"),
        SummaryKey(
            "longest_red_wait_s", "The longest that a vehicle stood at a stop line under one red"
        ),
        SummaryKey("longest_pedestrian_wait_s", "The same for a pedestrian at the kerb"),
        SummaryKey(
            "events",
            "The first 500 of each kind of fault, with `time_s`, `kind`, `vehicles`, `lane`,"
            " `x_m` and `y_m`; a layout contact also has `layout`",
            False,
        ),
    ),
    "Signals": (
        SummaryKey("signals_controlled", "Signals that hier's junction controllers timed"),
        SummaryKey(
            "signals_left_to_sumo",
            "The others: all of them under one of SUMO's controllers, and those that `hier check`"
            " names",
        ),
        SummaryKey(
            "signal_rule_breaches",
            "Times that the signals broke a rule, whoever timed them, and waits beyond"
            " `signals.max_red`",
        ),
        SummaryKey("signal_breaches_by_rule", "The same, rule by rule", False),
        SummaryKey(
            "signal_breaches",
            "The first 500: `time_s`, `junction`, `x_m`, `y_m`, `rule`, `signals` and `detail`",
            False,
        ),
        SummaryKey("signal_program_switches", "Changes of program by time of day, if any", False),
        SummaryKey("signal_overrules", "How often each rule overruled a controller", False),
        SummaryKey("refused_commands", "Signal plans, commands and routes that the plant refused"),
        SummaryKey(
            "signal_safety_net_uses",
            "Times that a junction saw it was doing badly, and actuated its program's order",
        ),
        SummaryKey("signal_safety_net_s", "For how long, junction by junction", False),
        SummaryKey("signal_fallbacks", "Times that a junction fell back to fixed time"),
    ),
    "Sensors and radio, where the settings make them imperfect": (
        SummaryKey("sensor_misses", "Times that a junction's sensors missed a vehicle"),
        SummaryKey("sensor_false_calls", "False detections"),
        SummaryKey(
            "sensor_faults",
            "Each sensor that a junction took to have failed: `junction`, `edge`, `fault` (`dead`,"
            " `stuck` or `blind`), and `time_s` when it first did",
            False,
        ),
        SummaryKey("junction_reports_sent", "Junctions' reports to each other, by radio"),
        SummaryKey("junction_reports_lost", "Those lost, or out of range"),
        SummaryKey("advice_sent", "Routes sent to vehicles by radio"),
        SummaryKey("advice_lost", "Those lost"),
        SummaryKey("advice_too_late", "Those that came when they no longer fitted"),
    ),
    "CAVs": (
        SummaryKey("cav_crossings", "Times that a CAV passed a signal's stop line"),
        SummaryKey("cav_commanded_share", "The share of those that it made under command"),
        SummaryKey("cav_uncommanded_crossings", "The others, by the reason", False),
        SummaryKey(
            "cav_unsignalised_crossings",
            "Times that a CAV passed a junction with no signal",
        ),
        SummaryKey(
            "cav_unsignalised_commanded_share", "The share of those that it made under command"
        ),
        SummaryKey(
            "cav_commanded_time_share", "The share of CAVs' time on the road that was under command"
        ),
        SummaryKey("grants", "Firm grants that junctions gave, under `cav.grants`"),
        SummaryKey("grant_crossings", "Crossings on red or yellow within one; no violations"),
        SummaryKey(
            "grant_conflicts",
            "Those in which somebody else was in a shared area, or on the CAV's crossing, with it",
        ),
        SummaryKey("cav_zone_passages", "Times that a CAV entered a control zone"),
        SummaryKey(
            "cav_zone_fuel_mg",
            "Fuel from a zone's edge to 200 m past its stop line, per CAV that entered a zone",
        ),
        SummaryKey("cav_hard_brakings", "Times that braking rose above 3 m/s², on those stretches"),
        SummaryKey("cav_rms_jerk_m_s3", "Root mean square of jerk, on those stretches"),
        SummaryKey("cav_commanded_steps", "Steps under command, summed over CAVs"),
        SummaryKey("cav_observations", "Observations sent to CAVs; a steady one needs fewer"),
        SummaryKey("cav_infeasible_steps", "Those in which no input kept every barrier"),
        SummaryKey("cav_replans", "Trajectories planned under command"),
        SummaryKey("cav_min_barrier_margin_m", "The least gap beyond the safe gap, under command"),
        SummaryKey(
            "cav_min_own_margin_m", "The same, just after its own take-over, lane change or merge"
        ),
        SummaryKey(
            "cav_min_time_to_collision_s", "The least gap over closing speed, under command"
        ),
        SummaryKey("cav_fallbacks", "Times that a CAV was left without a command"),
        SummaryKey("radio_sent", "Radio messages sent"),
        SummaryKey("radio_lost", "Those lost, or out of range"),
    ),
    "Routing": (
        SummaryKey("rerouted_vehicles", "Vehicles whose route is not their first"),
        SummaryKey("route_changes", "Changes of route after departure"),
        SummaryKey("longest_detour", "The most that a route grew, as a share of its first length"),
        SummaryKey("advised_vehicles", "Vehicles that asked for advice: CAVs, and human drivers"),
        SummaryKey("declined_advice", "Changes of route that human drivers turned down"),
    ),
    "People": (
        SummaryKey("people", "The occupants of the vehicles, and the pedestrians"),
        SummaryKey("mean_person_delay_s", "Over those. An occupant has the delay of the vehicle"),
        SummaryKey("bus_calls", "Times that a bus, coach or tram stood at a stop"),
        SummaryKey(
            "bus_punctuality",
            "The share of those with a timetable that were within `people.early` and `people.late`",
        ),
        SummaryKey("bus_mean_lateness_s", "Their mean lateness; negative if early"),
        SummaryKey("bus_max_lateness_s", "The worst"),
        SummaryKey("bus_lines", "The last four figures for each line", False),
        SummaryKey(
            "reach_by_car", "Destinations within `people.reach`, as the mean over the origins"
        ),
        SummaryKey("reach_by_bus", "The same by bus, with the walks and the waits"),
        SummaryKey("reach_on_foot", "The same on foot"),
    ),
    "The run": (
        SummaryKey("format", "The version of the run folder's format"),
        SummaryKey("name", "The scenario's name", False),
        SummaryKey("preset", "The preset that the settings started from", False),
        SummaryKey("seed", "The seed of everything random"),
        SummaryKey(
            "status",
            "`finished`, `interrupted` or `failed`. The last two hold the results so far",
            False,
        ),
        SummaryKey("error", "Why the run failed", False),
        SummaryKey("sim_time_s", "Time simulated"),
        SummaryKey("wall_time_s", "Time that it took"),
        SummaryKey("vehicle_steps", "Vehicles in the network, summed over steps"),
        SummaryKey("versions", "Of hier, Python, SUMO, rclpy and NumPy", False),
    ),
    "Over ROS 2, in real time and with robots": (
        SummaryKey("transport", "`ros`; absent from a `direct` run", False),
        SummaryKey(
            "health",
            "Per process: whether alive, missed answers, restarts and refused messages",
            False,
        ),
        SummaryKey(
            "refused_messages", "Malformed messages, summed over the processes they reached"
        ),
        SummaryKey(
            "junctions_without_outflow",
            "The junction nodes of your own that told their neighbours nothing",
            False,
        ),
        SummaryKey(
            "missed_deadlines",
            "Steps in which the plant overran its tick, or an answer was missing",
        ),
        SummaryKey("on_time_share", "The share of the other steps"),
        SummaryKey("clock_slip_s", "How far overruns put simulation time behind the wall clock"),
        SummaryKey("testbed", "The verdict on the robots, from their true poses", False),
    ),
}
SUMMARY_KEYS = tuple(entry for entries in TOPICS.values() for entry in entries)

# Each group in `by_class` and `by_driver` has these; pedestrians lack the last three.
GROUP_FIGURES = (
    "trips",
    "finished_trips",
    "mean_delay_s",
    "p95_delay_s",
    "max_delay_s",
    "mean_trip_time_s",
    "mean_stops",
    "fuel_kg",
    "co2_kg",
)
_SUMO_CLASSES = """passenger pedestrian bicycle bus truck ignoring private emergency authority army
    vip hov taxi coach delivery trailer motorcycle moped evehicle tram rail_urban rail rail_electric
    rail_fast ship container cable_car subway aircraft wheelchair scooter drone custom1 custom2"""
CORRIDOR_FIGURES = ("trips", "mean_travel_time_s", "mean_delay_s", "mean_stops")
GROUPS = {"by_class": tuple(_SUMO_CLASSES.split()), "by_driver": ("cav", "human")}


def metric_names() -> Iterator[str]:
    """Every name that `--metrics` takes, such as `teleports` or `by_class.bus.p95_delay_s`."""
    yield from (entry.key for entry in SUMMARY_KEYS if entry.number)
    for table, groups in GROUPS.items():
        yield from (f"{table}.{group}.{name}" for group in groups for name in GROUP_FIGURES)


def single_figures(summary: Mapping[str, Any]) -> dict[str, Any]:
    """What fits into one row of a table. A group's figures get the dotted names."""
    row = {key: value for key, value in summary.items() if not isinstance(value, list | dict)}
    for table in GROUPS:
        for group, figures in summary.get(table, {}).items():
            row |= {f"{table}.{group}.{name}": value for name, value in figures.items()}
    for corridor, figures in summary.get("corridors", {}).items():
        row |= {f"corridors.{corridor}.{name}": figures[name] for name in CORRIDOR_FIGURES}
    return row
