"""The queue model of the search: when each vehicle crosses under one green, and what that costs.

Each lane is a first-in, first-out queue. A driver who gives way passes the stop line while there
is room to wait inside the junction, and leaves in a gap of the oncoming traffic or as the green
ends. Times count from now.
"""

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from intersection_controller.search.native import kernel

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

# The columns of the table of vehicles, whose rows go lane by lane, front first.
ARRIVAL = 0  # s, the earliest that it can cross
WEIGHT = 1  # on its delay
PHASES = 2  # a bit for each phase that serves it
YIELDING = 3  # a bit for each of those in which it may have to give way
LOST = 4  # s, from the start of green until it can cross
SLACK = 5  # s, before its crossing from when it would no longer stop for a yellow
STOP_COST = 6  # s, charged on top if it is held up
TURNS = 7  # the chance that it is one who gives way in those phases
COLUMNS = 8

FULL_STOP = 4.0  # s of delay that count as a whole stop
CRITICAL_GAP = 4.0  # s that a turning driver wants before the next oncoming vehicle
BEHIND = 1.0  # s after an oncoming vehicle's stop line at which the turn can begin
SNEAK = 3.0  # s after the end of a green at which those who wait inside get away


class Lanes(NamedTuple):
    """The stop-line lanes. Lane l has the rows first[l]:first[l + 1] of the table."""

    first: Ints
    headway: Floats  # s, at saturation
    room: Floats  # vehicles that can wait inside the junction without blocking the lane
    waiting: Floats  # vehicles that wait there now
    oncoming: Flags  # [lane, other]: whether the lane's turns give way to the other lane
    lead: Floats  # [lane, a, b]: s by which it starts before phase b does; inf if it never stops


class Period(NamedTuple):
    """One green of a schedule."""

    phase: int
    start: float
    before: int  # the phase before it, or -1 for the one that shows now
    before_end: float


class Flow(NamedTuple):
    """What `discharge` fills in."""

    crossing: Floats  # by vehicle: when it passes the stop line
    gap: Floats  # by vehicle: when it could leave the junction, should it give way
    served: Ints  # by lane: the first row that the green does not serve
    first_gap: Floats  # by lane: when those who wait inside now could leave
    oncoming: Floats  # working space


def new_flow(vehicles: int, lanes: int) -> Flow:
    """Space for `discharge`."""
    by_lane = np.empty(lanes, np.int64)
    return Flow(
        np.empty(vehicles), np.empty(vehicles), by_lane, np.zeros(lanes), np.empty(vehicles)
    )


@kernel
def delay_cost(cars: Floats, i: int, crossing: float) -> float:
    """The price of vehicle i crossing at that time."""
    delay = crossing - cars[i, ARRIVAL]
    return float(cars[i, WEIGHT] * (delay + cars[i, STOP_COST] * min(1.0, delay / FULL_STOP)))


@kernel
def inside_cost(cars: Floats, i: int, flow: Flow, end: float) -> float:
    """The price of vehicle i waiting inside the junction, under a green that ends at `end`."""
    wait = max(min(flow.gap[i], end + SNEAK) - flow.crossing[i], 0.0)
    return float(cars[i, WEIGHT] * cars[i, TURNS] * wait)


@kernel
def opens(cars: Floats, lanes: Lanes, lane: int, i: int, green: Period) -> float:
    """From when a green lets vehicle i go. Its signal may have stayed green from the last one."""
    lead = 0.0
    if green.before >= 0:
        lead = lanes.lead[lane, green.before, green.phase]
        if lead == inf:
            if int(cars[i, PHASES]) >> green.before & 1:
                return green.before_end
            lead = 0.0
    return float(green.start - lead + cars[i, LOST])


@kernel
def behind(cars: Floats, lanes: Lanes, lane: int, i: int, ahead: float) -> float:
    """A vehicle keeps its own spacing, however short, behind one that is not held up."""
    if i > lanes.first[lane] and ahead <= cars[i - 1, ARRIVAL]:
        return ahead
    return float(ahead + lanes.headway[lane])


@kernel
def discharge(
    cars: Floats, lanes: Lanes, heads: Ints, last: Floats, green: Period, flow: Flow
) -> None:
    """The flow under an endless green. Each lane goes on from its head, whose leader crossed at
    `last`."""
    for lane in range(len(heads)):
        i, time = heads[lane], last[lane]
        while i < lanes.first[lane + 1] and int(cars[i, PHASES]) >> green.phase & 1:
            free = max(cars[i, ARRIVAL], opens(cars, lanes, lane, i, green))
            time = flow.crossing[i] = flow.gap[i] = max(free, behind(cars, lanes, lane, i, time))
            i += 1
        flow.served[lane] = i
    for lane in range(len(heads)):
        turning = green.before < 0 and lanes.waiting[lane] > 0
        for i in range(heads[lane], flow.served[lane]):
            turning |= int(cars[i, YIELDING]) >> green.phase & 1 == 1
        if turning:
            _give_way(cars, lanes, lane, heads, green, flow)


@kernel
def _give_way(
    cars: Floats, lanes: Lanes, lane: int, heads: Ints, green: Period, flow: Flow
) -> None:
    """Hold a lane up whenever more drivers wait for a gap than there is room for."""
    count = 0
    for other in range(len(heads)):
        for i in range(heads[other], flow.served[other] if lanes.oncoming[lane, other] else 0):
            place = count
            while place and flow.oncoming[place - 1] > flow.crossing[i]:
                flow.oncoming[place] = flow.oncoming[place - 1]
                place -= 1
            flow.oncoming[place] = flow.crossing[i]
            count += 1
    waiting, gap, time = 0.0, -inf, -inf
    if green.before < 0:
        waiting = lanes.waiting[lane]
        gap = flow.first_gap[lane] = _next_gap(flow.oncoming, count, max(green.start, 0.0))
    for i in range(heads[lane], flow.served[lane]):
        time = max(flow.crossing[i], behind(cars, lanes, lane, i, time))
        if waiting > lanes.room[lane]:
            time = max(time, gap + lanes.headway[lane])
        if time >= gap:
            waiting = 0.0
        flow.crossing[i] = flow.gap[i] = time
        if int(cars[i, YIELDING]) >> green.phase & 1:
            gap = flow.gap[i] = _next_gap(flow.oncoming, count, max(time, gap))
            waiting += cars[i, TURNS] * (gap > time)


@kernel
def _next_gap(oncoming: Floats, count: int, time: float) -> float:
    for k in range(count):
        if oncoming[k] >= time + CRITICAL_GAP:
            break
        time = max(time, oncoming[k] + BEHIND)
    return time
