"""The look-ahead search: the order and length of greens that cost the least delay.

A branch ends a green at a gap between platoons and picks any next phase. Branches are tried best
bound first, and cut once their bound reaches the best schedule found; within its budget of nodes
the search is exact. `discharge.py` has the queue model. Times count from now.
"""

from math import ceil, inf
from typing import NamedTuple

import numpy as np
from numba import njit

from intersection_controller.controllers.discharge import (
    ARRIVAL,
    LOST,
    PHASES,
    SLACK,
    SNEAK,
    Floats,
    Flow,
    Ints,
    Lanes,
    Period,
    behind,
    delay_cost,
    discharge,
    inside_cost,
    new_flow,
    opens,
)

MAX_PHASES = 52  # bits that a float holds exactly
MAX_ENDS = 5  # tried for each green


class Rules(NamedTuple):
    """What the search needs besides the traffic."""

    intergreen: Floats  # [a, b], s
    min_green: Floats  # by phase, s
    keep_order: bool  # a phase can only be followed by the next
    platoon_gap: float  # s; a green may end only before a longer gap
    period: float  # s; greens end on multiples of this
    switch_cost: float  # s per second of clearance, for the vehicles not yet seen
    depth: int  # greens in a schedule
    budget: int  # nodes


@njit(cache=True)
def _ends(
    cars: Floats, heads: Ints, flow: Flow, soonest: float, at_once: bool, rules: Rules, ends: Floats
) -> int:
    """Fill in the times at which the green may end, and return their number."""
    count, cursor, crossing, served = 0, heads.copy(), flow.crossing, flow.served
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
    cars: Floats, lanes: Lanes, heads: Ints, last: Floats, green: Period, later: float
) -> float:
    """The least that those still waiting can cost, if no other green starts before `later`."""
    total = 0.0
    for lane in range(len(heads)):
        time = last[lane]
        for i in range(heads[lane], lanes.first[lane + 1]):
            if int(cars[i, PHASES]) >> green.phase & 1:
                free = opens(cars, lanes, lane, i, green)
            else:
                free = later + cars[i, LOST]
            time = max(cars[i, ARRIVAL], free, behind(cars, lanes, lane, i, time))
            total += delay_cost(cars, i, time)
    return total


@njit(cache=True)
def search(
    cars: Floats, lanes: Lanes, rules: Rules, phase: int, start: float, earliest_end: float
) -> tuple[float, Ints, Floats, Floats]:
    """The best schedule from `phase`, green since `start`.

    Returns its cost, its phases, their ends, and each vehicle's crossing time (-1 if unserved).
    """
    first, intergreen = lanes.first, rules.intergreen
    width, count = len(first) - 1, len(intergreen)
    size = rules.depth * MAX_ENDS * count + 1
    # The stack of open branches. Each has chosen a phase, and not yet its end.
    heads, last = np.empty((size, width), np.int64), np.empty((size, width))
    order, ends_of = np.empty((size, rules.depth + 1), np.int64), np.empty((size, rules.depth + 1))
    depths, starts = np.empty(size, np.int64), np.empty(size)
    costs, bounds = np.empty(size), np.empty(size)
    stack = np.arange(size)  # slots; those from `top` on are free
    heads[0], last[0], order[0, 0] = first[:-1], -inf, phase
    depths[0], starts[0], costs[0], bounds[0] = 0, start, 0.0, 0.0
    top, nodes = 1, 0

    flow, ends = new_flow(len(cars), width), np.empty(MAX_ENDS)
    crossing, served = flow.crossing, flow.served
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
        green, soonest = Period(now, begin, -1, 0.0), earliest_end
        if depth:
            green = Period(now, begin, path[depth - 1], path_ends[depth - 1])
            soonest = begin + rules.min_green[now]
        discharge(cars, lanes, head, after, green, flow)
        bottom, unserved, at_line = top, head.copy(), cost
        may_end_at_once = depth == 0 or rules.keep_order
        for k in range(_ends(cars, head, flow, soonest, may_end_at_once, rules, ends)):
            end = path_ends[depth] = ends[k]
            wanted, inside = 0, 0.0
            for lane in range(width):
                i = head[lane]
                while i < served[lane] and crossing[i] - cars[i, SLACK] <= end + 1e-6:
                    at_line += delay_cost(cars, i, crossing[i])
                    after[lane] = crossing[i]
                    i += 1
                head[lane] = i
                if i < first[lane + 1]:
                    wanted |= int(cars[i, PHASES])
                for passed in range(unserved[lane], i):
                    inside += inside_cost(cars, passed, flow, end)
                if depth == 0:
                    inside += lanes.waiting[lane] * min(flow.first_gap[lane], end + SNEAK)
            cost = at_line + inside
            if not wanted and cost < best - 1e-6:
                best, best_order, best_ends = cost, path.copy(), path_ends.copy()
            for following in range(count if wanted else 0):
                useful = wanted >> following & 1 == 1
                if following == now or not (
                    following == (now + 1) % count if rules.keep_order else useful
                ):
                    continue
                gap = intergreen[now, following]
                charged = cost + rules.switch_cost * gap
                over = end + gap + rules.min_green[following]
                after_it = Period(following, end + gap, now, end)
                bound = charged + _bound(cars, lanes, head, after, after_it, over + shortest)
                if bound >= best - 1e-6:
                    continue
                if depth + 1 == rules.depth:  # deep enough: the bound stands for the rest
                    best, best_order = bound, np.append(path, following)
                    best_ends = np.append(path_ends, over)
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
    times = _crossings(cars, lanes, intergreen, start, best_order, best_ends)
    return best, best_order, best_ends, times


@njit(cache=True)
def _crossings(
    cars: Floats, lanes: Lanes, intergreen: Floats, start: float, order: Ints, ends: Floats
) -> Floats:
    """When each vehicle crosses under a schedule; -1 if it does not."""
    heads = lanes.first[:-1].copy()
    times, last = np.full(len(cars), -1.0), np.full(len(heads), -inf)
    flow, green = new_flow(len(cars), len(heads)), Period(order[0], start, -1, 0.0)
    crossing, served = flow.crossing, flow.served
    for k in range(len(order)):
        if k:
            begin = ends[k - 1] + intergreen[order[k - 1], order[k]]
            green = Period(order[k], begin, order[k - 1], ends[k - 1])
        discharge(cars, lanes, heads, last, green, flow)
        for lane in range(len(heads)):
            i = heads[lane]
            while i < served[lane] and crossing[i] - cars[i, SLACK] <= ends[k] + 1e-6:
                times[i] = last[lane] = crossing[i]
                i += 1
            heads[lane] = i
    return times
