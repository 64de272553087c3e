"""Any controller, however erratic, behind the junction agent and before the cabinet."""

from dataclasses import replace
from itertools import groupby

import pytest

from fixtures.erratic import ERRATIC
from fixtures.junctions import Traffic, observation, roadmap_of, star
from hier_common.errors import InputError
from hier_common.roadmap import Exit, Phase
from hier_common.settings import Settings, Signals
from intersection_controller.agent import JunctionAgent, controller_class
from intersection_controller.controllers.lookahead import Lookahead
from intersection_controller.estimation.saturation import Saturation
from intersection_controller.network.neighbours import Neighbours
from sumo_bridge.signals.cabinet import Cabinet


def drive(controller, rates, seconds=900, recalls=(), **signals):
    """Each second's state, plan and cars."""
    settings = Settings(signals=Signals(controller=controller, **signals))
    junction = replace(star(len(rates)), recalls=recalls)
    agent, cabinet = (
        JunctionAgent(0, roadmap_of(junction), settings),
        Cabinet(junction, settings, 0),
    )
    traffic, log = Traffic(rates), []
    for now in range(seconds):
        plan, _ = agent.step(observation(now, cabinet.state, traffic.cars()))
        assert cabinet.command(plan, now) is None
        cabinet.advance(now)
        log.append((cabinet.state, plan, traffic.cars()))
        traffic.advance(now, cabinet.state)
    return junction, log


@pytest.mark.parametrize("controller", ["lookahead", "paper", "fixed", "max-pressure", ERRATIC])
def test_minimum_green_clearances_and_promises_hold(controller):
    junction, log = drive(controller, [0.12, 0.08, 0.03])
    states = [state for state, _, _ in log]
    runs = [(state, len(list(group))) for state, group in groupby(states)][:-1]
    assert len(runs) > 30
    for state, seconds in runs:
        assert seconds >= 5 if "G" in state else seconds == (3 if "y" in state else 1)
    for _, plan, _ in log:
        for k, phase in enumerate(plan.phase):
            assert plan.start_earliest[k] <= plan.start_likely[k] <= plan.start_latest[k]
            assert plan.end_earliest[k] <= plan.end_likely[k] <= plan.end_latest[k]
            if plan.start_latest[k] < plan.end_earliest[k]:
                promise = states[int(plan.start_latest[k]) : int(plan.end_earliest[k])]
                assert set(promise) <= {junction.phases[phase].state}


def longest_wait(log, lane):
    waits = (
        state[lane] != "G" and any(c[1:] == (lane, 1, 0) for c in cars) for state, _, cars in log
    )
    return max(len(list(group)) for waiting, group in groupby(waits) if waiting)


@pytest.mark.parametrize("controller", ["lookahead", "max-pressure"])
def test_a_lone_car_is_not_starved_by_endless_streams(controller):
    rates = [1.0, 1.0, 0.004]
    assert longest_wait(drive(controller, rates, max_red=40)[1], 2) <= 40
    assert longest_wait(drive(controller, rates, max_red=3600)[1], 2) > 40


