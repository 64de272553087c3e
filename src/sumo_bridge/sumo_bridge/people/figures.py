"""The summary's figures for people, and for the punctuality of buses."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from hier_common.settings.people import People
from sumo_bridge.measures.tripinfo import PedestrianRow, TripRow
from sumo_bridge.people.riders import StopRow


def people_figures(rows: Sequence[TripRow], pedestrians: Sequence[PedestrianRow]) -> dict[str, Any]:
    """Each occupant has the delay of the vehicle."""
    delays = [(row.occupants, row.delay_s) for row in rows if not (row.warmup or row.removed)]
    delays += [(1.0, row.delay_s) for row in pedestrians if not row.warmup]
    people = sum(count for count, _ in delays)
    total = sum(count * delay for count, delay in delays)
    return {
        "people": round(people),
        "mean_person_delay_s": round(total / people, 3) if people else None,
    }


def transit_figures(
    stops: Sequence[StopRow], rows: Sequence[TripRow], people: People
) -> dict[str, Any]:
    """Nothing, where no bus has called at a stop after the warm-up."""
    warming_up = {row.vehicle for row in rows if row.warmup}
    stops = [stop for stop in stops if stop.vehicle not in warming_up]
    if not stops:
        return {}
    lines = defaultdict(list)
    for stop in stops:
        lines[stop.line].append(stop)
    by_line = [{"line": name, **_punctuality(lines[name], people)} for name in sorted(lines)]
    return {**_punctuality(stops, people), "bus_lines": by_line}


def _punctuality(stops: Sequence[StopRow], people: People) -> dict[str, Any]:
    timed = [stop.lateness_s for stop in stops if stop.lateness_s is not None]
    on_time = [-people.early <= lateness <= people.late for lateness in timed]
    return {
        "bus_calls": len(stops),
        "bus_punctuality": round(fmean(on_time), 4) if timed else None,
        "bus_mean_lateness_s": round(fmean(timed), 2) if timed else None,
        "bus_max_lateness_s": max(timed, default=None),
    }
