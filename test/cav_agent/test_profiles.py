"""Properties of the profiles that `glide` plans."""

from random import Random

import pytest

from cav_agent.kinematics import time_to_cover
from cav_agent.planners import profiles
from cav_agent.trajectory import Trajectory

LIMIT, POWER = 13.89, 2.6


def states(seed):
    """Distances and speeds from which gentle braking can still stop, with a turn's limit."""
    random = Random(seed)
    for _ in range(1000):
        speed = random.choice([0.0, LIMIT, random.uniform(0, LIMIT), random.uniform(0, 2)])
        distance = speed**2 / (2 * profiles.EASING) + random.uniform(0.5, 150)
        yield distance, speed, random.choice([LIMIT, 9.0, 6.5]), random.uniform(0.5, 60)


def assert_lawful(trajectory, arcs):
    assert all(-4.5 <= acceleration <= POWER for span, acceleration, _ in arcs if span > 1e-6)
    assert all(-1e-6 <= speed <= LIMIT + 1e-6 for speed in trajectory.sample(50)[2])


def test_an_unhindered_cav_ends_on_the_line_within_the_turn_limit():
    for distance, speed, turn, _ in states(1):
        arcs = profiles.unhindered(distance, speed, LIMIT, turn, POWER, 12.0)
        trajectory = Trajectory(0, distance, speed, arcs, 0)
        assert_lawful(trajectory, arcs)
        left, last = trajectory.at(trajectory.end)
        assert left == pytest.approx(0, abs=1e-6)
        assert last == pytest.approx(min(turn, (speed**2 + 2 * POWER * distance) ** 0.5))
        if turn == LIMIT:
            assert trajectory.end == pytest.approx(time_to_cover(distance, speed, POWER, LIMIT))


def test_a_delayed_cav_is_never_early_and_hardly_late():
    for distance, speed, turn, time in states(2):
        arcs = profiles.delayed(distance, speed, time, LIMIT, turn, queued=False)
        if arcs is None:
            soonest = sum(
                arc[0] for arc in profiles.unhindered(distance, speed, LIMIT, turn, POWER, 0.0)
            )
            assert soonest > time - 1.5
            continue
        trajectory = Trajectory(0, distance, speed, arcs, time)
        assert_lawful(trajectory, arcs)
        assert -1e-6 <= trajectory.at(time)[0] < 2, (distance, speed, turn, time)


def test_a_queued_cav_stays_behind_the_start_of_its_place():
    for distance, speed, turn, time in states(3):
        if arcs := profiles.delayed(distance, speed, time, LIMIT, turn, queued=True):
            trajectory = Trajectory(0, distance, speed, arcs, time)
            assert_lawful(trajectory, arcs)
            for after in range(8):
                assert trajectory.at(time + after)[0] >= -profiles.LAUNCH * after**2 / 2 - 1e-6
