"""The errors of a CAV's own sensors, and the barriers that allow for them."""

from itertools import pairwise

import pytest

from fixtures.crossroads import Site
from hier_common.messages.fleet import CavObservation, Passage, RoadUser
from hier_common.settings import Settings
from sumo_bridge.perception.sensor_noise import SensorNoise

TRUTH = CavObservation(
    "cav",
    surveyed=True,
    stop_distance=30.0,
    leader_gap=20.0,
    leader_speed=10.0,
    way=[Passage("a b c", 30.0, others=[RoadUser("other", "d e f", -5.0, 10.0)])],
)
NOISY = {"sensor_noise": 0.5, "speed_noise": 0.1}


def readings(seed=1, **cav):
    noise = SensorNoise(Settings(cav=cav, sim={"seed": seed}))
    return [noise.reading(step / 2, TRUTH) for step in range(600)]


def test_sensors_are_exact_by_default():
    assert all(seen is TRUTH for seen in readings())


def test_errors_fill_their_bounds_drift_and_follow_the_seed():
    found = readings(**NOISY)
    for errors in (
        [(seen.stop_distance - 30) / 0.5 for seen in found],
        [(seen.leader_gap - 20) / 0.5 for seen in found],
        [seen.leader_speed - 10 for seen in found],
        [(seen.way[0].others[0].place + 5) / 0.5 for seen in found],
    ):
        assert -1 <= min(errors) < -0.9 < 0.9 < max(errors) <= 1
        assert max(abs(b - a) for a, b in pairwise(errors)) <= 0.5
    assert all(seen.way[0].distance == seen.stop_distance for seen in found)
    assert found == readings(**NOISY) != readings(seed=2, **NOISY)
    assert TRUTH.way[0].others[0].place == -5


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_true_gaps_are_kept_at_the_greatest_noise(tmp_path, seed):
    noise = "cav.sensor_noise=2", "cav.speed_noise=0.3", f"sim.seed={seed}", "v2x.loss=1"
    with Site(tmp_path).open(*noise) as road:
        road.signals(("north", 1e4))
        for place in range(3):
            road.add(f"cav{place}", 100 + 40 * place)
        road.run(90)
        road.assert_safe()
        assert 0.99 < road.distance("cav0") < 8
        assert road.plant.fleet.figures()["cav_min_barrier_margin_m"] >= 0
