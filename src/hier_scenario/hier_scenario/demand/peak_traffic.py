"""A rough guess, before the run, at the most vehicles that will be on the road at once."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean

from hier_common.roadmap import RoadMap

SHORTEST_TRIP = 60.0  # s

Batch = tuple[float, float, float]  # the first departure, the last, and their number


def typical_trip(roadmap: RoadMap) -> float:
    """The time to drive half the network's width and half its height at the mean limit, s."""
    if not roadmap.edges:
        return SHORTEST_TRIP
    xs, ys = zip(*roadmap.nodes.values(), strict=True)
    distance = (max(xs) - min(xs) + max(ys) - min(ys)) / 2
    speed = fmean(edge.speed for edge in roadmap.edges.values())
    return max(distance / max(speed, 1.0), SHORTEST_TRIP)


def peak_vehicles(batches: Iterable[Batch], trip_time: float) -> int:
    """The most that depart within one trip's time, since those are all under way together."""
    periods: dict[int, float] = defaultdict(float)
    for first, last, count in batches:
        if last <= first:
            periods[int(first // trip_time)] += count
            continue
        for period in range(int(first // trip_time), int(last // trip_time) + 1):
            within = min(last, (period + 1) * trip_time) - max(first, period * trip_time)
            periods[period] += count * within / (last - first)
    return round(max(periods.values(), default=0))
