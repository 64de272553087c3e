"""The barriers against cvxpy, against step-by-step braking, and against the worst of leaders."""

from math import exp, inf
from random import Random

import cvxpy as cp
import numpy as np
import pytest

from cav_agent.barriers import CLEAR, LEADER_BRAKING, Barriers
from cav_agent.kinematics import speed_to_stop, speed_to_wait, stopping_distance
from cav_agent.rules import RED_LIGHT, Bound
from hier_common.messages.fleet import INFEASIBLE, REAR_END, CavObservation
from hier_common.settings import Settings

POWER, BRAKING, GAIN = 5.0, 6.0, 0.3
STEPS = [0.1, 0.5, 1.0]


def barriers(dt, **cav):
    return Barriers(Settings(sim={"step": dt}, cav=cav), GAIN)


def command(rules, seen, wish, *more):
    bounds = [*rules.open_road(seen, POWER), *more]
    return rules.actuate(seen.speed, rules.lowest(seen.speed + wish * rules.dt, bounds))


def braked(speed, braking, dt, steps=10_000):
    distance = 0.0
    while speed > 0 and steps:
        after = max(speed - braking * dt, 0.0)
        distance, speed, steps = distance + (speed + after) * dt / 2, after, steps - 1
    return distance


@pytest.mark.parametrize("dt", STEPS)
def test_closed_forms_use_up_the_room_exactly(dt):
    random = Random(2)
    for _ in range(300):
        speed, room, steps = random.uniform(0, 20), random.uniform(10, 90), random.randint(1, 30)
        assert stopping_distance(speed, 4.5, dt) == pytest.approx(braked(speed, 4.5, dt))
        after = speed_to_stop(room, speed, 4.5, dt)
        assert (speed + after) * dt / 2 + braked(after, 4.5, dt) == pytest.approx(room)
        after = speed_to_wait(room, speed, steps * dt, 4.5, dt)
        assert (speed + after) * dt / 2 + braked(after, 4.5, dt, steps - 1) == pytest.approx(room)


def tracking_problem(seen, wish, dt, line):
    """The nearest input to the wish, with the way to a halt as explicit steps of braking."""
    u = cp.Variable()
    after = seen.speed + u * dt
    travel = (seen.speed + after) * dt / 2

    def to_halt(braking):
        later = cp.pos(after - np.arange(braking * dt, 25, braking * dt))
        return travel + after * dt / 2 + dt * cp.sum(later)

    room, leader = seen.leader_gap - seen.min_gap - CLEAR, seen.leader_speed
    h = room - seen.headway * seen.speed
    braking_time = min(dt, leader / LEADER_BRAKING)
    least = leader * braking_time - LEADER_BRAKING * braking_time**2 / 2
    rules = [
        u >= -BRAKING,
        u <= POWER,
        after >= 0,
        after <= seen.speed_limit,
        room + leader * dt - travel - seen.headway * after >= exp(-GAIN * dt) * h,
        room + least - travel - seen.headway * after >= min(0, 2 * h),
        to_halt(BRAKING) <= room + leader**2 / (2 * LEADER_BRAKING),
        to_halt(4.5) <= line - 1.0,
    ]
    cp.Problem(cp.Minimize(cp.square(u - wish)), rules).solve(solver=cp.CLARABEL)
    return u.value


@pytest.mark.parametrize("dt", [0.1, 0.5])
def test_the_command_solves_the_tracking_problem(dt):
    random, rules, named = Random(3), barriers(dt), set()
    for _ in range(60):
        speed, wish = random.uniform(1, 13.89), random.uniform(-7, 7)
        line = 1 + stopping_distance(speed, 4.5, dt) + random.expovariate(0.3)
        seen = CavObservation(
            "a",
            speed=speed,
            stop_distance=line,
            leader_gap=random.uniform(4, 50),
            leader_speed=random.uniform(0, 14),
        )
        red = Bound(rules.halt(line, speed), RED_LIGHT)
        acceleration, constraint = command(rules, seen, wish, red)
        best = tracking_problem(seen, wish, dt, line)
        named.add(constraint)
        if best is None:
            assert constraint == INFEASIBLE
            assert acceleration == pytest.approx(max(-BRAKING, -speed / dt))
        else:
            assert constraint != INFEASIBLE
            assert acceleration == pytest.approx(float(best), abs=2e-3)
    assert named >= {"", "rear_end", "red_light", "infeasible"}


@pytest.mark.parametrize("dt", STEPS)
@pytest.mark.parametrize(("hardest", "least_margin"), [(4.5, 0.0), (LEADER_BRAKING, -inf)])
def test_no_leader_can_break_the_barrier(dt, hardest, least_margin):
    """Lawful braking leaves the headway whole; emergency braking leaves the standstill gap."""
    random, rules, closest = Random(4), barriers(dt), inf
    for _ in range(40):
        seen, push = CavObservation("a", leader_gap=random.uniform(2.6, 60)), 0.0
        for _ in range(int(60 / dt)):
            if random.random() < dt / 4:
                push = random.choice([2.6, 2.6, 0.0, -hardest])
            after = seen.speed + command(rules, seen, POWER)[0] * dt
            leader = min(max(seen.leader_speed + push * dt, 0.0), 13.89)
            seen.leader_gap += (seen.leader_speed + leader - seen.speed - after) * dt / 2
            seen.speed, seen.leader_speed = after, leader
            assert seen.leader_gap >= seen.min_gap
            assert rules.margin(seen) >= least_margin
            closest = min(closest, seen.leader_gap)
    assert closest < 3  # the follower really pressed


def test_allowances_widen_the_gap():
    seen = CavObservation("a", speed=10, leader_gap=16, leader_speed=10)
    assert command(barriers(0.1), seen, 0.0) == (0.0, "")
    acceleration, constraint = command(barriers(0.1, margin=1.0, lag=0.4), seen, 0.0)
    assert constraint == REAR_END
    assert acceleration < 0
