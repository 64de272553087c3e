"""Travel time, delay and stops along each corridor, from SUMO's detectors at its ends."""

import xml.etree.ElementTree as ET
from collections import defaultdict
from contextlib import suppress
from typing import Any

from hier_common.run_folder import CORRIDOR_OUTPUT, RunFolder
from hier_common.settings import Settings

MEANS = {
    "mean_travel_time_s": "meanTravelTime",
    "mean_delay_s": "meanTimeLoss",
    "mean_stops": "meanHaltsPerVehicle",
}

Interval = dict[str, str]


def corridor_figures(folder: RunFolder, settings: Settings) -> dict[str, Any]:
    """Over the vehicles that drove the whole of it, and left it after the warm-up."""
    if not settings.corridors:
        return {}
    intervals: list[Interval] = []
    with suppress(ET.ParseError, FileNotFoundError):  # as much as SUMO wrote
        for _, element in ET.iterparse(folder.sumo / CORRIDOR_OUTPUT):
            intervals += [element.attrib] if element.tag == "interval" else []
    begin = min((float(each["begin"]) for each in intervals), default=0) + settings.sim.warmup
    by_way: dict[tuple[int, int], list[Interval]] = defaultdict(list)
    for each in intervals:
        number, is_back = map(int, each["id"].split(".")[-2:])
        by_way[number, is_back] += [each] if float(each["begin"]) >= begin else []
    figures = {}
    for number, corridor in enumerate(settings.corridors):
        ends = corridor.signals[0], corridor.signals[-1]
        ways = {back: found for (own, back), found in sorted(by_way.items()) if own == number}
        figures[corridor.name] = _means([each for found in ways.values() for each in found]) | {
            "directions": [
                {"from": ends[back], "to": ends[1 - back], **_means(found)}
                for back, found in ways.items()
            ]
        }
    return {"corridors": figures}


def _means(intervals: list[Interval]) -> dict[str, Any]:
    trips = sum(int(each["vehicleSum"]) for each in intervals)

    def mean(key: str) -> float | None:
        total = sum(int(each["vehicleSum"]) * float(each[key]) for each in intervals)
        return round(total / trips, 3) if trips else None

    return {"trips": trips, **{name: mean(key) for name, key in MEANS.items()}}
