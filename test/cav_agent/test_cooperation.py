"""Crossing by grant, and platoons, in real SUMO."""

from itertools import pairwise

import pytest

from fixtures.cases import CASES, run_case
from fixtures.crossroads import Site
from hier_common.errors import InputError, RunError
from hier_common.messages.traffic import GRANTED
from hier_scenario.load import load_settings
from intersection_controller.agent import controller_class
from intersection_controller.grants.order import CrossingOrder

GRANTS = "cav.grants=true"
PLATOON = "cav.platoon_headway=0.6", "cav.everywhere=true"


class LastCome(CrossingOrder):
    def order(self, now, requests):
        return sorted(requests, key=lambda request: -request.due)


class Forgetful(CrossingOrder):
    def order(self, now, requests):
        requests.sort()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("crossroads"))


def counts(road):
    keys = "grant_crossings", "grant_conflicts", "red_light_violations"
    return [road.plant.counts[key] for key in keys]


def at_red(road):
    road.signals(("north", 1e4))
    road.run(12)


def without_grants(answers):
    for plan in answers.plans:
        plan.grant_vehicles, plan.grant_movement, plan.firm_grants = [], [], []
        plan.grant_start, plan.grant_end = [], []


def test_a_cav_crosses_an_empty_road_at_speed_and_the_driver_behind_it_stops(site):
    with site.open(GRANTS) as road:
        at_red(road)
        road.add("cav", 220)
        road.add("human", 245)
        road.run(lambda: road.distance("cav") < 0 and road.sim.time % 1 == 0)
        state = road.plant.traffic_sampler().sense()
        assert sorted(flags & GRANTED for flags in state.flags) == [0, GRANTED]
        road.run(45)
        assert road.crossing("cav")[1] > 13
        assert road.distance("human") > 0
        assert counts(road) == [1, 0, 0]


def test_with_a_firm_grant_it_keeps_its_lane(site, monkeypatch):
    monkeypatch.setattr("cav_agent.lane_change.LaneChange.allowed", lambda *_: True)
    with site.open(GRANTS, "network.lanes=2") as road:
        at_red(road)
        road.add("cav", 220)
        road.run(lambda: road.distance("cav") < 100)
        assert not road.commands[-1].keep_lane
        road.run(lambda: road.distance("cav") < 8)
        assert road.commands[-1].keep_lane
        road.run(35)
        assert counts(road) == [1, 0, 0]


@pytest.mark.parametrize("start", [190, 220, 250])
def test_a_driver_with_green_goes_first_and_need_not_brake(site, start):
    with site.open(GRANTS) as road:
        at_red(road)
        road.add("cav", 220)
        road.add("human", start, source="north", target="south")
        road.sumo.vehicle.setImperfection("human", 0)
        road.sumo.vehicle.setSpeedFactor("human", 1)
        road.run(45)
        assert road.crossing("human")[0] < road.crossing("cav")[0]
        assert min(speed for _, _, speed, _ in road.path["human"]) > 13.5
        assert counts(road) == [1, 0, 0]


@pytest.mark.parametrize("lost_from", [100, 40, 15])
@pytest.mark.parametrize("fault", ["withdrawn", "dead"])
def test_when_grants_stop_it_halts_or_crosses_within_one(site, fault, lost_from):
    with site.open(GRANTS) as road:
        at_red(road)
        road.add("cav", 220)
        road.run(lambda: road.distance("cav") < lost_from)
        road.run(31, without_grants if fault == "withdrawn" else lambda a: a.plans.clear())
        crosses = lost_from < (20 if fault == "withdrawn" else 50)
        assert counts(road) == [crosses, 0, 0]
        assert min(command.acceleration for command in road.commands) >= -4.6


def test_the_monitor_counts_a_red_that_is_run_outside_a_grant(site):
    def reckless(answers):
        without_grants(answers)
        for command in answers.commands:
            command.acceleration = 0.0

    with site.open(GRANTS) as road:
        at_red(road)
        road.add("cav", 220)
        road.run(35, reckless)
        assert counts(road) == [0, 0, 1]


def test_the_monitor_counts_a_grant_that_was_not_safe(site):
    def reckless(answers):
        for command in answers.commands:
            command.acceleration, movement[:] = 0.0, [command.movement]
        for plan in answers.plans if movement and movement[0] >= 0 else ():
            plan.grant_vehicles, plan.grant_movement, plan.firm_grants = ["cav"], [*movement], [0]
            plan.grant_start, plan.grant_end = [0.0], [99.0]

    with site.open(GRANTS) as road:
        movement = []
        at_red(road)
        road.add("cav", 220)
        road.add("human", 217, source="north", target="south")
        road.force("human", 13.89)
        road.run(30, reckless)
        assert counts(road) == [1, 1, 0]


