"""The traffic that a run had at each count, hour by hour, against what was counted."""

import json
import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

from hier_common.geh import GOOD_GEH, geh
from hier_common.run_folder import COUNT_TARGETS, ROUTE_OUTPUT, RunFolder

HOUR = 3600.0  # s

Edges = tuple[str, ...]


def count_figures(folder: RunFolder) -> dict[str, Any]:
    """Nothing for a run whose demand is not from counts."""
    path = folder.sumo / COUNT_TARGETS
    targets = json.loads(path.read_bytes()) if path.is_file() else []
    if not targets:
        return {}
    start = min(target["interval"][0] for target in targets)
    hours = defaultdict(list)
    for target in targets:
        hour = (target["interval"][0] - start) // HOUR
        hours[hour, tuple(target["edges"])].append(target)
    passings = _passings(folder.sumo / ROUTE_OUTPUT, {edges for _, edges in hours})
    rows = []
    for (_, edges), parts in hours.items():
        spans = [part["interval"] for part in parts]
        length = sum(end - begin for begin, end in spans)
        counted = sum(p["veh_h"] * (e - b) for p, (b, e) in zip(parts, spans, strict=True)) / length
        passed = sum(begin <= time < end for time in passings[edges] for begin, end in spans)
        simulated = passed * HOUR / length
        rows.append(
            {
                "place": parts[0]["place"],
                "begin_s": min(spans)[0],
                "end_s": max(spans)[1],
                "counted_veh_h": round(counted, 1),
                "simulated_veh_h": round(simulated, 1),
                "geh": round(geh(counted, simulated), 3),
            }
        )
    met = sum(row["geh"] < GOOD_GEH for row in rows)
    return {"counts_geh_share": round(met / len(rows), 4), "counts": rows}


def _passings(path: Path, places: Collection[Edges]) -> dict[Edges, list[float]]:
    """When each vehicle that drove a place's edges left the first of them."""
    found: dict[Edges, list[float]] = {edges: [] for edges in places}
    sizes = {len(edges) for edges in places}
    with suppress(ET.ParseError, FileNotFoundError):  # as much as SUMO wrote
        for _, route in ET.iterparse(path):
            if route.tag == "route":
                edges = tuple(route.attrib["edges"].split())
                for at, time in enumerate(map(float, route.get("exitTimes", "").split())):
                    for place in {edges[at : at + size] for size in sizes} & found.keys():
                        found[place].append(time)
            route.clear()
    return found
