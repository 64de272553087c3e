"""Waypoints, goals, changes of lane, and robots that come and go, without a wall clock."""

import json
from math import dist

import pytest

from fixtures.floor import NO_TRAFFIC, built_in, floor, override
from fixtures.prepared import prepared
from hier_common.driving.line import Leg, Line
from hier_common.errors import InputError
from hier_common.testbed import Lab

WIDE = "network.lanes=2"
ALONE = "demand.origins=[]", "demand.destinations=[]"
WEAVING = ["A-B_0", "A-B_1", "n3", "n1"]


def lab(folder, *robots, **model):
    entries = built_in() | {"models": {"car": model}}
    named = ({"name": f"robot{n}", "model": "car"} | robot for n, robot in enumerate(robots, 1))
    return override(folder, entries | {"robots": list(named)})


def at(road, start):
    return {"stand_in": {"road": road, "start": start, "dropouts": 0}}


def until(site, condition, limit=90):
    for _ in range(limit * 10):
        if condition():
            return
        site.run(0.1)
    raise AssertionError("it did not happen")


def test_a_few_waypoints_give_the_lap_that_every_node_gives(tmp_path):
    routes = ["A", "B", "n4", "n3", "n2", "n1"], ["A-B", "n3"], ["A", "B-n4_0"]
    folder, _ = prepared(
        tmp_path / "run", "testbed", lab(tmp_path, *({"route": r} for r in routes))
    )
    whole, *others = Lab.of(folder).robots
    assert len(whole.lanes) == 12 and all(other.lanes == whole.lanes for other in others)


def test_a_robot_that_cannot_make_a_turn_is_refused_with_the_place(tmp_path):
    robot = {"route": ["A", "n1", "n2", "n3", "n4", "B"]}
    words = r"radius of 0.356 m, and needs 0.\d+ m in [AB], from \S+ to \S+, at \([14].\d+, 3.\d+\)"
    with pytest.raises(InputError, match=rf"line \d+: robots\[0\].route: .*{words}"):
        prepared(tmp_path / "a", "testbed", lab(tmp_path, robot, max_steering=0.3))
    prepared(
        tmp_path / "b", "testbed", lab(tmp_path, robot, max_steering=0.3, drive="differential")
    )


def test_the_radius_of_a_change_of_lane_is_that_of_its_cosine(tmp_path):
    _, roadmap = prepared(tmp_path, "testbed", WIDE)
    line = Line([Leg("A-B_0"), Leg("A-B_1", 10, 20)], roadmap)
    assert line.tightest(1.25)[0] == pytest.approx(2 * 20**2 / (9.87 * 3.2), rel=0.05)
    assert [line.lane(place)[0] for place in (9, 11)] == ["A-B_0", "A-B_1"]
    assert line.pose(40)[1] - line.pose(5)[1] == pytest.approx(3.2)


def test_robots_change_lanes_among_traffic(tmp_path):
    robots = {"route": WEAVING} | at("A-B_0", 0.2), {"route": ["A-B_1", "s3"]} | at("A-B_1", 0.2)
    with floor(tmp_path / "run", lab(tmp_path, *robots), WIDE, "demand.rate=150") as site:
        site.run(90)
    summary = json.loads(site.folder.summary.read_text())
    verdict = summary["testbed"]
    assert verdict["lane_changes"] >= 3 and verdict["lateral_max_m"] < 0.02
    assert summary["collisions"] == verdict["collisions"] == verdict["red_light_violations"] == 0
    assert summary["finished_trips"] > 5 and "robot" not in site.folder.trips.read_text()


