"""The look-ahead search: the order and length of greens that cost the least delay.

Each lane is a first-in, first-out queue. A branch ends a green at a gap between platoons and
picks any next phase. Branches are tried best bound first, and cut once their bound reaches the
best schedule found; within its budget of nodes the search is exact. Times count from now.
"""

from math import ceil, inf
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

# The columns of the table of vehicles, whose rows go lane by lane, front first.
ARRIVAL = 0  # s, the earliest that it can cross
WEIGHT = 1  # on its delay
PHASES = 2  # a bit for each phase that serves it
YIELDING = 3  # a bit for each of those in which it must give way
LOST = 4  # s, from the start of green until it can cross
SLACK = 5  # s, before its crossing from when it would no longer stop for a yellow
STOP_COST = 6  # s, charged on top if it is held up
COLUMNS = 7

MAX_PHASES = 52  # bits that a float holds exactly
MAX_ENDS = 5  # tried for each green
FULL_STOP = 4.0  # s of delay that count as a whole stop
YIELD_FACTOR = 1.5  # on the headway of a vehicle that gives way


class Rules(NamedTuple):
    """What the search needs besides the traffic."""

    headway: float  # s, at saturation
    platoon_gap: float  # s; a green may end only before a longer gap
    min_green: float
    period: float  # s; greens end on multiples of this
    switch_cost: float  # s per second of clearance, for the vehicles not yet seen
    depth: int  # greens in a schedule
    budget: int  # nodes


@njit(cache=True, inline="always")
def delay_cost(cars: Floats, i: int, crossing: float) -> float:
    """The price of vehicle i crossing at that time."""
    delay = crossing - cars[i, ARRIVAL]
    return float(cars[i, WEIGHT] * (delay + cars[i, STOP_COST] * min(1.0, delay / FULL_STOP)))


@njit(cache=True)
def _discharge(
    cars: Floats, first: Ints, heads: Ints, last: Floats, green: tuple[int, float, int, float],
    rules: Rules, crossing: Floats, served: Ints,
) -> None:  # fmt: skip
    """Fill in the crossing times under an endless green, and where each lane's service stops.

    `green` is the phase, its start, and the phase before it with its end.
    """
    phase, start, before, before_end = green
    for lane in range(len(heads)):
        i, time = heads[lane], last[lane]
        while i < first[lane + 1] and int(cars[i, PHASES]) >> phase & 1:
            unbroken = before >= 0 and int(cars[i, PHASES]) >> before & 1
            opens = before_end if unbroken else start + cars[i, LOST]
            headway = rules.headway * (YIELD_FACTOR if int(cars[i, YIELDING]) >> phase & 1 else 1)
            time = crossing[i] = max(
                cars[i, ARRIVAL], opens, _behind(cars, first, lane, i, time, headway)
            )
            i += 1
        served[lane] = i


@njit(cache=True, inline="always")
def _behind(cars: Floats, first: Ints, lane: int, i: int, ahead: float, headway: float) -> float:
    """A vehicle keeps its own spacing, however short, behind one that is not held up."""
    if i > first[lane] and ahead <= cars[i - 1, ARRIVAL]:
        return ahead
    return ahead + headway


@njit(cache=True)
def _ends(
    cars: Floats, heads: Ints, served: Ints, crossing: Floats, soonest: float, at_once: bool,
    rules: Rules, ends: Floats,
) -> int:  # fmt: skip
    """Fill in the times at which the green may end, and return their number."""
    count, cursor = 0, heads.copy()
    end, latest = soonest, -inf
    while True:
        lane = -1
        for other in range(len(cursor)):
            if cursor[other] < served[other] and (
                lane < 0 or crossing[cursor[other]] < crossing[cursor[lane]]
            ):
                lane = other
        if lane < 0:
            break
        i = cursor[lane]
        needed = ceil((crossing[i] - cars[i, SLACK]) / rules.period - 1e-9) * rules.period
        if needed > end:
            at_gap = crossing[i] - latest > rules.platoon_gap
            wanted = (at_once and end == soonest) or (at_gap and (at_once or latest > -inf))
            if wanted and count < MAX_ENDS - 1:
                ends[count] = end
                count += 1
            end = needed
        latest = crossing[i]
        cursor[lane] += 1
    ends[count] = end
    return count + 1


@njit(cache=True)
def _bound(
    cars: Floats, first: Ints, heads: Ints, last: Floats, green: tuple[int, float, int, float],
    later: float, rules: Rules,
) -> float:  # fmt: skip
    """The least that those still waiting can cost, if no other green starts before `later`."""
    phase, start, before, before_end = green
    total = 0.0
    for lane in range(len(heads)):
        time = last[lane]
        for i in range(heads[lane], first[lane + 1]):
            phases = int(cars[i, PHASES])
            if not phases >> phase & 1:
                opens = later + cars[i, LOST]
            else:
                opens = before_end if phases >> before & 1 else start + cars[i, LOST]
            time = max(cars[i, ARRIVAL], opens, _behind(cars, first, lane, i, time, rules.headway))
            total += delay_cost(cars, i, time)
    return total


