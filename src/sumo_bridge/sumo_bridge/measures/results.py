"""A run's results, from SUMO's own account of the trips: trips.csv and summary.json."""

import csv
import io
import json
import platform
import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from hier_common import __version__
from hier_common.csv_text import escape
from hier_common.messages.run import RunSummary
from hier_common.run_folder import RUN_FORMAT, RunFolder
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic, Trip


class TripRow(NamedTuple):
    """One row of trips.csv. A trip that has not ended counts up to the end of the run."""

    vehicle: str
    origin: str
    destination: str
    cav: bool
    depart_s: float | None  # when it wanted to; None if it never got in
    arrival_s: float | None
    trip_time_s: float  # the wait to enter included
    delay_s: float
    stops: int
    route_length_m: float


def trip_row(info: dict[str, str], trip: Trip | None, shortest_length: float = 0.0) -> TripRow:
    """Delay is SUMO's time loss, plus the wait to enter, plus the free-flow time of any detour.

    `shortest_length` is that of the route before any advice, m; 0 if the route never changed.
    """
    depart, wait, arrival, duration, loss, length = (
        float(info[key])
        for key in ("depart", "departDelay", "arrival", "duration", "timeLoss", "routeLength")
    )
    delay = loss + wait
    if shortest_length and length > 0 and arrival >= 0:
        delay += (duration - loss) * (1 - shortest_length / length)
    return TripRow(
        vehicle=info["id"],
        origin=trip.origin if trip else "",
        destination=trip.destination if trip else "",
        cav=bool(trip and trip.cav),
        depart_s=round(depart - wait, 3) if depart >= 0 else None,
        arrival_s=arrival if arrival >= 0 else None,
        trip_time_s=round(duration + wait, 3),
        delay_s=round(delay, 3),
        stops=int(info["waitingCount"]),
        route_length_m=length,
    )


def trip_figures(rows: list[TripRow], horizon: float) -> dict[str, Any]:
    """Means over trips, and the paper's table: per OD pair, of the trips ended by `horizon`."""
    pairs = defaultdict(list)
    for row in rows:
        if row.origin:
            pairs[row.origin, row.destination].append(row)
    table: list[dict[str, Any]] = [
        {
            "origin": origin,
            "destination": destination,
            "trips": len(trips),
            "within_horizon_min": _mean(
                t.trip_time_s / 60
                for t in trips
                if t.arrival_s is not None and t.arrival_s <= horizon
            ),
            "all_trips_min": _mean(t.trip_time_s / 60 for t in trips),
        }
        for (origin, destination), trips in sorted(
            pairs.items(), key=lambda item: [(len(node), node) for node in item[0]]
        )
    ]
    return {
        "vehicles": len(rows),
        "cavs": sum(row.cav for row in rows),
        "finished_trips": sum(row.arrival_s is not None for row in rows),
        "mean_delay_s": _mean(row.delay_s for row in rows),
        "mean_trip_time_s": _mean(row.trip_time_s for row in rows),
        "mean_stops": _mean(row.stops for row in rows),
        "od_mean_within_horizon_min": _mean(pair["within_horizon_min"] for pair in table),
        "od_mean_all_trips_min": _mean(pair["all_trips_min"] for pair in table),
        "od": table,
    }


def write_results(
    sim: Simulation,
    folder: RunFolder,
    traffic: Traffic,
    shortest_lengths: Mapping[str, float],
    horizon: float,
    figures: dict[str, Any],
) -> RunSummary:
    """Write both files, once SUMO has closed its own."""
    settings, trips = sim.settings, traffic.all_trips()
    infos = _trip_infos(folder.sumo / "tripinfo.xml")
    rows = [
        trip_row(info, trips.get(info["id"]), shortest_lengths.get(info["id"], 0.0))
        for info in infos
        if info["id"] not in traffic.robots
    ]
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    writer.writerow(TripRow._fields)
    writer.writerows([escape(x) if isinstance(x, str) else x for x in row] for row in rows)
    summary = {
        "format": RUN_FORMAT,
        "name": settings.name,
        "preset": settings.preset,
        "seed": settings.sim.seed,
        **figures,
        **trip_figures(rows, horizon),
        "versions": _versions(),
    }
    text = json.dumps(summary, indent=2) + "\n"
    folder.trips.write_text(table.getvalue(), encoding="utf-8")
    folder.summary.write_text(text, encoding="utf-8")
    return RunSummary(sim.time, text, table.getvalue())


def _trip_infos(path: Path) -> Iterator[dict[str, str]]:
    with suppress(ET.ParseError):  # cut short if SUMO died: keep the trips that it did write
        for _, element in ET.iterparse(path):
            if element.tag == "tripinfo":
                yield dict(element.attrib)
                element.clear()


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return round(fmean(known), 3) if known else None


def _versions() -> dict[str, str]:
    found = {"hier": __version__, "python": platform.python_version()}
    for name, wheel in (("sumo", "libsumo"), ("rclpy", "ros-jazzy-rclpy"), ("numpy", "numpy")):
        with suppress(PackageNotFoundError):
            found[name] = version(wheel)
    return found
