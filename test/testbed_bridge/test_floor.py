"""Robots among SUMO's traffic and under the real controllers, without a wall clock."""

import json
from math import cos, dist, pi, sin

import pytest

from fixtures.floor import NO_TRAFFIC, built_in, floor, override
from hier_common.driving.line import advanced
from hier_common.driving.ways import lap_line
from sumo_bridge.robots.ground_truth import Body


def only(tmp_path, *robots):
    """The setting for robots on the northern loop, given their starts."""
    entries = built_in()
    loop = entries["robots"][3]
    entries["robots"] = [
        loop | {"name": f"robot{n}", "stand_in": {"start": start, "dropouts": 0}}
        for n, start in enumerate(robots, 1)
    ]
    return override(tmp_path, entries)


def front(robot):
    x, y, _ = advanced(robot.body.pose(0), robot.binding.model.nose)
    return (x - 3) * 25, (y - 3) * 25


def put(site, name, place):
    robot = site.robots[name]
    centre = robot.binding.frame.to_lab(lap_line(robot.binding.lanes, site.roadmap).pose(place), 25)
    robot.body.x, robot.body.y, robot.body.yaw = advanced(centre, -robot.binding.model.centre)


def no_commands(answers):
    answers.commands.clear()


def full_ahead(name):
    def meddle(answers):
        for command in answers.commands:
            if command.vehicle == name:
                command.active, command.acceleration = True, 1.0

    return meddle


