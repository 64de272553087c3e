"""Writes a run's results: summary.json and the CSV tables."""

import csv
import io
import json
import logging
import platform
from collections.abc import Iterable, Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from hier_common import __version__
from hier_common.csv_text import escape
from hier_common.errors import RunError
from hier_common.messages.run import RunSummary
from hier_common.run_folder import RUN_FORMAT, RunFolder
from hier_common.settings import Settings
from hier_common.whole_files import written_whole
from sumo_bridge.measures import edge_traffic
from sumo_bridge.measures.corridor_figures import corridor_figures
from sumo_bridge.measures.count_figures import count_figures
from sumo_bridge.measures.sumo_outputs import collect_outputs
from sumo_bridge.measures.trip_figures import trip_figures
from sumo_bridge.measures.tripinfo import PedestrianRow, TripReader, TripRow
from sumo_bridge.people.figures import people_figures, transit_figures
from sumo_bridge.people.riders import Riders, StopRow
from sumo_bridge.routing.navigation import Navigation
from sumo_bridge.simulation import Simulation

log = logging.getLogger(__name__)


def emission_options(settings: Settings) -> dict[str, object]:
    """What has SUMO work out fuel and CO₂. It draws no random number, so trips stay the same."""
    if not settings.sim.emissions:
        return {}
    return {
        "device.emissions.probability": 1,
        "device.emissions.deterministic": "true",
        "emissions.volumetric-fuel": "false",
    }


def write_results(
    sim: Simulation,
    folder: RunFolder,
    reader: TripReader,
    horizon: float,
    figures: dict[str, Any],
    navigation: Navigation,
    riders: Riders,
) -> RunSummary:
    """Write the files, once SUMO has closed its own. Each is whole or absent."""
    settings = sim.settings
    travellers = reader.read(folder.sumo / "tripinfo.xml", settings.sim.emissions)
    if untriggered := reader.untriggered(travellers.vehicles, folder):
        log.warning("%d vehicles or flows were never triggered, and are no trips", len(untriggered))
        travellers.vehicles = [row for row in travellers.vehicles if row.vehicle not in untriggered]
    if removed := sum(bool(row.removed) for row in travellers.vehicles):
        log.warning("SUMO removed %d vehicles before they arrived; they are in no mean", removed)
    rows = travellers.vehicles = [
        row._replace(
            **navigation.columns(row.vehicle), **riders.columns(row.vehicle, row.vehicle_class)
        )
        for row in travellers.vehicles
    ]
    summary = {
        "format": RUN_FORMAT,
        "name": settings.name,
        "preset": settings.preset,
        "seed": settings.sim.seed,
        **figures,
        **trip_figures(travellers.vehicles, horizon, travellers.pedestrians),
        **people_figures(rows, travellers.pedestrians),
        **transit_figures(riders.stops, rows, settings.people),
        **(_write_accessibility(sim, folder, rows, riders) if settings.people.reach else {}),
        "untriggered_vehicles": len(untriggered),
        **corridor_figures(folder, settings),
        **count_figures(folder),
        "versions": _versions(),
    }
    cut_short = not travellers.complete and summary["status"] == "finished"
    if cut_short:
        summary["status"] = "failed"
        summary["error"] = "SUMO could not write all of tripinfo.xml, so trips are missing"
    results = RunSummary(
        stamp=sim.time,
        summary=json.dumps(summary, indent=2) + "\n",
        trips=_csv(TripRow._fields, travellers.vehicles),
    )
    _write(folder.trips, results.trips)
    if travellers.pedestrians:
        results.pedestrians = _csv(PedestrianRow._fields, travellers.pedestrians)
        _write(folder.pedestrians, results.pedestrians)
    _write(folder.edges, _csv(edge_traffic.EdgeRow._fields, edge_traffic.edge_rows(folder)))
    if riders.stops:
        _write(folder.stops, _csv(StopRow._fields, riders.stops))
    collect_outputs(folder)
    _write(folder.summary, results.summary)  # last, since it tells readers that the rest is there
    if cut_short:
        raise RunError(f"{summary['error']}; is the disk full?")
    return results


def _write_accessibility(
    sim: Simulation, folder: RunFolder, trips: list[TripRow], riders: Riders
) -> dict[str, Any]:
    from sumo_bridge.people.accessibility import ReachRow, accessibility, reach_figures

    edges = edge_traffic.edge_rows(folder)
    rows = accessibility(sim.roadmap, sim.settings.people, trips, edges, riders.stops)
    _write(folder.accessibility, _csv(ReachRow._fields, rows))
    return reach_figures(rows)


def _csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([escape(x) if isinstance(x, str) else x for x in row] for row in rows)
    return table.getvalue()


def _write(path: Path, text: str) -> None:
    try:
        with written_whole(path) as file:
            file.write(text)
    except OSError as error:
        raise RunError(f"cannot write {path}: {error.strerror or error}") from error


def _versions() -> dict[str, str]:
    found = {"hier": __version__, "python": platform.python_version()}
    for name, wheel in (("sumo", "libsumo"), ("rclpy", "ros-jazzy-rclpy"), ("numpy", "numpy")):
        with suppress(PackageNotFoundError):
            found[name] = version(wheel)
    return found
