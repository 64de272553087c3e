"""The closed-form trajectory against the same problem in cvxpy."""

from random import Random

import pytest

from cav_agent.kinematics import time_to_cover
from cav_agent.planners import energy, reference
from cav_agent.trajectory import Trajectory

LIMIT, BRAKING, POWER = 13.89, 6.0, 5.0

# Distance, speed and time; then whether the input, and the speed, meet a bound.
CASES = {
    "cubic, slowing": (200, 13.89, 20, False, False),
    "cubic, speeding up": (100, 5, 12, False, False),
    "cruises at the limit": (200, 5, 16, False, True),
    "full power": (16, 0, 2.7, True, False),
    "full power, then cruises": (200, 0, 15.85, True, True),
    "stops and waits": (100, 13.89, 60, False, True),
    "full braking": (14, 13.89, 1.35, True, False),
    "full braking, then waits": (18, 13.89, 30, True, True),
}


def effort(arcs):
    return sum(t * (u * u + u * j * t + j * j * t * t / 3) / 2 for t, u, j in arcs)


def check(distance, speed, time):
    problem = (distance, speed, time, LIMIT, BRAKING, POWER)
    arcs, oracle = energy.optimal_arcs(*problem), reference.optimal_arcs(*problem)
    ours, theirs = (Trajectory(0, distance, speed, each, time) for each in (arcs, oracle))
    assert ours.at(time)[0] == pytest.approx(0, abs=1e-6)
    assert effort(arcs) <= effort(oracle) + 1e-4
    assert effort(arcs) == pytest.approx(effort(oracle), rel=0.02, abs=1e-4)
    for share in range(41):
        moment = time * share / 40
        assert -1e-9 <= ours.at(moment)[1] <= LIMIT + 1e-9
        assert ours.at(moment) == pytest.approx(theirs.at(moment), abs=0.25)
    assert all(-BRAKING <= u <= POWER for _, u, _ in arcs)
    return arcs


@pytest.mark.parametrize("name", CASES)
def test_each_kind_of_arc(name):
    *problem, saturated, bounded = CASES[name]
    held, _, rest = check(*problem)
    assert (held[0] > 1e-9, rest[0] > 1e-9) == (saturated, bounded)


def test_random_problems():
    random = Random(1)
    for _ in range(30):
        distance, speed = random.uniform(25, 200), random.uniform(0, LIMIT)
        soonest = time_to_cover(distance, speed, POWER, LIMIT)
        check(distance, speed, soonest + 0.05 + random.expovariate(1 / 6))


def test_a_time_that_cannot_be_met_gives_full_power():
    arcs = energy.optimal_arcs(200, 0, 10, LIMIT, BRAKING, POWER)
    trajectory = Trajectory(0, 200, 0, arcs, 10)
    assert trajectory.at(1)[1] == pytest.approx(POWER)
    assert trajectory.at(10)[1] == pytest.approx(LIMIT)