def test_six_robots_lap_safely_among_traffic_and_are_mirrored(tmp_path):
    with floor(tmp_path, "demand.duration=90", "demand.rate=100") as site:
        shapes = [point for lane in site.roadmap.lanes.values() for point in lane.shape]
        assert max(abs(value) for point in shapes for value in point) <= 75
        assert len(site.roadmap.junctions) == 2
        errors = []
        while not site.plant.done:
            site.run(1)
            assert site.plant.fleet.commanded >= set(site.robots)
            for name, robot in site.robots.items():
                errors.append(dist(site.sumo.vehicle.getPosition(name), front(robot)))
        # Poses come a tick late, which at the speed limit is 0.28 m; bends add to that.
        assert sorted(errors)[len(errors) // 2] < 0.3 and max(errors) < 1.5
    summary = json.loads(site.folder.summary.read_text())
    verdict = summary["testbed"]
    assert summary["sim_time_s"] == 90 and summary["finished_trips"] >= 5
    assert summary["collisions"] == summary["red_light_violations"] == 0
    assert verdict["collisions"] == verdict["red_light_violations"] == 0
    assert 0.0005 < verdict["lateral_rms_m"] < 0.02 and verdict["judged_share"] == 1
    distances = [robot["distance_m"] for robot in verdict["robots"].values()]
    assert min(distances) > 5 and max(distances) > 12  # the length of a loop
    assert "robot" not in site.folder.trips.read_text()


def test_traffic_neither_enters_on_a_standing_robot_nor_drives_into_it(tmp_path):
    demand = "demand.origins=[A, west]", "demand.destinations=[east]", "demand.rate=900"
    with floor(tmp_path / "run", only(tmp_path, 0.15), *demand) as site:
        site.robots["robot1"].pilot.stop()
        site.run(30)
        assert site.sumo.lane.getLastStepVehicleIDs("A-B_0") == ("robot1",)
        assert site.sumo.lane.getLastStepHaltingNumber("west-A_0")
        site.robots["robot1"].pilot.reset()
        site.run(40)
        assert site.plant.traffic.arrivals and site.verdict["collisions"] == 0


def test_a_carried_robot_is_found_again_and_its_vehicle_follows(tmp_path):
    with floor(tmp_path / "run", only(tmp_path, 1.0), NO_TRAFFIC) as site:
        robot = site.robots["robot1"]
        site.run(2)
        for place in (200, 90, 70):  # back, and into a junction
            put(site, "robot1", place)
            site.run(1.5)
            assert robot.pilot.status == "off_lane"
            assert dist(site.sumo.vehicle.getPosition("robot1"), front(robot)) < 1
        robot.pilot.reset()
        before = front(robot)
        site.run(5)
        assert dist(before, front(robot)) > 10
        assert dist(site.sumo.vehicle.getPosition("robot1"), front(robot)) < 1


def test_robots_stop_without_their_fleet_host_and_go_on_with_it(tmp_path):
    with floor(tmp_path, NO_TRAFFIC) as site:
        site.run(3)
        site.run(1.5, no_commands)
        assert all(robot.body.speed < 0.001 for robot in site.robots.values())
        assert site.verdict["stops"]["stale_command"] == 6
        site.run(3)
        assert sum(robot.body.speed > 0.02 for robot in site.robots.values()) >= 4


def test_the_judge_sees_a_red_light_run_that_the_mirror_does_not(tmp_path):
    by_sight = "signals.controller=fixed", "v2x.loss=1"  # so that it drives up to the line
    with floor(tmp_path / "run", only(tmp_path, 1.0), NO_TRAFFIC, *by_sight) as site:
        # The tracker believes the robot 20 cm short of where it is.
        site.robots["robot1"].distort = lambda pose: (pose[0] - 0.2, *pose[1:])
        site.run(0.5, no_commands)  # or it would be a jump
        site.run(20)
        assert site.plant.counts["red_light_violations"] == 0
        assert site.verdict["red_light_violations"] == 1


def test_the_judge_sees_a_lateral_error_that_the_bridge_does_not(tmp_path):
    with floor(tmp_path / "run", only(tmp_path, 0.2), NO_TRAFFIC) as site:
        site.robots["robot1"].distort = lambda pose: (pose[0], pose[1] + 0.03, pose[2])
        site.run(0.5, no_commands)
        site.run(8)
        assert site.verdict["lateral_rms_m"] == pytest.approx(0.03, abs=0.005)


def test_the_judge_sees_a_robot_hit_a_robot(tmp_path):
    with floor(tmp_path / "run", only(tmp_path, 0.3, 1.2), NO_TRAFFIC) as site:
        site.robots["robot2"].pilot.stop()
        site.run(5, full_ahead("robot1"))
        assert site.verdict["collisions"] == 0
        site.run(3, full_ahead("robot1"))
        assert site.verdict["collisions"] == 1


def test_the_judge_sees_a_robot_hit_a_simulated_car(tmp_path):
    with floor(tmp_path / "run", only(tmp_path, 0.3), NO_TRAFFIC, "demand.cav_share=0") as site:
        site.sumo.route.add("parked", ["A-B"])
        site.sumo.vehicle.add("parked", "parked", departPos="32.5")
        site.sumo.vehicle.setSpeed("parked", 0)
        site.run(5, full_ahead("robot1"))
        assert site.verdict["collisions"] == 0
        site.run(3, full_ahead("robot1"))
        assert site.verdict["collisions"] == 1


@pytest.mark.parametrize(
    ("centre", "yaw", "touching"),
    [(3.9, 0, True), (4.1, 0, False), (2.1j, 0, False), (2.9j, pi / 2, True),
     (2.9 + 1.9j, -pi / 4, False), (2.6 + 1.6j, -pi / 4, True)],
)  # fmt: skip
def test_bodies_touch_as_rectangles(centre, yaw, touching):
    one, other = Body(0j, 1, 4, 2), Body(centre, complex(cos(yaw), sin(yaw)), 4, 2)
    assert one.touches(other) == other.touches(one) == touching


LATE = {"dead_time": 0.24, "speed_step": 0.01}
TWO_WHEELS = {"drive": "differential", "length": 0.138, "width": 0.11, "nose": 0.04}


@pytest.mark.parametrize(
    ("model", "stand_in", "keeps_its_lane"),
    [(LATE, {}, True), (LATE | TWO_WHEELS | {"max_speed": 0.22}, {}, True), ({}, LATE, False)],
)
def test_a_late_robot_keeps_its_lane_if_its_model_says_how_late(
    tmp_path, model, stand_in, keeps_its_lane
):
    entries = built_in()
    entries["models"]["tracked_car"] |= model
    entries["robots"] = [entries["robots"][3] | {"stand_in": {"start": 0.5} | stand_in}]
    with floor(tmp_path / "run", override(tmp_path, entries), NO_TRAFFIC) as site:
        site.run(45)
        verdict = site.verdict
    assert (verdict["lateral_max_m"] < 0.02) == keeps_its_lane
    if keeps_its_lane:
        assert verdict["distance_m"] > 5 and verdict["red_light_violations"] == 0
