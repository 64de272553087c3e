import random
from math import inf

import numpy as np
import pytest

from intersection_controller.controllers.search import FULL_STOP, Rules, search

RULES = Rules(2.0, 0.0, 5.0, 1.0, 0.0, 8, 10**6)
CLEARANCE, LOST, SLACK, STOP = 4.0, 2.0, 0.5, 4.0


def solve(lanes, start=-10.0, rules=RULES):
    """Lane p, a list of (arrival, weight), is served by phase p."""
    rows = [(a, w, 1 << p, 0, LOST, SLACK, STOP) for p, lane in enumerate(lanes) for a, w in lane]
    first = np.cumsum([0, *map(len, lanes)])
    gaps = CLEARANCE * (1 - np.eye(len(lanes)))
    return search(np.array(rows), first, gaps, 0, start, rules)


def brute_force(lanes, phase, start, done, best=inf):
    """Try every whole-second end and every next phase. `done` holds the crossings so far."""
    cost = sum(
        w * (t - a + STOP * min(1, (t - a) / FULL_STOP))
        for lane, times in zip(lanes, done, strict=True)
        for (a, w), t in zip(lane, times, strict=False)
    )
    waiting = [p for p, lane in enumerate(lanes) if len(done[p]) < len(lane)]
    if not waiting:
        return min(best, cost)
    if (
        cost + sum(w * max(0, start - a) for p in waiting for a, w in lanes[p][len(done[p]) :])
        >= best
    ):
        return best
    lane, soonest = lanes[phase], int(max(0, start + RULES.min_green))
    for end in range(soonest, max(soonest + 6, 22)):
        times = list(done[phase])
        for i in range(len(times), len(lane)):
            held = i and times[-1] > lane[i - 1][0]
            time = max(lane[i][0], start + LOST, times[-1] + RULES.headway if held else -inf)
            if time - SLACK > end:
                break
            times.append(time)
        after = [times if p == phase else done[p] for p in range(len(lanes))]
        for following in [p for p in waiting if p != phase] or [None]:
            if following is not None:
                best = brute_force(lanes, following, end + CLEARANCE, after, best)
            elif len(times) == len(lane):
                best = brute_force(lanes, phase, start, after, best)
        if len(times) == len(lane):
            break  # a longer green serves nobody
    return best


@pytest.mark.parametrize("seed", range(40))
def test_search_finds_what_brute_force_finds(seed):
    draw = random.Random(seed)
    lanes = [
        sorted((draw.uniform(1, 14), draw.choice([0.5, 1, 3])) for _ in range(draw.randint(1, 3)))
        for _ in range(draw.choice([2, 3]))
    ]
    start = draw.choice([-20.0, -2.0, 3.0])
    cost, *_ = solve(lanes, start)
    assert cost == pytest.approx(brute_force(lanes, 0, start, [[] for _ in lanes]))


def test_a_platoon_is_kept_whole():
    _, order, ends, times = solve([[(2, 1), (4, 1), (6, 1), (8, 1)], [(3, 1)]])
    assert (order.tolist(), ends[0]) == ([0, 1], 8)
    assert times.tolist() == [2, 4, 6, 8, 14]


def test_phases_are_served_in_any_order():
    _, order, _, _ = solve([[], [(20, 1)], [(1, 1), (3, 1)]])
    assert order.tolist() == [0, 2, 1]


def test_a_heavy_vehicle_is_served_first():
    assert solve([[], [(1, 1), (3, 1)], [(2, 1)]])[1].tolist() == [0, 1, 2]
    assert solve([[], [(1, 1), (3, 1)], [(2, 10)]])[1].tolist() == [0, 2, 1]


def test_a_spent_budget_still_gives_a_schedule():
    lanes = [[(1 + 3.1 * k + p, 1) for k in range(14)] for p in range(5)]
    cost, order, _, _ = solve(lanes, rules=RULES._replace(budget=1))
    assert solve(lanes, rules=RULES._replace(budget=2000))[0] <= cost < inf
    assert order[0] == 0
