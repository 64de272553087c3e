"""Hard manoeuvres in real SUMO, with its own safety checks off for the CAV."""

import pytest

from fixtures.crossroads import Site
from hier_common.messages.fleet import RED_LIGHT


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("crossroads"))


def brake(road, name, rate):
    while (speed := road.sumo.vehicle.getSpeed(name)) > 0:
        road.force(name, speed - rate * road.settings.sim.step)
        road.run(road.sim.time + road.settings.sim.step)


def leader_brakes_hard(road):
    road.add("human", 230)
    road.add("cav", 255)
    road.run(lambda: road.distance("cav") < 90)
    brake(road, "human", 9.0)
    road.run(road.sim.time + 15)


def leader_stands_in_the_lane(road):
    road.add("human", 60, speed=0)
    road.force("human", 0)
    road.add("cav", 250)
    road.run(45)


def leader_stops_just_beyond_the_junction(road):
    road.add("human", 225)
    road.add("cav", 255)
    road.run(lambda: road.distance("human") < -8)
    brake(road, "human", 6.0)
    road.run(road.sim.time + 15)


def cut_in_near_the_stop_line(road):
    road.add("human", 176, speed=10, lane=1)
    road.force("human", 10)
    road.add("cav", 250)
    for name in ("human", "cav"):
        road.sumo.vehicle.setLaneChangeMode(name, 0)
    road.run(lambda: road.distance("cav") - road.distance("human") < 19)
    road.sumo.vehicle.changeLane("human", 0, 10)
    road.run(road.sim.time + 20)
    assert min(command.margin for command in road.commands) < 0


def a_slow_car_is_still_in_the_junction_at_green(road):
    road.signals(("north", 20), ("west", 1e4))
    road.add("human", 100, source="north", target="south")
    road.add("cav", 270)
    road.run(lambda: road.distance("human") < 25)
    road.force("human", 3.0)
    road.run(lambda: road.distance("human") < -3)
    road.force("human", 0.45)
    road.run(60)
    assert road.distance("cav") < -50


def the_green_is_put_off_at_the_last_moment(road):
    road.signals(("north", 18), ("west", 1e4))
    road.add("cav", 280)
    road.run(17)
    road.signals(("north", 40), ("west", 1e4))
    road.run(60)
    assert 44 < road.crossing("cav")[0] < 48


def a_queue_stands_at_red(road):
    road.signals(("north", 30), ("west", 1e4))
    for place in range(5):
        road.add(f"human{place}", 1 + 7.6 * place, speed=0)
    road.add("cav", 250)
    road.run(70)
    assert road.crossing("cav")[0] < road.crossing("human4")[0] + 3


MANOEUVRES = [
    leader_brakes_hard,
    leader_stands_in_the_lane,
    leader_stops_just_beyond_the_junction,
    cut_in_near_the_stop_line,
    a_slow_car_is_still_in_the_junction_at_green,
    the_green_is_put_off_at_the_last_moment,
    a_queue_stands_at_red,
]


@pytest.mark.parametrize("step", [0.5, 0.1])
@pytest.mark.parametrize("planner", ["glide", "paper"])
@pytest.mark.parametrize("manoeuvre", MANOEUVRES)
def test_manoeuvre(site, manoeuvre, planner, step):
    lanes = 2 if manoeuvre is cut_in_near_the_stop_line else 1
    with site.open(f"cav.planner={planner}", f"sim.step={step}", f"network.lanes={lanes}") as road:
        manoeuvre(road)
        road.assert_safe()
        assert road.plant.fleet.figures()["cav_commanded_steps"] * step > 10


@pytest.mark.parametrize("step", [0.5, 0.1])
def test_without_the_barrier_the_cav_hits_its_leader(site, step):
    with site.open("cav.barrier=false", f"sim.step={step}") as road:
        leader_brakes_hard(road)
        assert road.plant.counts["cav_collisions"] == 1


