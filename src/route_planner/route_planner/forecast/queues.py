"""Queues over the coming minutes, and what one more vehicle in each would cost everybody.

A queue of q vehicles with saturation headway h lets out `green * q / (h q + W)` vehicles a second.
W is the time that its rivals take: other phases at a signal that follows the traffic, or oncoming
traffic for a yielding turn. In a steady state that gives the waits of a polling system.

The marginal cost is the derivative of all the time spent in queues with respect to the arrivals
at one queue in one step. One pass backwards in time (the adjoint) gives it for all of them.
"""

from typing import NamedTuple

import numpy as np

from route_planner.forecast.compiling import compiled
from route_planner.forecast.layout import STEP, Layout
from route_planner.network import Floats

RANDOMNESS = 0.7  # s, the least W: arrivals are not evenly spaced
PRESENT = 2.0  # s of work at which a rival causes half of its lost time
SPILLBACK = 2.0  # extra weight on vehicles beyond a queue's room, for those whom they block
CROWDED = 0.6  # share of the room from which that weight begins to count
TINY = 1e-9


class Tables(NamedTuple):
    """By queue and step."""

    green: Floats  # share of the step in which the queue may move
    yielding: Floats  # share of that in which it must wait for its rivals
    inflow_change: Floats  # from the step before, so that booking a span changes two entries
    waiting: Floats  # vehicles, halfway through the step's arrivals
    served: Floats  # the vehicles that could have left before the step
    left: Floats  # those that did
    cost: Floats  # the marginal costs of the steps before, summed, s


def empty_tables(queues: int, steps: int) -> Tables:
    """With no traffic, and every light green."""
    ones = [np.ones((queues, steps)) for _ in range(2)]
    return Tables(*ones, *(np.zeros((queues, steps + 1)) for _ in range(5)))


@compiled
def solve(layout: Layout, tables: Tables, stale: np.ndarray) -> None:
    """Work out the nodes whose arrivals have changed."""
    for node in range(len(stale)):
        if stale[node]:
            stale[node] = False
            _solve_node(layout, tables, layout.first_queue[node], layout.first_queue[node + 1])


@compiled
def _solve_node(layout: Layout, tables: Tables, first: int, end: int) -> None:
    size, steps = end - first, tables.green.shape[1]
    headway, room = layout.headway[first:end], layout.room[first:end]
    stream, rivals, lost = layout.stream[first:end], layout.rivals[first:end], layout.lost[first]
    green, yielding = tables.green[first:end], tables.yielding[first:end]
    change, waiting = tables.inflow_change[first:end], tables.waiting[first:end]
    served, left, cost = tables.served[first:end], tables.left[first:end], tables.cost[first:end]
    streams = stream.max() + 1
    queue, wait = np.empty((steps, size)), np.empty((steps, size))  # q and W
    work = np.zeros((steps, streams))  # s: a smooth maximum of h q over a stream's queues
    inflow, rest, pressure = np.zeros(size), np.zeros(size), np.empty(streams)

    for t in range(steps):
        for k in range(size):
            inflow[k] += change[k, t]
            q = queue[t, k] = rest[k] + max(inflow[k], 0.0)
            waiting[k, t] = (rest[k] + q) / 2
            work[t, stream[k]] += (headway[k] * q) ** 4
        for s in range(streams):
            x = work[t, s] = np.sqrt(np.sqrt(work[t, s]))
            pressure[s] = x + lost * x / (x + PRESENT)
        for k in range(size):
            q, held = queue[t, k], 0.0
            for s in range(streams):
                held += rivals[k, s] * pressure[s]
            w = wait[t, k] = RANDOMNESS + yielding[k, t] * held
            out = min(q, STEP * green[k, t] * q / (headway[k] * q + w))
            rest[k] = q - out if q > TINY else 0.0
            left[k, t + 1] = left[k, t] + out
            possible = STEP * green[k, t] * (q + 1) / (headway[k] * (q + 1) + w)
            served[k, t + 1] = served[k, t] + possible

    later = rest * headway  # a queue that outlasts the forecast costs the time to clear it
    for t in range(steps - 1, -1, -1):
        pressure[:] = 0.0  # from here on: the cost of one more second of it
        for k in range(size):
            q, w, moving = queue[t, k], wait[t, k], STEP * green[k, t]
            time = headway[k] * q + w
            if moving >= time:
                later[k] = 0.0
                continue
            fill = (q - moving * q / time) / room[k]
            staying = later[k] + STEP * (1 + SPILLBACK * min(max(fill - CROWDED, 0.0), 1.0))
            later[k] = staying * (1 - moving * w / time**2)
            by_wait = staying * moving * q / time**2 * yielding[k, t]
            for s in range(streams):
                pressure[s] += by_wait * rivals[k, s]
        for k in range(size):
            x = work[t, stream[k]]
            share = (headway[k] * queue[t, k] / x) ** 3 if x > TINY else 1.0
            slope = 1 + lost * PRESENT / (x + PRESENT) ** 2
            later[k] += pressure[stream[k]] * slope * share * headway[k]
            cost[k, t + 1] = later[k]
    for k in range(size):
        for t in range(steps):
            cost[k, t + 1] += cost[k, t]
