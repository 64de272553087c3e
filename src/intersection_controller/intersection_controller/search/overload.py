"""In overload the queues outlast the search's horizon, which then underrates a clearance."""

from intersection_controller.search.solver import Row

OVERLOAD = 30  # vehicles that stand, from which short greens would only waste capacity
WORTHWHILE = 20.0  # s of green
STANDING = 0.5  # m/s


def is_overloaded(speeds: list[float]) -> bool:
    """By the speeds of all the vehicles in the zone."""
    return len(speeds) >= OVERLOAD and sum(speed < STANDING for speed in speeds) >= OVERLOAD


def saturated_until(
    lanes: list[list[Row]], headways: list[float], phase: int, start: float
) -> float:
    """Until when a green that began at `start` is kept: while half of its lanes flow in full.

    Times are in s from now.
    """
    ends = []
    for rows, headway in zip(lanes, headways, strict=False):
        time, count = max(start, 0.0), 0
        for arrival, _, phases, yielding, *_ in rows:
            if not (phases & ~yielding) >> phase & 1 or arrival > time + 2 * headway:
                break
            time, count = time + headway, count + 1
        ends += [time - headway] * (count > 0)
    return min(sorted(ends)[len(ends) // 2], start + WORTHWHILE) if ends else 0.0
