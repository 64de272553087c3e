"""The dilemma zone, and the hold for an occupied junction."""

import random
from dataclasses import replace

import pytest

from fixtures.erratic import ERRATIC
from fixtures.junctions import observation, roadmap_of, star
from hier_common.dilemma_zone import HEAVY_BRAKING, REACTION, yellow_for_road, yellow_needed
from hier_common.settings import Drivers, Settings, Signals
from intersection_controller.agent import JunctionAgent
from intersection_controller.rules.safe_change import HOLD
from sumo_bridge.signals.cabinet import Cabinet

CROSSING = replace(
    star(),
    movements=tuple(
        replace(m, length=30.0, foes=tuple({0, 1, 2} - {m.signal})) for m in star().movements
    ),
)


@pytest.mark.parametrize("seed", range(20))
def test_a_driver_who_needs_no_yellow_can_stop_and_any_other_clears(seed):
    draw, drivers, tick = random.Random(seed), Drivers(), 0.001
    distance, speed = draw.uniform(0, 120), draw.uniform(3, 30)
    stops_at, slowing = REACTION * speed, speed
    while slowing > 0:
        stops_at += slowing * tick
        slowing -= HEAVY_BRAKING * drivers.deceleration * tick
    needed = yellow_needed(distance, speed, speed, drivers)
    assert (needed == 0) == (stops_at <= distance)
    assert needed == 0 or distance / speed < needed <= yellow_for_road(speed, drivers)


def all_red(inside_until, speed):
    """Its length, when a vehicle of the first phase is inside until so long after its start."""
    agent = JunctionAgent(0, roadmap_of(CROSSING), Settings())
    cabinet, red = Cabinet(CROSSING, Settings(), 0), 0
    for now in range(40):
        zone = observation(now, cabinet.state, [("waiting", 1, 1.0, 0.0)])
        if red < inside_until:
            zone.inside_vehicles, zone.inside_movement = ["slow"], [0]
            zone.inside_distance, zone.inside_speed = [2.0], [speed]
        assert cabinet.command(agent.step(zone)[0], now) is None
        cabinet.advance(now)
        red += cabinet.state == "rrr"
    assert cabinet.state == "rGr"
    return red


def test_the_next_green_is_held_while_somebody_is_in_its_way_but_not_for_ever():
    assert all_red(inside_until=0, speed=1.0) == 1
    assert all_red(inside_until=4, speed=1.0) == 4
    assert all_red(inside_until=99, speed=1.0) == 1 + HOLD
    assert all_red(inside_until=4, speed=13.0) == 1  # gone before the first car gets there


@pytest.mark.parametrize("controller", ["paper", ERRATIC])
def test_every_bound_of_a_plan_holds_while_changes_are_put_off(controller):
    settings, draw = Settings(signals=Signals(controller=controller)), random.Random(1)
    fast = replace(CROSSING, lanes=tuple(replace(lane, speed=28.0) for lane in CROSSING.lanes))
    agent, cabinet = JunctionAgent(0, roadmap_of(fast), settings), Cabinet(fast, settings, 0)
    plans, states = [], []
    for now in range(900):
        cars = [(f"{n}.{now}", n, 100.0, 28.0) for n in range(3) if draw.random() < 0.8]
        plans.append(agent.step(observation(now, cabinet.state, cars))[0])
        assert cabinet.command(plans[-1], now) is None
        cabinet.advance(now)
        states.append(cabinet.state)
    assert sum(plan.rule == "dilemma_zone" for plan in plans) > 50
    for plan in plans[:700]:
        time = int(plan.stamp)
        for k, phase in enumerate(plan.phase):
            if plan.start_latest[k] == float("inf"):
                break
            green = fast.phases[phase].state
            time = next(t for t in range(time, 900) if "G" in states[t]) if k else time
            start = states.index(green, time)
            end = next(t for t in range(start, 900) if states[t] != green)
            assert start <= max(plan.start_latest[k], plan.stamp)
            if plan.phase[k + 1 : k + 2] != [phase]:
                assert plan.end_earliest[k] <= end <= plan.end_latest[k]
                time = end
