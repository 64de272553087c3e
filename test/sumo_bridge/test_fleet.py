"""Who is observed and commanded, what the junction hears, and what happens when commands fail."""

from dataclasses import replace
from math import inf, nan

import pytest

from fixtures.crossroads import Site
from hier_bringup.direct import Controllers
from hier_common.messages.signals import ENDS_HERE, NO_TIME

EVERY_STEP = "cav.longest_pause=0"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("crossroads"))


def announced_edge(road, name):
    junction, movement, *_ = road.plant.fleet.announced[name]
    return road.roadmap.lanes[road.roadmap.junctions[junction].movements[movement].to_lane].edge


def test_a_cav_is_commanded_from_the_zone_until_past_the_junction(site):
    with site.open() as road:
        road.add("human", 240)
        road.add("cav", 275)
        road.run(lambda: "cav" in road.plant.fleet.commanded)
        assert 170 < road.distance("cav") <= 200
        road.run(lambda: road.distance("cav") < 0)
        lane_mode = road.sumo.vehicle.getLaneChangeMode
        assert lane_mode("cav") == 0
        road.run(lambda: "cav" not in road.plant.fleet.commanded)
        assert lane_mode("cav") == lane_mode("human") != 0
        assert -130 < road.distance("cav") < -10
        road.run(road.sim.time + 10)
        assert road.sumo.vehicle.getSpeedMode("cav") == road.sumo.vehicle.getSpeedMode("human")
        assert min(state[3] for state in road.path["cav"]) > -1
        assert {command.vehicle for command in road.commands} == {"cav"}
        assert not road.plant.fleet.announced


def test_a_cav_left_to_its_driver_still_announces_its_turn(site):
    with site.open("cav.planner=none") as road:
        road.add("cav", 250, target="north")
        road.run(12)
        assert announced_edge(road, "cav") == road.edge("X", "north")
        assert road.plant.fleet.announced["cav"].planned_crossing == NO_TIME
        assert not any(command.active for command in road.commands)


def test_a_trip_that_ends_before_the_line_says_so(site):
    with site.open() as road:
        road.add("cav", 250, target=None)
        road.run(12)
        assert road.plant.fleet.announced["cav"].movement == ENDS_HERE
        road.run(25)
        assert not road.plant.fleet.announced
        assert not any(command.active for command in road.commands)


def test_a_cav_with_a_stop_keeps_it(site):
    with site.open() as road:
        road.add("cav", 250)
        road.run(1)
        road.sumo.vehicle.setStop("cav", road.edge("west", "X"), pos=150, duration=10)
        road.run(45)
        assert sum(state[2] < 0.1 for state in road.path["cav"]) >= 19
        assert any(command.active for command in road.commands)  # after the stop


def test_a_cav_keeps_the_limit_of_its_turn(site):
    with site.open() as road:
        road.add("cav", 250, target="south")
        road.run(lambda: road.distance("cav") < 0)
        limit = road.sumo.lane.getMaxSpeed(road.sumo.vehicle.getLaneID("cav"))
        assert limit - 1 < road.crossing("cav")[1] <= limit + 1e-6 < 10


def test_a_cav_does_not_enter_a_junction_that_it_cannot_leave(site):
    with site.open() as road:
        road.add("human", 50)
        road.sumo.vehicle.setStop("human", road.edge("X", "east"), pos=7, duration=100)
        road.add("cav", 250)
        road.run(50)
        assert 0 < road.distance("cav") < 5


@pytest.mark.parametrize("step", [0.5, 0.1])
@pytest.mark.parametrize("silent_from", [8, 16, 22, 24, 25, 26])
def test_the_driver_takes_over_from_a_dead_host(site, step, silent_from):
    with site.open(f"sim.step={step}") as road:
        road.signals(("north", 22), ("west", 1e4))
        road.add("cav", 260)
        road.add("human", 285)
        road.run(silent_from)
        assert "cav" in road.plant.fleet.commanded
        road.run(silent_from + 1, lambda answers: answers.commands.clear())
        assert not road.plant.fleet.commanded
        road.run(45, lambda answers: answers.commands.clear())
        road.assert_safe()
        assert road.distance("cav") < -100
        assert road.plant.counts["cav_fallbacks"] == 1


def test_one_missed_command_is_bridged_and_a_new_host_picks_the_cav_up(site):
    with site.open("sim.step=0.1") as road:
        road.signals(("north", 22), ("west", 1e4))
        road.add("cav", 260)
        road.run(8)
        road.run(8.1, lambda answers: answers.commands.clear())
        road.run(9)
        assert road.plant.counts["cav_fallbacks"] == 0
        road.run(11, lambda answers: answers.commands.clear())
        road.controllers._cavs = Controllers(road.settings, road.roadmap)._cavs
        road.run(13)
        assert "cav" in road.plant.fleet.commanded
        assert road.plant.fleet.announced["cav"].planned_crossing == pytest.approx(26, abs=1)


