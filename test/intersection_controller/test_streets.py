"""Joined signals, short blocks, the safety net, and recalls, on the cases that needed them."""

from dataclasses import replace
from itertools import groupby
from statistics import fmean

import pytest

from fixtures.cases import run_case
from fixtures.junctions import Traffic, observation, roadmap_of, star
from hier_bringup.direct import run_direct
from hier_common.messages.signals import Outflow
from hier_common.roadmap import Exit, Loop
from hier_common.run_folder import RunFolder
from hier_common.settings import Sensors, Settings, Signals
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare
from intersection_controller.agent import JunctionAgent
from intersection_controller.estimation.sensor_health import SensorHealth
from sumo_bridge.signals.cabinet import Cabinet


def test_a_joined_signal_beats_its_own_actuated_program(tmp_path):
    def delay(preset):
        runs = [
            run_case(
                tmp_path / f"{preset}{n}", "joined-inner-lines", f"sim.seed={n}", preset=preset
            )
            for n in (1, 3, 4)
        ]
        assert not any(run.summary["teleports"] for run in runs)
        return fmean(run.summary["mean_delay_s"] for run in runs)

    assert delay("lookahead") < delay("own")


def test_short_blocks_in_overload_do_not_lock_and_their_loops_raise_no_alarm(tmp_path):
    overrides = "demand.duration=240 network.block=60 network.lanes=1 demand.rate=140"
    overrides += " demand.cav_share=0 sensors.kind=loops"
    settings, folder = load_settings("grid:3x3", None, overrides.split()), RunFolder(tmp_path)
    summary = run_direct(settings, prepare(settings, folder), folder)
    assert (summary["teleports"], summary["finished_trips"]) == (0, summary["vehicles"])
    assert "sensor_faults" not in summary


def test_a_queue_that_a_neighbour_reports_gets_no_green_sent_at_it_until_the_report_is_old():
    block = Exit(("x",), 42.0, 3.0, 1, (0,))
    roadmap = roadmap_of(replace(star(), exits=(star().exits[0], block, star().exits[2])), star())
    cars = [("a", 1, 1.0, 0.0), ("b", 1, 8.0, 0.0), ("c", 2, 1.0, 0.0)]

    def wanted(queued, at):
        agent = JunctionAgent(0, roadmap, Settings())
        agent.step(observation(0, "Grr"))
        agent.hear(Outflow(8.0, 1, [], [], queued_lane=[0], queued=[queued]))
        agent.step(observation(9, "Grr"))
        return agent.step(observation(at, "Grr", cars))[0].phase[0]

    assert (wanted(2.0, at=10), wanted(6.0, at=10), wanted(6.0, at=20)) == (1, 2, 1)


def shown(settings, see, seconds):
    agent, cabinet = JunctionAgent(0, roadmap_of(star()), settings), Cabinet(star(), settings, 0)
    for now in range(seconds):
        plan, _ = agent.step(see(now, cabinet.state))
        assert cabinet.command(plan, now) is None
        cabinet.advance(now)
        yield plan, cabinet.state


@pytest.mark.parametrize("has_net", [True, False])
def test_a_junction_misled_by_traffic_that_never_crosses_falls_into_the_net(has_net):
    def see(now, state):
        mirage = [(f"m{k}", 0, 10.0 + 25 * k, 13.0) for k in range(8)]
        queue = [(f"q{k}", 1, 1.0 + 7 * k, 0.0) for k in range(1 + now // 25)]
        return observation(now, state, mirage + queue, buses=list(range(8)))

    signals = Signals(max_red=3600, bus_weight=20, safety_net=has_net)
    log = list(shown(Settings(signals=signals), see, 200))
    assert any(plan.safety_net for plan, _ in log) == has_net
    greens = list(dict.fromkeys(state for _, state in log if "G" in state))
    assert greens == (["Grr", "rGr", "rrG"] if has_net else ["Grr"])


@pytest.mark.parametrize(
    ("miss", "earliest", "latest"), [(0.9, 5, 120), (0.05, 200, 280), (1e-6, 1700, 1800)]
)
def test_an_empty_lane_is_recalled_by_the_chance_that_somebody_is_there(miss, earliest, latest):
    def see(now, state):
        return observation(now, state, reporting_lanes=[0, 1, 2])

    log = shown(Settings(sensors=Sensors(miss=miss)), see, 1800)
    assert earliest <= next(plan.stamp for plan, state in log if state == "rrG") <= latest


@pytest.mark.parametrize(("grows", "stuck"), [(True, set()), (False, {0, 3})])
def test_loops_under_a_queue_that_cannot_leave_are_not_stuck(grows, stuck):
    loops = (*(Loop(lane, 0.0, 4.0) for lane in range(3)), Loop(0, 100.0, 2.0))
    health = SensorHealth(replace(star(), loops=loops), 0.0, 1.0)
    for now in range(100):
        on = [0] + [3] * (now >= 30 or not grows)
        pulses = [3] * (grows and now < 30 and now % 3 == 0)
        health.update(
            observation(now, "Grr", occupied_loops=on, loop_pulses=pulses), [True] * 3, {}, {}
        )
    assert health.stuck == stuck


def test_in_overload_a_green_that_flows_is_not_cut_at_its_minimum():
    queues = Traffic([1.0] * 6)
    settings, junction = Settings(signals=Signals(max_red=300, safety_net=False)), star(6)
    agent, cabinet = (
        JunctionAgent(0, roadmap_of(junction), settings),
        Cabinet(junction, settings, 0),
    )
    states = []
    for now in range(300):
        cabinet.command(agent.step(observation(now, cabinet.state, queues.cars()))[0], now)
        cabinet.advance(now)
        queues.advance(now, cabinet.state)
        states.append(cabinet.state)
    greens = [len(list(run)) for state, run in groupby(states[60:]) if "G" in state]
    assert min(greens[1:-1]) >= 15
