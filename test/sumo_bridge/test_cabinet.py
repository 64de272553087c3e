from itertools import groupby
from math import nan

import pytest

from fixtures.junctions import observation, roadmap_of, star
from hier_common.messages.signals import SignalPlan
from hier_common.settings import Settings
from intersection_controller.agent import JunctionAgent
from sumo_bridge.signals.cabinet import Cabinet


def shown(commands, seconds):
    """The state in each second, and the refusals, when `commands` maps times to states."""
    cabinet, states, refusals = Cabinet(star(), Settings(), 0), [], []
    for now in range(seconds):
        state = commands.get(now, cabinet.state)
        if why := cabinet.command(SignalPlan(now, 0, [state], [now]), now):
            refusals.append(why)
        cabinet.advance(now)
        states.append(cabinet.state)
    return states, refusals


def test_a_lawful_change_is_shown():
    assert shown({1: "yrr", 4: "rrr", 5: "rGr"}, 6) == (
        ["Grr", "yrr", "yrr", "yrr", "rrr", "rGr"],
        [],
    )


@pytest.mark.parametrize(
    ("commands", "cause"),
    [
        ({1: "GGr"}, "conflict"),
        ({1: "Ggr"}, "conflict"),
        ({1: "rrr"}, "skip its yellow"),
        ({1: "yrr", 3: "rrr"}, "cut short"),
        ({1: "yrr", 4: "rGr"}, "before signal 0 has cleared"),
        ({1: "yGr"}, "before signal 0 has cleared"),
        ({1: "Gr"}, "not a state"),
        ({1: "GrO"}, "not a state"),
    ],
)
def test_an_unlawful_change_is_refused(commands, cause):
    states, (why,) = shown(commands, 6)
    assert cause in why
    assert commands[max(commands)] not in states


def test_a_clearance_cut_short_inside_a_plan_is_stretched():
    cabinet, states = Cabinet(star(), Settings(), 0), []
    cabinet.command(SignalPlan(0, 0, ["yrr", "rrr", "rGr"], [0, 1, 1]), 0)
    for now in range(5):
        cabinet.advance(now)
        states.append(cabinet.state)
    assert states == ["yrr", "yrr", "yrr", "rrr", "rGr"]


@pytest.mark.parametrize(("stamp", "start"), [(5, 5), (4, 4), (9, 6), (nan, 6), (6, nan)])
def test_repeated_late_future_and_nan_plans_are_refused(stamp, start):
    cabinet = Cabinet(star(), Settings(), 0)
    assert cabinet.command(SignalPlan(5, 0, ["Grr"], [5]), 5) is None
    assert cabinet.command(SignalPlan(stamp, 0, ["Grr"], [start]), 6)


@pytest.mark.parametrize("restart", [False, True])
@pytest.mark.parametrize(("dies", "returns"), [(6, 70), (8, 81), (12, 83), (20, 86), (7, 12)])
def test_fixed_time_stands_in_for_a_silent_controller(dies, returns, restart):
    junction, settings = star(), Settings()
    cabinet, agent = (
        Cabinet(junction, settings, 0),
        JunctionAgent(0, roadmap_of(junction), settings),
    )
    states, fallen = [], []
    for now in range(160):
        if now == returns and restart:
            agent = JunctionAgent(0, roadmap_of(junction), settings)
        if not dies <= now < returns:
            plan, _ = agent.step(observation(now, cabinet.state, [("a", 2, 1.0, 0.0)]))
            if plan.states:
                cabinet.command(plan, now)
        cabinet.advance(now)
        states.append(cabinet.state)
        fallen.append(cabinet.fallen_back)
    assert not fallen[dies - 1]
    assert fallen[returns - 1]
    assert not any(fallen[returns + 12 :])
    assert set(states[-30:]) == {"rrG"}
    if returns - dies > 60:
        assert {"Grr", "rGr"} <= set(states[dies:returns])
    runs = [(state, len(list(group))) for state, group in groupby(states)]
    assert all(seconds >= (5 if "G" in s else 3 if "y" in s else 1) for s, seconds in runs)
