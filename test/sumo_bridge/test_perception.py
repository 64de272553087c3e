"""What a CAV senses, in worlds that are built by hand."""

from math import inf

import pytest

from fixtures.drawn import PATHS, Scene
from sumo_bridge.world.streets import LEFT, RIGHT

# The other's link, place and length; and the gap from a CAV that is 30 m before the line of we0.
LEADERS = {
    "in its lane": ("we0", -10, 5, 15),
    "inside the node": ("we0", 12, 5, 37),
    "beyond the node": ("we0", 40, 5, 65),
    "turning off, with its tail still in the lane": ("ws", 9, 12, 27),
    "turning off, and gone from the lane": ("ws", 9, 5, inf),
    "a road train whose front is beyond the node": ("ws", 20, 25, 25),
    "in the next lane": ("we1", -10, 5, inf),
    "merging, with its tail on its own link": ("se", 13, 5, inf),
    "merged": ("se", 30, 5, pytest.approx(63.9, abs=0.1)),
}


@pytest.mark.parametrize("situation", LEADERS)
def test_the_leader(situation):
    link, place, length, gap = LEADERS[situation]
    scene = Scene()
    scene.add("cav", "we0", -30, speed=10)
    scene.add("other", link, place, speed=4, length=length)
    seen = scene.observe()
    assert (seen.leader_gap, seen.leader_speed) == (gap, 4 if gap != inf else 0)


@pytest.mark.parametrize("lane", ["we0", "we1"])
def test_one_who_changes_lane_as_it_leaves_the_node_leads_in_both_lanes(lane):
    scene = Scene()
    scene.add("cav", lane, -10, speed=10)
    scene.change_lane(scene.add("truck", "we0", 22, length=16), "toEast_1")
    assert scene.observe().leader_gap == 16


def test_it_sees_who_has_the_right_of_way_and_who_has_not():
    scene = Scene()
    scene.add("cav", "es", -5, speed=5)
    scene.add("oncoming", "we1", -60, speed=13)
    scene.add("too far", "we0", -150, speed=13)
    scene.add("minor", "sn", -1)
    (passage,) = scene.observe().way
    found = {other.vehicle: (other.path, other.place, other.rank) for other in passage.others}
    assert found == {"oncoming": (PATHS["we1"], -60, 1), "minor": (PATHS["sn"], -1, -1)}
    assert set(passage.gives_way_to) == {PATHS[name] for name in ("we0", "we1", "ws")}


@pytest.mark.parametrize(("indicators", "paths"), [(True, []), (False, [PATHS["we0"]])])
def test_without_indicators_a_driver_may_take_any_turn(indicators, paths):
    scene = Scene(cav={"indicators": indicators})
    scene.add("cav", "sn", -1, speed=1)
    scene.add("turns off first", "ws", -20, speed=8)
    assert [other.path for other in scene.observe().way[0].others] == paths


@pytest.mark.parametrize(("indicators", "count"), [(True, 1), (False, 0)])
def test_one_who_must_come_over_shows_it_by_its_indicator(indicators, count):
    scene = Scene(cav={"indicators": indicators})
    scene.add("cav", "we1", -100, speed=10)
    other = scene.add("other", "we0", -80, speed=8)
    other.steering, other.urgent = LEFT, True
    assert [(n.gap, n.merging) for n in scene.observe().beside] == [(15, True)] * count


def test_the_room_beyond_a_node_is_what_a_queue_leaves_once_it_has_closed_up():
    scene = Scene()
    scene.add("cav", "we0", -10, speed=5)
    scene.add("inside", "we0", 10, speed=5)
    scene.add("rolling", "we0", 30, speed=3)
    scene.add("standing", "we0", 50)
    assert scene.observe().way[0].room == 25 - 2 * 7.5


@pytest.mark.parametrize(("place", "rule", "counts"), [(-35, "m", 1), (-35, "r", 0), (-90, "m", 0)])
def test_one_about_to_merge_into_the_next_lane_is_a_follower_there(place, rule, counts):
    scene = Scene()
    scene.add("cav", "we1", -25, speed=8, steering=RIGHT)
    scene.add("other", "se", place, speed=7)
    scene.links["se"].rule = rule
    seen = scene.observe()
    assert seen.follower_gap < 10 if counts else seen.follower_gap == inf
