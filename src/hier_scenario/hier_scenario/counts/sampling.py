"""Draws vehicles that match the counts, with SUMO's routeSampler."""

import json
import logging
import xml.etree.ElementTree as ET
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from hier_common.errors import InputError
from hier_common.roadmap import RoadMap
from hier_common.settings import Settings
from hier_scenario.counts.candidates import Candidates
from hier_scenario.counts.count_file import read_counts
from hier_scenario.counts.places import Count, CountPlaces, Edges
from hier_scenario.demand.departures import check_vehicle_count, route_file
from hier_scenario.demand.flows import HOUR, Interval
from hier_scenario.sumo.tools import add, run_script, write_xml

log = logging.getLogger(__name__)


def counts_of(settings: Settings, roadmap: RoadMap) -> list[Count]:
    """Those within the time in which vehicles depart, scaled. Each has its interval."""
    demand = settings.demand
    whole = Interval(demand.begin, demand.begin + demand.duration)
    written = CountPlaces(roadmap).resolve(read_counts(Path(demand.counts)))
    counts = [
        count._replace(rate=count.rate * demand.scale, interval=part)
        for count in written
        if (part := _within(count.interval, whole))
    ]
    if not any(count.rate for count in counts):
        raise InputError(
            f"{demand.counts}: no vehicle is counted from {whole.begin:g} to {whole.end:g} s "
            "(demand.begin, demand.duration, demand.scale)"
        )
    if outside := len(written) - len(counts):
        log.warning(
            "%s: %d counts lie outside demand.begin and demand.duration", demand.counts, outside
        )
    if demand.scale != 1:
        log.warning(
            "%s: every count is multiplied by demand.scale, %g", demand.counts, demand.scale
        )
    return counts


def write_targets(counts: Sequence[Count], measured: Interval, path: Path) -> None:
    """What the run's results are to be held against."""
    targets = [
        {"place": count.name, "edges": count.edges, "veh_h": count.rate, "interval": part}
        for count in counts
        if (part := _within(count.interval, measured))
    ]
    path.write_text(json.dumps(targets), encoding="utf-8")


def matching_demand(counts: Sequence[Count], settings: Settings, roadmap: RoadMap) -> ET.Element:
    """The contents of a route file."""
    expected = sum(c.rate * c.interval.length for c in counts if c.interval) / HOUR
    check_vehicle_count(expected, settings.demand.counts)
    candidates = Candidates(roadmap, counts)
    with TemporaryDirectory() as scratch:
        drawn = list(_sampled(counts, candidates.weighted(), settings.sim.seed, Path(scratch)))
    if partial := sum(route not in candidates.whole for _, route in drawn):
        log.warning(
            "%s: %d of %d vehicles start or end between junctions, to make up the counts",
            *(settings.demand.counts, partial, len(drawn)),
        )
    counted, begin = {count.edges[0] for count in counts}, settings.demand.begin
    trips = (_set_out(time, route, counted, begin, roadmap) for time, route in drawn)
    vehicles = [(time, f"count.{n}", " ".join(route)) for n, (time, route) in enumerate(trips)]
    return route_file(vehicles, settings)


def _within(interval: Interval | None, whole: Interval) -> Interval | None:
    own = interval or whole
    part = Interval(max(own.begin, whole.begin), min(own.end, whole.end))
    return part if part.length > 0 else None


def _sampled(
    counts: Sequence[Count], routes: dict[Edges, float], seed: int, folder: Path
) -> Iterator[tuple[float, Edges]]:
    """One interval at a time, since counts of different places may have different ones."""
    root, total = ET.Element("routes"), sum(routes.values())
    for number, (edges, weight) in enumerate(routes.items()):
        add(root, "route", {"id": number, "edges": " ".join(edges), "probability": weight / total})
    write_xml(root, folder / "routes.xml")
    times = sorted({time for count in counts for time in count.interval or ()})
    owed: Counter[Edges] = Counter()  # the parts of a vehicle that rounding has left over
    for number, span in enumerate(Interval(*ends) for ends in pairwise(times)):
        data, vehicles = ET.Element("data"), 0
        interval = add(data, "interval", {"id": number, "begin": span.begin, "end": span.end})
        for count in (count for count in counts if _within(count.interval, span)):
            owed[count.edges] += count.rate * span.length / HOUR  # type: ignore[assignment]
            amount = max(0, round(owed[count.edges]))
            owed[count.edges] -= amount
            vehicles += amount
            _add_count(interval, count.edges, amount)
        if not vehicles:
            continue
        write_xml(data, folder / "counts.xml")
        options: list[object] = [
            "-r",
            folder / "routes.xml",
            "-o",
            folder / "out.xml",
            "--weighted",
        ]
        options += ["-t", folder / "counts.xml", "-d", folder / "counts.xml"]
        run_script("routeSampler", [*options, "--seed", (seed * 1009 + number) % 2**32])
        for vehicle in ET.parse(folder / "out.xml").iter("vehicle"):
            yield float(vehicle.attrib["depart"]), tuple(vehicle[0].attrib["edges"].split())


def _add_count(interval: ET.Element, edges: Edges, amount: int) -> None:
    if len(edges) == 1:
        add(interval, "edge", {"id": edges[0], "entered": amount})
    else:
        ends = {"from": edges[0], "to": edges[-1], "via": " ".join(edges[1:-1]) or None}
        add(interval, "edgeRelation", {**ends, "count": amount})


def _set_out(
    time: float, route: Edges, counted: set[str], begin: float, roadmap: RoadMap
) -> tuple[float, Edges]:
    """Early enough to be on its first counted edge at `time`; from nearer, if the run is young."""
    first = next((n for n, edge in enumerate(route) if edge in counted), 0)
    while first:
        before = roadmap.edges[route[first - 1]]
        if time - before.length / before.speed < begin:
            break
        time, first = time - before.length / before.speed, first - 1
    return round(time, 2), route[first:]