@pytest.mark.parametrize("step", [0.5, 0.1])
@pytest.mark.parametrize("planner", ["glide", "paper"])
def test_an_unannounced_yellow_at_any_distance(site, planner, step):
    went = []
    for distance in range(215, 275, 4):
        with site.open(f"cav.planner={planner}", f"sim.step={step}") as road:
            road.signals(("west", 16), ("north", 1e4), secret=True)
            road.add("cav", distance)
            road.run(30)
            road.assert_safe()
            assert min(state[3] for state in road.path["cav"]) > -4.6
            went.append(road.distance("cav") < 0)
    assert went[0]
    assert not went[-1]
    assert went == sorted(went, reverse=True)


@pytest.mark.parametrize("step", [0.5, 0.1])
@pytest.mark.parametrize("planner", ["glide", "paper"])
def test_the_commanded_acceleration_is_what_happens(site, planner, step):
    with site.open(f"cav.planner={planner}", f"sim.step={step}") as road:
        road.signals(("north", 40), ("west", 1e4))
        road.add("cav", 250)
        road.run(60)
    path = {round(state[0], 3): state for state in road.path["cav"]}
    active = [command for command in road.commands if command.active]
    for command in active:
        before, after = path[command.stamp], path[round(command.stamp + step, 3)]
        assert after[3] == pytest.approx(command.acceleration, abs=1e-6)
        travel = before[2] * step + command.acceleration * step**2 / 2
        assert before[1] - after[1] == pytest.approx(travel, abs=1e-6)
    assert min(c.acceleration for c in active) < -0.4
    assert max(c.acceleration for c in active) > 2


def approach_a_red(site, *overrides):
    with site.open(*overrides) as road:
        road.signals(("north", 22), ("west", 1e4))
        road.add("cav", 260)
        road.run(60)
        road.assert_safe()
        return road, road.plant.fleet.figures()


def test_glide_is_at_speed_as_green_begins_and_saves_fuel(site):
    (glide, ours), (driver, theirs) = (
        approach_a_red(site, f"cav.planner={name}") for name in ("glide", "none")
    )
    time, speed = glide.crossing("cav")
    assert 26 < time <= 27
    assert speed > 10
    assert time < driver.crossing("cav")[0]
    assert ours["cav_zone_fuel_mg"] < 0.9 * theirs["cav_zone_fuel_mg"]
    assert ours["cav_hard_brakings"] == ours["cav_infeasible_steps"] == 0
    plans = [command for command in glide.commands if command.replanned]
    assert 1 <= len(plans) == ours["cav_replans"] <= 3
    assert plans[-1].plan_distance[-1] == pytest.approx(0, abs=3)
    assert all(command.plan_time == [] for command in glide.commands if not command.replanned)


def test_the_reference_solver_drives_the_same_way(site):
    analytic, reference = (
        approach_a_red(site, "cav.planner=paper", f"cav.solver={solver}")[0]
        for solver in ("analytic", "cvxpy")
    )
    assert analytic.path["cav"] != reference.path["cav"]
    for ours, theirs in zip(analytic.path["cav"][:50], reference.path["cav"], strict=False):
        assert ours[1] == pytest.approx(theirs[1], abs=0.2)


@pytest.mark.parametrize("planner", ["glide", "paper"])
@pytest.mark.parametrize("radio", ["v2x.loss=1", "v2x.range=0", "v2x.latency=6"])
@pytest.mark.parametrize("step", [0.5, 0.1])
def test_without_a_fresh_plan_it_drives_by_sight(site, planner, radio, step):
    road, figures = approach_a_red(site, f"cav.planner={planner}", radio, f"sim.step={step}")
    assert figures["cav_replans"] == 0
    assert min(state[2] for state in road.path["cav"]) < 0.1
    assert 26 < road.crossing("cav")[0] < 29


def test_a_plan_that_lies_about_later_greens_is_not_trusted(site):
    def lie(answers):
        for plan in answers.plans:
            for times in (plan.start_likely, plan.start_latest, plan.start_earliest):
                times[1:] = [15.0] * len(times[1:])

    with site.open() as road:
        road.signals(("north", 40), ("west", 1e4))
        road.add("cav", 250)
        road.run(60, lie)
        road.assert_safe()
        assert road.crossing("cav")[0] > 44
        assert any(c.constraint == RED_LIGHT or c.acceleration < -1 for c in road.commands)