@njit(cache=True)
def search(
    cars: Floats, first: Ints, intergreen: Floats, phase: int, start: float, rules: Rules
) -> tuple[float, Ints, Floats, Floats]:
    """The best schedule from `phase`, green since `start`. Lane l has rows first[l]:first[l+1].

    Returns its cost, its phases, their ends, and each vehicle's crossing time (-1 if unserved).
    """
    lanes, count = len(first) - 1, len(intergreen)
    size = rules.depth * MAX_ENDS * count + 1
    # The stack of open branches. Each has chosen a phase, and not yet its end.
    heads, last = np.empty((size, lanes), np.int64), np.empty((size, lanes))
    order, ends_of = np.empty((size, rules.depth + 1), np.int64), np.empty((size, rules.depth + 1))
    depths, starts = np.empty(size, np.int64), np.empty(size)
    costs, bounds = np.empty(size), np.empty(size)
    stack = np.arange(size)  # slots; those from `top` on are free
    heads[0], last[0], order[0, 0] = first[:-1], -inf, phase
    depths[0], starts[0], costs[0], bounds[0] = 0, start, 0.0, 0.0
    top, nodes = 1, 0

    crossing, served, ends = np.empty(len(cars)), np.empty(lanes, np.int64), np.empty(MAX_ENDS)
    best, best_order, best_ends = inf, order[0, :1].copy(), np.zeros(1)
    shortest = inf
    for a in range(count):
        for b in range(count):
            if a != b:
                shortest = min(shortest, intergreen[a, b])

    while top and (nodes < rules.budget or best == inf):
        top -= 1
        slot = stack[top]
        if bounds[slot] >= best - 1e-6:
            continue
        nodes += 1
        depth, begin, cost = depths[slot], starts[slot], costs[slot]
        head, after = heads[slot].copy(), last[slot].copy()
        path, path_ends = order[slot, : depth + 1].copy(), ends_of[slot, : depth + 1].copy()
        now = path[depth]
        green = (
            (now, begin, path[depth - 1], path_ends[depth - 1]) if depth else (now, begin, -1, 0.0)
        )
        _discharge(cars, first, head, after, green, rules, crossing, served)
        soonest = max(0.0, begin + rules.min_green)
        bottom = top
        for k in range(_ends(cars, head, served, crossing, soonest, depth == 0, rules, ends)):
            end = path_ends[depth] = ends[k]
            wanted = 0
            for lane in range(lanes):
                i = head[lane]
                while i < served[lane] and crossing[i] - cars[i, SLACK] <= end + 1e-6:
                    cost += delay_cost(cars, i, crossing[i])
                    after[lane] = crossing[i]
                    i += 1
                head[lane] = i
                if i < first[lane + 1]:
                    wanted |= int(cars[i, PHASES])
            if not wanted and cost < best - 1e-6:
                best, best_order, best_ends = cost, path.copy(), path_ends.copy()
            for following in range(count):
                if following == now or not wanted >> following & 1:
                    continue
                gap = intergreen[now, following]
                charged = cost + rules.switch_cost * gap
                later = end + gap + rules.min_green + shortest
                bound = charged + _bound(
                    cars, first, head, after, (following, end + gap, now, end), later, rules
                )
                if bound >= best - 1e-6:
                    continue
                if depth + 1 == rules.depth:  # deep enough: the bound stands for the rest
                    best, best_order = bound, np.append(path, following)
                    best_ends = np.append(path_ends, end + gap + rules.min_green)
                    continue
                slot = stack[top]
                heads[slot], last[slot] = head, after
                order[slot, : depth + 1], ends_of[slot, : depth + 1] = path, path_ends
                order[slot, depth + 1] = following
                depths[slot], starts[slot] = depth + 1, end + gap
                costs[slot], bounds[slot] = charged, bound
                place = top  # keep the best on top, and the earlier of two equals
                while place > bottom and bounds[stack[place - 1]] <= bound + 1e-6:
                    stack[place] = stack[place - 1]
                    place -= 1
                stack[place] = slot
                top += 1
    times = _crossings(cars, first, intergreen, start, best_order, best_ends, rules)
    return best, best_order, best_ends, times


@njit(cache=True)
def _crossings(
    cars: Floats, first: Ints, intergreen: Floats, start: float, order: Ints, ends: Floats,
    rules: Rules,
) -> Floats:  # fmt: skip
    """When each vehicle crosses under a schedule; -1 if it does not."""
    times, crossing = np.full(len(cars), -1.0), np.empty(len(cars))
    heads, served, last = first[:-1].copy(), first[:-1].copy(), np.full(len(first) - 1, -inf)
    green = (order[0], start, -1, 0.0)
    for k in range(len(order)):
        if k:
            begin = ends[k - 1] + intergreen[order[k - 1], order[k]]
            green = (order[k], begin, order[k - 1], ends[k - 1])
        _discharge(cars, first, heads, last, green, rules, crossing, served)
        for lane in range(len(heads)):
            i = heads[lane]
            while i < served[lane] and crossing[i] - cars[i, SLACK] <= ends[k] + 1e-6:
                times[i] = last[lane] = crossing[i]
                i += 1
            heads[lane] = i
    return times
