"""Vehicles on their way through the forecast's queues. Times count from its first step."""

from typing import NamedTuple

import numpy as np

from route_planner.forecast.compiling import compiled, inlined
from route_planner.forecast.layout import STEP, Ints, Layout
from route_planner.forecast.queues import Tables
from route_planner.network import Floats

DOUBT = 0.06  # s either way in a time of arrival, for each second that it lies ahead
STOP_LOSS = 2.0  # s that a vehicle loses in getting back to speed
TAIL = 30  # steps at the forecast's end that stand for all later times


class Roads(NamedTuple):
    """By movement, unless it says otherwise."""

    run: Floats  # s from the start of the edge to the queue
    turn: Floats  # s from the queue to the next edge
    price: Floats  # s: the cost of the movement, apart from its queue
    steady: Floats  # s: the steady cost of its queue
    foresight: Floats  # s ahead at which that counts for as much as the forecast's cost
    entry: Floats  # by edge: the cost of setting out on it, s
    length: Floats
    next_edge: Ints
    first_turn: Ints  # by edge, and one past the last: the movements that go on from it
    blur: Floats  # by queue: the least doubt in a time of arrival, s


class Journeys(NamedTuple):
    """Many vehicles' remaining movements, end to end."""

    first_leg: Ints  # by vehicle, and one past the last
    entered: Floats  # when it entered its present edge
    weight: Floats
    legs: Ints  # movements
    times: Floats  # by leg: when it reaches the queue
    doubts: Floats  # by leg: s either way


@inlined
def span(roads: Roads, queue: int, time: float, doubt: float, steps: int) -> tuple[int, int]:
    """The steps in which a vehicle may reach a queue: the first, and one past the last."""
    doubt = max(doubt, min(roads.blur[queue], time))
    first = max(0, int((time - doubt) / STEP + 0.5))
    end = max(first + 1, int((time + doubt) / STEP + 0.5))
    return min(first, steps), min(end, steps)


@inlined
def queue_cost(
    layout: Layout, tables: Tables, roads: Roads, movement: int, time: float, doubt: float
) -> float:
    """The wait of one who reaches a movement's queue then, and what it adds to others' waits."""
    steps, total = tables.green.shape[1], 0.0
    for feed in range(layout.first_feed[movement], layout.first_feed[movement + 1]):
        queue = layout.fed[feed]
        first, end = span(roads, queue, time, doubt, steps)
        if end == steps:
            first = min(first, steps - TAIL)
        mean = (tables.cost[queue, end] - tables.cost[queue, first]) / (end - first)
        total += layout.share[feed] * mean
    trust = 1 / (1 + (doubt / DOUBT / roads.foresight[movement]) ** 2)
    return trust * total + (1 - trust) * roads.steady[movement]


@inlined
def leaving(layout: Layout, tables: Tables, movement: int, time: float, ahead: float) -> float:
    """When one who reaches the queue at `time` has left it. With `ahead` < 0, it is the last."""
    queue, most = -1, 0.0
    for feed in range(layout.first_feed[movement], layout.first_feed[movement + 1]):
        if layout.share[feed] > most:
            queue, most = layout.fed[feed], layout.share[feed]
    steps, step = tables.green.shape[1], int(time / STEP)
    if queue < 0 or step >= steps:
        return time
    served = tables.served
    before = served[queue, step] + (time / STEP - step) * (
        served[queue, step + 1] - served[queue, step]
    )
    turn = before + (tables.waiting[queue, step] if ahead < 0 else ahead) + 0.5
    while step < steps and served[queue, step + 1] < turn:
        step += 1
    part = 0.0
    if step < steps:
        part = (turn - served[queue, step]) / (served[queue, step + 1] - served[queue, step])
    wait = max(0.0, (step + part) * STEP - time - layout.headway[queue] / 2)
    return time + wait + min(STOP_LOSS, wait / 2)


@compiled
def schedule(
    layout: Layout, tables: Tables, roads: Roads, journeys: Journeys, now: float, ahead: Floats
) -> None:
    """Fill in the times. `ahead` is, by vehicle, how many stand before it in a queue, or -1."""
    for vehicle in range(len(journeys.entered)):
        clock, place = journeys.entered[vehicle], ahead[vehicle]
        for leg in range(journeys.first_leg[vehicle], journeys.first_leg[vehicle + 1]):
            movement = journeys.legs[leg]
            time = journeys.times[leg] = max(now, clock + roads.run[movement])
            journeys.doubts[leg] = DOUBT * (time - now)
            clock = leaving(layout, tables, movement, time, place) + roads.turn[movement]
            if layout.first_feed[movement] < layout.first_feed[movement + 1]:
                place = -1.0


@compiled
def book(
    layout: Layout, tables: Tables, roads: Roads, journeys: Journeys, sign: float, stale: np.ndarray
) -> None:
    """Add the vehicles to the arrivals at their queues, or with a negative sign take them out."""
    steps = tables.green.shape[1]
    for vehicle in np.flatnonzero(journeys.weight):
        for leg in range(journeys.first_leg[vehicle], journeys.first_leg[vehicle + 1]):
            movement = journeys.legs[leg]
            for feed in range(layout.first_feed[movement], layout.first_feed[movement + 1]):
                queue = layout.fed[feed]
                first, end = span(roads, queue, journeys.times[leg], journeys.doubts[leg], steps)
                if first < end:
                    rate = sign * journeys.weight[vehicle] * layout.share[feed] / (end - first)
                    tables.inflow_change[queue, first] += rate
                    tables.inflow_change[queue, end] -= rate
                    stale[layout.node[queue]] = True


@compiled
def places_in_queues(layout: Layout, roads: Roads, journeys: Journeys, now: float) -> Floats:
    """By vehicle: how many stand before it, or -1 if it is not yet held up.

    A queue may reach back over several edges, so the vehicles nearest to it come first.
    """
    count = len(journeys.entered)
    next_queue, distance = np.full(count, -1), np.zeros(count)
    for vehicle in range(count):
        first = journeys.first_leg[vehicle]
        if journeys.entered[vehicle] + roads.run[journeys.legs[first]] > now:
            continue
        for leg in range(first, journeys.first_leg[vehicle + 1]):
            movement = journeys.legs[leg]
            if layout.first_feed[movement] < layout.first_feed[movement + 1]:
                next_queue[vehicle] = movement
                distance[vehicle] = 1e6 * (leg - first) + journeys.entered[vehicle]
                break
    ahead, standing = np.full(count, -1.0), np.zeros(len(layout.node))
    for vehicle in np.argsort(distance):
        turn, before = next_queue[vehicle], 0.0
        if turn >= 0:
            for feed in range(layout.first_feed[turn], layout.first_feed[turn + 1]):
                queue, share = layout.fed[feed], layout.share[feed]
                before += share * standing[queue]
                standing[queue] += share
            ahead[vehicle] = before
    return ahead