@pytest.mark.parametrize(("order", "first"), [("first-come", 0), (f"{__name__}:LastCome", 1)])
def test_the_order_says_who_crosses_first(site, order, first):
    with site.open(GRANTS, f"cav.crossing_order={order}") as road:
        at_red(road)
        road.add("cav0", 220)
        road.add("cav1", 225, source="east", target="south")
        road.run(45)
        assert road.crossing(f"cav{first}")[0] < road.crossing(f"cav{1 - first}")[0]
        assert counts(road) == [2, 0, 0]


def test_bad_settings_and_a_bad_order_are_named(site):
    for change, words in ("sensors.miss=0.1", "exact sensors"), ("cav.crossing_order=x", "order"):
        with pytest.raises(InputError, match=words):
            controller_class(load_settings("small", "cooperative", [change]))
    with site.open(GRANTS, f"cav.crossing_order={__name__}:Forgetful") as road:
        road.add("cav", 220)
        with pytest.raises(RunError, match="Forgetful must return a list"):
            road.run(10)


def test_no_green_is_spent_on_a_cav_with_a_grant(site):
    with site.open(GRANTS, "signals.controller=lookahead") as road:
        shown = road.plant.signals.states[0]
        road.add("cav0", 220)
        road.add("cav1", 290, speed=0, source="north", target="south")
        road.run(35)
        assert max(road.distance("cav0"), road.distance("cav1")) < 0
        assert (road.plant.signals.states[0], counts(road)) == (shown, [1, 0, 0])


def test_mixed_traffic_with_a_poor_radio(tmp_path):
    changes = "demand.cav_share=0.8", "demand.duration=200", "v2x.loss=0.3", PLATOON[0]
    case = CASES / "junctions" / "crossroads" / "s.yaml"
    summary = run_case(tmp_path, case, *changes, preset="cooperative").summary
    assert summary["grant_crossings"] > 0
    assert summary["collisions"] == summary["red_light_violations"] == 0


def platoon(road, size, speed):
    road.add("human", 150, speed=speed)
    road.force("human", speed)
    for number in range(size):
        road.add(f"cav{number}", 175 + 22 * number, speed=speed)
    road.run(25)


def time_gap(road, leader, follower):
    gap = road.distance(follower) - road.distance(leader) - 5 - 2.5
    return gap / road.path[follower][-1][2]


def test_a_platoon_keeps_close_only_behind_a_cav_that_it_hears(site):
    with site.open(*PLATOON) as road:
        platoon(road, 2, speed=10)
        assert time_gap(road, "human", "cav0") > 1
        assert 0.6 <= time_gap(road, "cav0", "cav1") < 0.75
        channel = road.plant.fleet._beacons.channel
        channel._v2x = channel._v2x.model_copy(update={"loss": 1.0})
        road.run(40)
        assert time_gap(road, "cav0", "cav1") > 0.98
        assert min(push for time, _, _, push in road.path["cav1"] if time > 25) > -1.5


def test_a_dip_in_speed_fades_down_a_platoon(site):
    with site.open(*PLATOON, "cav.longest_pause=0") as road:
        platoon(road, 6, speed=10)
        for speed in (8, 6, 6, 7, 8, 9, 10):
            road.force("human", speed)
            road.run(road.sim.time + 0.5)
        road.run(42)
        slowest = [min(v for t, _, v, _ in road.path[f"cav{n}"] if t > 25) for n in range(6)]
        assert slowest[0] < 8
        assert all(ahead < behind for ahead, behind in pairwise(slowest))


def test_a_platoon_survives_an_emergency_stop_of_its_leader(site):
    with site.open(*PLATOON) as road:
        platoon(road, 3, speed=13)
        assert time_gap(road, "cav0", "cav1") < 0.8
        for _ in range(12):
            answers = road.controllers.answer(road.plant.sense())
            road.plant.fleet.actuate(answers.commands, [])
            road.force("cav0", road.sumo.vehicle.getSpeed("cav0") - 4.5)
            road.sim.step()
            road.sim.read()
        places = [road.sumo.vehicle.getLanePosition(f"cav{n}") for n in range(3)]
        assert road.sumo.vehicle.getSpeed("cav1") < 0.1
        assert all(ahead - 5 - behind > 0.49 for ahead, behind in pairwise(places))