def test_a_robot_that_stops_between_two_lanes_blocks_both(tmp_path):
    robots = {"route": WEAVING} | at("A-B_0", 0.9), {"route": ["A-B_0", "s3"]} | at("s1-A_0", 0.5)
    with floor(tmp_path / "run", lab(tmp_path, *robots), WIDE, NO_TRAFFIC) as site:
        until(site, lambda: site.verdict["lane_changes"])
        site.run(0.3)
        site.robots["robot1"].pilot.stop()
        site.sumo.route.add("east", ["west-A", "A-B", "B-east"])
        for lane in "01":
            site.sumo.vehicle.add(lane, "east", departLane=lane)
        site.run(40)
        assert not site.plant.traffic.arrivals and site.verdict["collisions"] == 0
        site.robots["robot1"].pilot.reset()
        until(site, lambda: site.plant.traffic.arrivals == 2)
        assert site.verdict["collisions"] == 0


def test_a_robot_that_finds_no_gap_takes_another_way_and_says_so(tmp_path):
    robots = {"route": WEAVING} | at("A-B_0", 1.7), {"route": WEAVING} | at("A-B_1", 1.75)
    with floor(tmp_path / "run", lab(tmp_path, *robots), WIDE, NO_TRAFFIC) as site:
        site.robots["robot2"].pilot.stop()
        until(site, lambda: site.sumo.vehicle.getRoadID("robot1") not in ("A-B", ""))
        assert (site.verdict["missed_lane_changes"], site.verdict["lane_changes"]) == (1, 0)


def test_a_robot_alone_drives_to_its_goal_and_on_to_a_new_one(tmp_path, caplog):
    with floor(tmp_path / "run", lab(tmp_path, {"goal": "n3"} | at("A-B", 0.3)), *ALONE) as site:
        navigator, body = site.plant.twins.robots["robot1"], site.robots["robot1"].body
        until(site, lambda: navigator.arrived)
        site.run(3)
        assert body.speed < 0.001 and dist((body.x, body.y), (3.8, 5.8)) < 0.45
        for wrong in ("n33", ""):
            navigator.set_goal(wrong)
        assert "did you mean 'n3'" in caplog.text and "no route to go back to" in caplog.text
        navigator.set_goal("east")
        site.run(6)
        navigator.set_goal("s1-s2")  # while it moves
        until(site, lambda: navigator.arrived)
        assert site.sumo.vehicle.getLaneID("robot1") == "s1-s2_0"
        verdict = site.verdict
    assert (verdict["goals_reached"], verdict["refused_goals"], verdict["stops"]) == (2, 2, {})
    assert verdict["lateral_max_m"] < 0.02


def test_the_planner_sends_a_robot_round_a_closed_road(tmp_path):
    closed = "incidents=[{edge: A-B, begin: 0, end: 600, closed: true}]"
    robot = {"goal": "B-east"} | at("n2-n1", 0.2)
    with floor(tmp_path / "run", lab(tmp_path, robot), closed, NO_TRAFFIC) as site:
        plan = site.plant.twins.robots["robot1"].itinerary
        assert "A-B" in plan.roads()
        until(site, lambda: site.sumo.vehicle.getRoadID("robot1") == "A-s1", 40)
        assert site.verdict["advice_followed"] == 1


def test_robots_join_and_leave(tmp_path):
    loop = {"route": ["A-B", "n3"]}
    robots = loop | at("A-B", 0.2), loop | at("A-B", 1.5) | {"away": True}
    with floor(tmp_path / "run", lab(tmp_path, *robots), NO_TRAFFIC) as site:
        first, second = site.robots.values()
        site.run(10)  # it lies on the road, so it is an obstacle
        assert second.pilot.status == "away" and 0.2 < second.body.x - first.body.x < 0.5
        place = second.body.y
        second.body.y += 0.8
        site.run(8)
        assert site.sumo.vehicle.getIDList() == ("robot1",) and first.body.x > second.body.x + 0.5
        second.body.y = place
        site.run(0.5)
        second.pilot.join(site.now)
        site.run(3)
        assert second.pilot.status == "driving" and second.body.speed > 0.1
        first.pilot.leave()
        site.run(1)
        first.distort = lambda _: None  # switched off
        site.run(2)
        assert site.sumo.vehicle.getIDList() == ("robot2",) and site.verdict["collisions"] == 0
    assert "robot" not in site.folder.trips.read_text()
