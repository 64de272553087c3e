"""The summary's figures over trips: for all vehicles, by class, by driver and by OD pair."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import Any

import numpy as np

from sumo_bridge.measures.tripinfo import PedestrianRow, TripRow


def trip_figures(
    rows: Sequence[TripRow], horizon: float, pedestrians: Sequence[PedestrianRow] = ()
) -> dict[str, Any]:
    """Over the trips after the warm-up, but for those that SUMO removed.

    The paper counts only those that ended by `horizon`.
    """
    due = [row for row in rows if not row.warmup]
    trips = [row for row in due if not row.removed]
    removed = Counter(row.removed for row in due if row.removed)
    walks = [row for row in pedestrians if not row.warmup]
    pairs = _od_table(trips, horizon)
    return {
        "vehicles": len(due),
        "cavs": sum(row.cav for row in due),
        "removed_vehicles": removed.total(),
        "removed_by_cause": dict(sorted(removed.items())),
        "pedestrians": len(walks),
        "warmup_trips": len(rows) - len(due) + len(pedestrians) - len(walks),
        **_delays(trips),
        "mean_stops": _mean(row.stops for row in trips),
        **_emissions(trips),
        "od_mean_within_horizon_min": _mean(pair["within_horizon_min"] for pair in pairs),
        "od_mean_all_trips_min": _mean(pair["all_trips_min"] for pair in pairs),
        "by_class": _by_class(trips, walks),
        "by_driver": _by_driver(trips),
        "od": pairs,
    }


def _by_class(trips: list[TripRow], walks: list[PedestrianRow]) -> dict[str, dict[str, Any]]:
    classes = defaultdict(list)
    for row in trips:
        classes[row.vehicle_class].append(row)
    figures = {name: _group(classes[name]) for name in sorted(classes)}
    if walks:  # a vehicle of SUMO's class `pedestrian`, which SUMO warns of, counts with them
        on_foot: list[TripRow | PedestrianRow] = [*walks, *classes["pedestrian"]]
        figures["pedestrian"] = {"trips": len(on_foot), **_delays(on_foot)}
    return figures


def _by_driver(trips: list[TripRow]) -> dict[str, dict[str, Any]]:
    """Like with like: human drivers of the classes that have CAVs, so no bicycles among them."""
    cavs = [row for row in trips if row.cav]
    classes = {row.vehicle_class for row in cavs} or {"passenger"}
    humans = [row for row in trips if not row.cav and row.vehicle_class in classes]
    return {name: _group(rows) for name, rows in (("cav", cavs), ("human", humans)) if rows}


def _group(trips: list[TripRow]) -> dict[str, Any]:
    stops = _mean(row.stops for row in trips)
    return {"trips": len(trips), **_delays(trips), "mean_stops": stops, **_emissions(trips)}


def _delays(trips: Sequence[TripRow | PedestrianRow]) -> dict[str, Any]:
    delays = [row.delay_s for row in trips]
    return {
        "finished_trips": sum(row.arrival_s is not None for row in trips),
        "mean_delay_s": _mean(delays),
        "p95_delay_s": round(float(np.percentile(delays, 95)), 3) if delays else None,
        "max_delay_s": max(delays, default=None),
        "mean_trip_time_s": _mean(row.trip_time_s for row in trips),
    }


def _emissions(trips: list[TripRow]) -> dict[str, float | None]:
    def total(grams: list[float | None]) -> float | None:
        known = [value for value in grams if value is not None]
        return round(sum(known) / 1000, 4) if known else None

    return {
        "fuel_kg": total([row.fuel_g for row in trips]),
        "co2_kg": total([row.co2_g for row in trips]),
    }


def _od_table(trips: list[TripRow], horizon: float) -> list[dict[str, Any]]:
    pairs = defaultdict(list)
    for row in trips:
        if row.origin:
            pairs[row.origin, row.destination].append(row)
    return [
        {
            "origin": origin,
            "destination": destination,
            "trips": len(rows),
            "within_horizon_min": _mean(
                row.trip_time_s / 60
                for row in rows
                if row.arrival_s is not None and row.arrival_s <= horizon
            ),
            "all_trips_min": _mean(row.trip_time_s / 60 for row in rows),
        }
        for (origin, destination), rows in sorted(
            pairs.items(), key=lambda item: [(len(node), node) for node in item[0]]
        )
    ]


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return round(fmean(known), 3) if known else None
