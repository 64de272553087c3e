"""The route of least marginal cost, with each queue priced for the time at which it is reached."""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from route_planner.forecast.compiling import compiled
from route_planner.forecast.journeys import DOUBT, Roads, leaving, queue_cost
from route_planner.forecast.layout import Ints, Layout
from route_planner.forecast.queues import Tables
from route_planner.network import Floats


class Arcs(NamedTuple):
    """The turns, by the edge that they lead into."""

    first: Ints  # by edge, and one past the last
    tail: Ints  # the edge before
    time: Floats  # at free flow, from the start of that
    length: Floats


class Wish(NamedTuple):
    """One vehicle's request."""

    legs: Ints  # the movements of its present route
    first: int  # edge
    fixed: int  # leading edges that must stay
    starts: Ints  # the edges on which the free part may begin
    entered: float
    ahead: float  # vehicles before it in a queue, or -1
    longest: float  # m
    goal: int  # as `Network.destination`


@compiled
def cheapest(
    layout: Layout,
    tables: Tables,
    roads: Roads,
    goal_of: Ints,
    least_time: np.ndarray,
    least_length: np.ndarray,
    wish: Wish,
    now: float,
    needed: float,
) -> Ints:
    """The free part of a route that saves more than `needed`. Empty if none does.

    A* over edges, under the free-flow times to the goal. Each edge keeps its cheapest label only.
    """
    count = len(goal_of)
    cost, clock, driven = np.full(count, np.inf), np.empty(count), np.empty(count)
    came_from, settled = np.empty(count, np.int64), np.zeros(count, np.bool_)
    time, ahead, present, length = wish.entered, wish.ahead, 0.0, 0.0
    start_time, start_length = time, 0.0
    for leg, movement in enumerate(wish.legs):
        if leg == wish.fixed - 1:
            start_time, start_length, present = time, length, 0.0
        if leg < wish.fixed - 2:
            settled[roads.next_edge[movement]] = True
        time = max(now, time + roads.run[movement])
        present += roads.price[movement]
        present += queue_cost(layout, tables, roads, movement, time, DOUBT * (time - now))
        time = leaving(layout, tables, movement, time, ahead) + roads.turn[movement]
        length += roads.length[movement]
        if layout.first_feed[movement] < layout.first_feed[movement + 1]:
            ahead = -1.0

    heap = [(0.0, 0)][:0]
    for edge in wish.starts:
        cost[edge] = 0.0 if wish.fixed else roads.entry[edge] - roads.entry[wish.first]
        clock[edge], driven[edge], came_from[edge] = start_time, start_length, -1
        heappush(heap, (cost[edge] + least_time[edge], edge))
    best, last = present - needed, -1
    while heap:
        bound, edge = heappop(heap)
        if bound >= best:
            break
        if settled[edge]:
            continue
        settled[edge] = True
        if goal_of[edge] == wish.goal:
            total = cost[edge] + roads.price[edge]
            if total < best and driven[edge] + roads.length[edge] <= wish.longest:
                best, last = total, edge
            continue
        for movement in range(roads.first_turn[edge], roads.first_turn[edge + 1]):
            following, length = roads.next_edge[movement], driven[edge] + roads.length[movement]
            total = cost[edge] + roads.price[movement]
            if settled[following] or total + least_time[following] >= best:
                continue
            if length + least_length[following] > wish.longest:
                continue
            time = max(now, clock[edge] + roads.run[movement])
            total += queue_cost(layout, tables, roads, movement, time, DOUBT * (time - now))
            if total < cost[following]:
                cost[following], driven[following], came_from[following] = total, length, edge
                clock[following] = leaving(layout, tables, movement, time, -1.0)
                clock[following] += roads.turn[movement]
                heappush(heap, (total + least_time[following], following))

    route = []
    while last >= 0:
        route.append(last)
        last = came_from[last]
    return np.array(route[::-1], dtype=np.int64)


@compiled
def free_flow_to(arcs: Arcs, ends: Ints) -> tuple[np.ndarray, np.ndarray]:
    """Dijkstra backwards: from each edge to the start of an end, the least time and its length."""
    first_arc, tail, time, length = arcs
    least, driven = np.full(len(first_arc) - 1, np.inf), np.zeros(len(first_arc) - 1, np.float32)
    least[ends] = 0.0
    heap = [(0.0, edge) for edge in ends]
    while heap:
        total, edge = heappop(heap)
        if total <= least[edge]:
            for arc in range(first_arc[edge], first_arc[edge + 1]):
                if total + time[arc] < least[tail[arc]]:
                    least[tail[arc]] = total + time[arc]
                    driven[tail[arc]] = driven[edge] + length[arc]
                    heappush(heap, (total + time[arc], tail[arc]))
    return least.astype(np.float32), driven
