"""Single encounters in real SUMO, with its right of way off for the CAV."""

from contextlib import contextmanager
from itertools import accumulate

import pytest

from fixtures.crossroads import Site
from hier_common.messages.fleet import BLOCKED_LANE_CHANGE, GIVE_WAY

GREEN = 10  # s, from when west and east both have it
ONCOMING = {"source": "east", "target": "west"}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("crossroads"))


@contextmanager
def permissive(site, *overrides):
    with site.open("network.phasing=opposites", *overrides) as road:
        road.run(GREEN)
        yield road


def who_drove(road):
    figures = road.plant.fleet.figures()
    return figures["cav_crossings"], figures["cav_uncommanded_crossings"]


@pytest.mark.parametrize(("planner", "other"), [("glide", "human"), ("paper", "cav2")])
def test_a_left_turn_never_makes_oncoming_traffic_brake_hard(site, planner, other):
    went_first = []
    for distance in range(90, 240, 15):
        with permissive(site, f"cav.planner={planner}") as road:
            road.add("cav", 120, target="north")
            road.add(other, distance, **ONCOMING)
            road.run(GREEN + 26)
            road.assert_safe()
            assert min(state[3] for state in road.path[other]) > -3
            assert not who_drove(road)[1]
            out = [next(t for t, d, *_ in road.path[name] if d < -12) for name in ("cav", other)]
            went_first.append(out[0] < out[1])
    assert went_first == sorted(went_first)
    assert set(went_first) == {False, True}


def stream(road, times):
    """Oncoming cars that reach their line at these times after GREEN, and slow for nothing."""
    for number, time in enumerate(times):
        road.add(f"human{number}", 100, depart=str(GREEN + time - 100 / 13.89), **ONCOMING)
        road.force(f"human{number}", 13.89)


def add_turner(road, name, distance):
    """A driver is of SUMO's default model, since IDM overshoots its waiting place."""
    road.add(name, distance, target="north")
    if not name.startswith("cav"):
        road.sumo.vehicle.setType(name, "DEFAULT_VEHTYPE")


def test_it_takes_a_gap_as_readily_as_a_driver(site):
    gaps = [8, 2, 2, 2, 2, 3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5, 7, 8, 9, 10]  # s

    def gap_taken(turner):
        with permissive(site) as road:
            stream(road, accumulate(gaps))
            add_turner(road, turner, 120)
            road.run(lambda: road.distance(turner) < -12)
            passed = sum(road.distance(f"human{number}") < 0 for number in range(len(gaps)))
            road.run(road.sim.time + 5)
            road.assert_safe()
            return gaps[passed]

    assert 4 < gap_taken("cav") <= min(gap_taken("driver"), 5)


@pytest.mark.parametrize("step", [0.5, 0.1])
def test_it_brakes_for_a_turner_who_does_not_give_way(site, step):
    def meet(*overrides):
        with permissive(site, f"sim.step={step}", *overrides) as road:
            road.add("cav", 150)
            road.add("human", 8, speed=0, source="east", target="south")
            road.force("human", 0)
            road.run(GREEN + 5)
            road.force("human", 2.6)
            road.run(GREEN + 25)
            return road

    assert meet("cav.barrier=false").plant.counts["cav_collisions"] == 1
    road = meet()
    road.assert_safe()
    assert GIVE_WAY in {command.constraint for command in road.commands}
    assert road.distance("cav") < -50


def test_it_waits_outside_behind_a_turner_who_waits_in_its_way(site):
    with permissive(site) as road:
        stream(road, range(8, 24, 2))
        add_turner(road, "turner", 95)
        road.add("cav", 125)
        road.run(GREEN + 18)
        assert road.distance("turner") < 0 < road.distance("cav")
        road.run(GREEN + 45)
        road.assert_safe()
        assert who_drove(road) == (1, {})


def test_it_changes_lane_for_its_turn_under_command(site):
    with site.open("network.lanes=2") as road:
        road.add("cav", 150, target="north", lane=0)
        road.add("human", 152, lane=1)
        road.run(25)
        road.assert_safe()
        assert who_drove(road) == (1, {})
        assert min(command.margin for command in road.commands) >= 0


def test_a_lane_change_that_stays_blocked_goes_to_the_driver_with_its_reason(site):
    with site.open("network.lanes=2") as road:
        for place in range(14):
            road.add(f"human{place}", 1 + 7.6 * place, speed=0, lane=1)
            road.force(f"human{place}", 0)
            road.sumo.vehicle.setLaneChangeMode(f"human{place}", 0)
        road.add("cav", 70, speed=5, target="north", lane=0)
        road.run(40)
        road.assert_safe()
        assert road.commands[-1].reason == BLOCKED_LANE_CHANGE
        assert road.distance("cav") > 0


@pytest.mark.parametrize(("wait", "under_command"), [(2, 1), (7, 0)])
def test_a_collision_soon_after_a_hand_back_is_the_controllers(site, wait, under_command):
    with site.open() as road:
        road.add("cav", 100)
        road.run(lambda: road.distance("cav") < 0)
        road.run(lambda: "cav" not in road.plant.fleet.commanded)
        road.force("cav", 13.89)
        road.run(road.sim.time + wait)
        get = road.sumo.vehicle
        lane, place = get.getLaneID("cav"), get.getLanePosition("cav")
        road.add("human", 200, speed=0)
        road.force("human", 0)
        road.sumo.vehicle.moveTo("human", lane, place + 20)
        road.run(road.sim.time + 2)
        counts = road.plant.counts
        assert counts["collisions"] == counts["collisions_with_cav"] == 1
        assert (counts["cav_collisions"], counts["layout_contacts"]) == (under_command, 0)
