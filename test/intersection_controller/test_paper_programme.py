"""The paper's integer programme against brute force."""

from itertools import product
from random import Random

import pytest

from intersection_controller.controllers.paper_programme import Step, best_greens
from intersection_controller.controllers.paper_queues import spaced

LOST_TIME = 1.3


def total_crossing_time(steps, greens, headway):
    """The paper's recursion, vehicle by vehicle."""
    horizon = sum(step.clearance for step in steps) + sum(greens)
    total = end = 0.0
    for step, green in zip(steps, greens, strict=True):
        start = end + step.clearance
        end = start + green
        for queue in step.queues:
            previous, next_green = float("-inf"), horizon + step.resume
            for ready in queue:
                time = max(ready, previous + headway, start + step.start_up)
                if time > end + 1e-6:
                    total += max(ready, next_green) + LOST_TIME
                    next_green += step.spacing
                else:
                    total += time
                previous = time
    return total


def random_step(rng, headway, vehicles):
    queues = [
        spaced(sorted(rng.uniform(-30, 40) for _ in range(rng.randint(1, vehicles))), headway)
        for _ in range(rng.randint(0, 3))
    ]
    return Step(
        rng.choice([0, 4, 5]),
        rng.choice([0, LOST_TIME]),
        queues,
        rng.uniform(5, 60),
        rng.uniform(2, 12),
    )


@pytest.mark.parametrize("seed", range(60))
def test_no_plan_is_better(seed):
    rng = Random(seed)
    headway, phases = rng.uniform(1.2, 2.5), rng.randint(1, 5)
    steps = [random_step(rng, headway, 12) for _ in range(phases)]
    counts = range(1, {1: 15, 2: 15, 3: 11, 4: 7, 5: 6}[phases])
    choices = [max(3, round(count * headway + 1, rng.choice([0, 1]))) for count in counts]
    plan = best_greens(steps, choices, headway, LOST_TIME)
    least = min(total_crossing_time(steps, p, headway) for p in product(choices, repeat=phases))
    assert set(plan) <= set(choices)
    assert total_crossing_time(steps, plan, headway) == pytest.approx(least, abs=1e-5)


def test_a_green_is_no_longer_than_its_queue_needs():
    steps = [Step(4, 1, [[0, 2, 4, 6]], 60, 4), Step(4, 1, [[0]], 60, 4)]
    assert best_greens(steps, [5, 7, 9, 11], 2, 1) == [7, 5]


def test_serving_nobody_is_not_optimal_when_the_vehicle_is_still_far():
    assert best_greens([Step(0, 0, [[14.0]], 9, 2)], range(5, 27, 2), 2, 1) == [15]