@pytest.mark.parametrize("controller", ["lookahead", "max-pressure"])
@pytest.mark.parametrize("fidget", ["changes lane", "creeps", "is cut in on"])
def test_fidgeting_at_the_line_does_not_restart_the_wait(controller, fidget):
    phases = tuple(Phase(state, 20.0, 0.0, 3.0, 1.0) for state in ("Grr", "rGG"))
    junction = replace(star(), phases=phases, conflicts=((0, 1), (0, 2)))
    settings = Settings(signals=Signals(controller=controller, max_red=40))
    agent, traffic = JunctionAgent(0, roadmap_of(junction), settings), Traffic([1.0])
    for now in range(60):
        traffic.advance(now, "G")
    for now in range(60, 96):  # the clearance takes the other 4 s
        cars = {
            "changes lane": [("a", 1 + now // 10 % 2, 1.0, 0.0)],
            "creeps": [("a", 1, 1.0, float(now % 10 == 9))],
            "is cut in on": [("a", 1, 8.5, 0.0), (f"b{now // 10}", 1, 1.0, 0.0)][: 1 + (now > 69)],
        }[fidget]
        plan, _ = agent.step(observation(now, "Grr", traffic.cars() + cars))
        if plan.phase[0] == 1:
            break
        traffic.advance(now, "G")
    assert plan.phase[0] == 1
    assert now > 75  # it was the limit that ended the green


def wanted_phase(**changes):
    agent = JunctionAgent(0, roadmap_of(star()), Settings())
    agent.step(observation(0, "Grr"))
    cars = [("a", 1, 1.0, 0.0), ("b", 1, 8.0, 0.0), ("c", 2, 1.0, 0.0)]
    return agent.step(observation(10, "Grr", cars, **changes))[0].phase[0]


def test_no_green_for_a_full_link():
    assert (wanted_phase(), wanted_phase(full_exits=[1])) == (1, 2)


def expected(neighbours, now):
    neighbours.receive(observation(now, "Grr"))
    return neighbours.expected(now)


def test_a_neighbours_release_is_expected_from_the_next_decision_on():
    sender = replace(star(), exits=(Exit(("x",), 400.0, 29.0, 1, (2,)),) * 3)
    roadmap = roadmap_of(sender, star())
    upstream, downstream = (Neighbours(i, roadmap, Settings()) for i in range(2))
    report = upstream.report(observation(10, "Grr", left_lane=[0, 0], left_movement=[0, -2]))
    downstream.report(observation(10, "Grr"))
    assert not downstream.ready(11)
    downstream.hear(report)
    assert downstream.ready(11)
    assert expected(downstream, 10) == []
    (arrival,) = expected(downstream, 11)
    assert arrival.lanes == (2,)
    assert 39 < arrival.time < 44
    assert expected(downstream, 30) == []  # by now the junction's own sensors see it


def test_planned_crossings_reach_a_near_neighbour_and_lapse_with_the_next_report():
    near, far = Exit(("x",), 60.0, 4.0, 1, (2,)), Exit(("y",), 900.0, 65.0, 1, (1,))
    roadmap = roadmap_of(replace(star(), exits=(near, far, far)), star())
    upstream, downstream = (Neighbours(i, roadmap, Settings()) for i in range(2))
    zone = observation(10, "rrr", [("a", 0, 1.0, 0.0), ("b", 1, 1.0, 0.0)])
    downstream.hear(upstream.report(zone, crossings=[16.0, 16.0]))
    (arrival,) = expected(downstream, 11)
    assert arrival.lanes == (2,)
    assert 20 < arrival.time < 23
    assert expected(downstream, 12) == [arrival]
    assert expected(downstream, 13) == []


def test_a_lane_learns_its_own_saturation_headway():
    saturation = Saturation(star(), 2.0)
    for now in range(300):  # lane 0 lets a queue go every 3 s; on lane 1 nobody has stood
        cars = [(f"slow{now // 3}", 0, 1.0, 0.0), (f"free{now // 3}", 1, 9.0, 14.0)]
        left = [0, 1] * (now % 3 == 0)
        zone = observation(now, "GGr", cars, left_lane=left, left_movement=left)
        saturation.count(zone)
        saturation.note_queues(zone, [[0], [1], []])
    assert saturation.headways == [pytest.approx(3.0, abs=0.1), 2.0, 2.0]


def test_a_misspelt_controller_is_put_right():
    with pytest.raises(InputError, match="did you mean 'max-pressure'"):
        controller_class(Settings(signals=Signals(controller="maxpressure")))


def test_the_search_runs_again_only_when_something_has_changed(monkeypatch):
    searched, search = [], Lookahead.search
    monkeypatch.setattr(
        Lookahead,
        "search",
        lambda self, zone, *rest: searched.append(zone.stamp) or search(self, zone, *rest),
    )
    agent, plans = JunctionAgent(0, roadmap_of(star()), Settings()), []
    for now in range(12):
        cars = [("far", 0, 200.0 - 14 * now, 14.0)] + [("near", 1, 30.0, 5.0)] * (now >= 7)
        plans.append(agent.step(observation(now, "Grr", cars))[0])
    assert searched[:3] == [0, 5, 7]  # at first, by age, and for the newcomer
    assert all(plan.end_earliest[0] > plan.stamp for plan in plans)


def test_a_recalled_phase_comes_in_every_cycle_though_nobody_is_there():
    def greens(recalls):
        _, log = drive("lookahead", [0.1, 0.1, 0], seconds=300, recalls=recalls)
        return "".join(str(s.index("G")) for s, _ in groupby(s for s, _, _ in log) if "G" in s)

    assert "2" not in greens(())
    cycles = greens(((2,),)).split("2")
    assert len(cycles) > 5 and all(len(cycle) <= 4 for cycle in cycles)