@pytest.mark.parametrize(
    "fault",
    [
        {"acceleration": nan},
        {"acceleration": inf},
        {"acceleration": 11.0},
        {"acceleration": -6.5},
        {"stamp": 9.5},
        {"stamp": nan},
        {"vehicle": "nobody"},
        {"junction": 1},
        {"movement": 99},
        {"planned_crossing": nan},
        {"offset": 1.5},
        {"steady_for": 0.5},
    ],
    ids=str,
)
def test_a_bad_command_is_refused_and_counted(site, fault):
    def spoil(answers):
        answers.commands = [replace(answers.commands[0], **{"acceleration": -5.0} | fault)]

    with site.open(EVERY_STEP) as road:
        road.add("cav", 250)
        road.run(10)
        road.run(10.5, spoil)
        assert road.plant.counts["refused_commands"] == 1
        assert road.path["cav"][-1][3] == pytest.approx(0, abs=0.1)


@pytest.mark.parametrize("step", [0.5, 0.1])
def test_a_steady_cav_is_observed_less_and_drives_the_same(site, step):
    def approach(*overrides):
        with site.open(f"sim.step={step}", *overrides) as road:
            road.signals(("north", 22), ("west", 1e4))
            road.add("cav", 260)
            road.run(35)
            road.assert_safe()
            return road.crossing("cav"), road.plant.counts["cav_observations"]

    (crossing, observations), (always, steps) = approach(), approach(EVERY_STEP)
    assert observations < 0.6 * steps
    assert crossing == pytest.approx(always, abs=0.6)


def test_a_leader_who_brakes_ends_a_pause_at_once(site):
    with site.open("sim.step=0.1") as road:
        road.add("human", 215)
        road.add("cav", 255)
        road.run(8)
        road.run(lambda: road.commands[-1].stamp > 8 and road.commands[-1].steady_for > 0.8)
        road.force("human", road.sumo.vehicle.getSpeed("human") - 0.9)
        asked = len(road.commands)
        road.run(braked := road.sim.time + 0.1)
        road.run(road.sim.time + 0.1)
        assert road.commands[asked].stamp == pytest.approx(braked)


def test_a_repeated_command_is_refused(site):
    def repeat(answers):
        answers.commands.append(replace(answers.commands[0], acceleration=-5.0))

    with site.open(EVERY_STEP) as road:
        road.add("cav", 250)
        road.run(10)
        road.run(10.5, repeat)
        assert road.plant.counts["refused_commands"] == 1
        assert road.path["cav"][-1][3] == pytest.approx(0, abs=0.1)


def test_plans_arrive_once_and_as_late_as_the_radio_makes_them(site):
    with site.open("v2x.latency=1.2", EVERY_STEP) as road:
        road.add("cav", 250)
        ages = {}
        while road.sim.time < 15:
            sensed = road.plant.sense()
            for plan in sensed.fleet.plans if sensed.fleet else ():
                assert plan.stamp not in ages
                ages[plan.stamp] = sensed.stamp - plan.stamp
            road.plant.advance(road.controllers.answer(sensed))
        assert len(ages) > 5
        assert set(ages.values()) == {1.5}


def test_with_every_message_lost_the_junction_hears_nothing(site):
    with site.open("v2x.loss=1") as road:
        road.add("cav", 250)
        road.run(12)
        assert road.plant.fleet.commanded == {"cav"}
        assert not road.plant.fleet.announced
        assert road.plant.counts["radio_lost"] == road.plant.counts["radio_sent"] > 0


def test_a_robot_is_commanded_all_the_way_and_moved_by_somebody_else(site):
    with site.open("sim.step=0.1") as road:
        road.signals(("north", 35), ("west", 1e4))
        road.plant.traffic.robots = frozenset({"cav"})
        road.add("cav", 285, speed=0)
        road.run(0.1)

        def move(answers):
            (command,) = answers.commands
            assert command.active
            road.force("cav", road.sumo.vehicle.getSpeed("cav") + command.acceleration * 0.1)

        road.run(90, move)
        road.assert_safe()
        assert 39 < road.crossing("cav")[0] < 41
        left = road.roadmap.edges[road.edge("X", "east")].length
        assert left - 2 < road.sumo.vehicle.getLanePosition("cav") < left
        assert road.path["cav"][-1][2] == pytest.approx(0, abs=0.01)


def test_a_wait_for_the_run_up_counts_as_a_wait_at_red(site):
    with site.open() as road:
        road.signals(("north", 70), ("west", 1e4))
        road.add("cav", 260)
        road.run(65)
        assert road.distance("cav") > 10
        stood = sum(speed < 0.5 for _, _, speed, _ in road.path["cav"]) * road.settings.sim.step
        assert stood > 30
        assert road.plant.safety.longest_red_wait == pytest.approx(stood, abs=2)
