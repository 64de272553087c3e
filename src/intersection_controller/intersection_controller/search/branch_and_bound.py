"""The look-ahead search: the order and length of greens that cost the least delay.

A branch ends a green at a gap between platoons and picks any next phase. Branches are tried best
bound first, and cut once their bound reaches the best schedule found; within its budget of nodes
the search is exact. `discharge.py` has the queue model. Times count from now.
"""

from math import ceil, inf
from typing import NamedTuple

import numpy as np

from intersection_controller.search.discharge import (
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
from intersection_controller.search.native import kernel

MAX_PHASES = 52  # bits that a float holds exactly
MAX_ENDS = 5  # tried for each green
LONG_GREEN = 20.0  # s, after which a green may end even in the middle of a queue


class Rules(NamedTuple):
    """What the search needs besides the traffic."""

    intergreen: Floats  # [a, b], s
    min_green: Floats  # by phase, s
    keep_order: bool  # a phase can only be followed by the next
    platoon_gap: float  # s; a green may end only before a longer gap
    period: float  # s; greens end on multiples of this
    depth: int  # greens in a schedule
    budget: int  # nodes


class Branches(NamedTuple):
    """The open branches, a slot each. A branch has chosen a phase, and not yet its end."""

    stack: Ints  # of slots, the best on top
    heads: Ints  # [slot, lane]: the first row still to be served
    last: Floats  # [slot, lane]: when the one before it crossed
    order: Ints  # [slot, green]: the phases
    ends: Floats  # [slot, green]
    depths: Ints
    starts: Floats  # of the last green
    costs: Floats
    bounds: Floats


class Result(NamedTuple):
    """The best schedule."""

    greens: Ints  # its one element is their number
    order: Ints  # their phases
    ends: Floats
    times: Floats  # when each vehicle crosses; -1 if it is not served


class Space(NamedTuple):
    """All that the search writes to."""

    result: Result
    branches: Branches
    flow: Flow
    ends: Floats  # those that one green may have
    cursor: Ints  # by lane
    unserved: Ints  # by lane


def new_space(vehicles: int, lanes: int, rules: Rules) -> Space:
    """For up to so many vehicles."""
    slots, greens = rules.depth * MAX_ENDS * len(rules.min_green) + 2, rules.depth + 1

    def ints(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    return Space(
        result=Result(ints(1), ints(greens), np.zeros(greens), np.zeros(vehicles)),
        branches=Branches(
            stack=np.arange(slots),
            heads=ints(slots, lanes),
            last=np.zeros((slots, lanes)),
            order=ints(slots, greens),
            ends=np.zeros((slots, greens)),
            depths=ints(slots),
            starts=np.zeros(slots),
            costs=np.zeros(slots),
            bounds=np.zeros(slots),
        ),
        flow=new_flow(vehicles, lanes),
        ends=np.zeros(MAX_ENDS),
        cursor=ints(lanes),
        unserved=ints(lanes),
    )


@kernel
def _copy(source: Floats | Ints, target: Floats | Ints, count: int) -> None:
    for k in range(count):
        target[k] = source[k]


@kernel
def _ends(
    cars: Floats, heads: Ints, soonest: float, at_once: bool, rules: Rules, space: Space
) -> int:
    """Fill in the times at which the green may end, and return their number."""
    count, cursor, ends = 0, space.cursor, space.ends
    crossing, served = space.flow.crossing, space.flow.served
    _copy(heads, cursor, len(heads))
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
            wanted = wanted or end >= (ends[count - 1] if count else soonest) + LONG_GREEN
            if wanted and count < MAX_ENDS - 1:
                ends[count] = end
                count += 1
            end = needed
        latest = crossing[i]
        cursor[lane] += 1
    ends[count] = end
    return count + 1


@kernel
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


@kernel
def search(
    cars: Floats,
    lanes: Lanes,
    rules: Rules,
    space: Space,
    phase: float,
    start: float,
    earliest_end: float,
    switch_cost: float,
) -> float:
    """Put the best schedule from `phase`, green since `start`, in `space.result`; return its cost.

    `switch_cost` is in s per second of clearance, for the vehicles not yet seen.
    """
    first, intergreen, result, flow = lanes.first, rules.intergreen, space.result, space.flow
    width, count = len(first) - 1, len(intergreen)
    stack, heads, last, order, ends_of, depths, starts, costs, bounds = space.branches
    slot = stack[0]
    _copy(first, heads[slot], width)
    last[slot].fill(-inf)
    order[slot, 0], depths[slot] = int(phase), 0
    starts[slot], costs[slot], bounds[slot] = start, 0.0, 0.0
    top, nodes, best, shortest = 1, 0, inf, _shortest_change(intergreen)
    crossing, served, unserved = flow.crossing, flow.served, space.unserved

    while top and (nodes < rules.budget or best == inf):
        top -= 1
        slot = stack[top]
        if bounds[slot] >= best - 1e-6:
            continue
        nodes += 1
        stack[top], stack[-1] = stack[-1], slot  # out of its children's way
        depth, begin, at_line = depths[slot], starts[slot], costs[slot]
        head, after, path, path_ends = heads[slot], last[slot], order[slot], ends_of[slot]
        now = path[depth]
        green, soonest = Period(now, begin, -1, 0.0), earliest_end
        if depth:
            green = Period(now, begin, path[depth - 1], path_ends[depth - 1])
            soonest = begin + rules.min_green[now]
        discharge(cars, lanes, head, after, green, flow)
        _copy(head, unserved, width)
        bottom, may_end_at_once = top, depth == 0 or rules.keep_order != 0
        for k in range(_ends(cars, head, soonest, may_end_at_once, rules, space)):
            end = path_ends[depth] = space.ends[k]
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
                best = cost
                _keep(result, path, path_ends, depth + 1)
            for following in range(count if wanted else 0):
                useful = wanted >> following & 1 == 1
                if following == now or not (
                    following == (now + 1) % count if rules.keep_order else useful
                ):
                    continue
                gap = intergreen[now, following]
                charged = cost + switch_cost * gap
                over = end + gap + rules.min_green[following]
                after_it = Period(following, end + gap, now, end)
                bound = charged + _bound(cars, lanes, head, after, after_it, over + shortest)
                if bound >= best - 1e-6:
                    continue
                path[depth + 1], path_ends[depth + 1] = following, over
                if depth + 1 == rules.depth:  # deep enough: the bound stands for the rest
                    best = bound
                    _keep(result, path, path_ends, depth + 2)
                    continue
                child = stack[top]
                _copy(head, heads[child], width)
                _copy(after, last[child], width)
                _copy(path, order[child], depth + 2)
                _copy(path_ends, ends_of[child], depth + 1)
                depths[child], starts[child] = depth + 1, end + gap
                costs[child], bounds[child] = charged, bound
                place = top  # keep the best on top, and the earlier of two equals
                while place > bottom and bounds[stack[place - 1]] <= bound + 1e-6:
                    stack[place] = stack[place - 1]
                    place -= 1
                stack[place] = child
                top += 1
    _crossings(cars, lanes, intergreen, start, space)
    return best


@kernel
def _shortest_change(intergreen: Floats) -> float:
    shortest = inf
    for a in range(len(intergreen)):
        for b in range(len(intergreen)):
            if a != b:
                shortest = min(shortest, intergreen[a, b])
    return shortest


@kernel
def _keep(result: Result, order: Ints, ends: Floats, greens: int) -> None:
    result.greens[0] = greens
    _copy(order, result.order, greens)
    _copy(ends, result.ends, greens)


@kernel
def _crossings(cars: Floats, lanes: Lanes, intergreen: Floats, start: float, space: Space) -> None:
    """Fill in when each vehicle crosses under the best schedule."""
    greens, order, ends, times = space.result
    heads, last, flow = space.branches.heads[0], space.branches.last[0], space.flow
    _copy(lanes.first, heads, len(heads))
    last.fill(-inf)
    times[: lanes.first[-1]].fill(-1.0)
    green = Period(order[0], start, -1, 0.0)
    for k in range(greens[0]):
        if k:
            begin = ends[k - 1] + intergreen[order[k - 1], order[k]]
            green = Period(order[k], begin, order[k - 1], ends[k - 1])
        discharge(cars, lanes, heads, last, green, flow)
        for lane in range(len(heads)):
            i = heads[lane]
            while i < flow.served[lane] and flow.crossing[i] - cars[i, SLACK] <= ends[k] + 1e-6:
                times[i] = last[lane] = flow.crossing[i]
                i += 1
            heads[lane] = i
