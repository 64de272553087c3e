from dataclasses import replace

import pytest

from hier_common.layout import Layout
from hier_common.run_folder import RunFolder
from hier_scenario.demand.peak_traffic import peak_vehicles
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare


def test_the_peak_is_the_rate_times_the_trip_time():
    steady = (0.0, 3600.0, 3600.0)
    assert peak_vehicles([steady], 100.0) == 100
    assert peak_vehicles([steady, (1000.0, 1200.0, 600.0), (1050.0, 1050.0, 1.0)], 100.0) == 401
    assert peak_vehicles([], 100.0) == 0


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = RunFolder(tmp_path_factory.mktemp("small"))
    return prepare(load_settings("small"), folder), folder


def test_the_same_vehicles_give_the_same_guess_from_a_sumo_file(small, tmp_path):
    roadmap, folder = small
    again = prepare(load_settings(str(folder.sumo_config)), RunFolder(tmp_path))
    assert again.peak_vehicles == roadmap.peak_vehicles > 0


@pytest.mark.parametrize(
    ("peak", "overrides", "hosts"),
    [
        (0, [], 1),
        (1400, [], 1),
        (4000, [], 3),
        (4000, ["demand.cav_share=1"], 6),
        (4000, ["ros.fleet_hosts=1"], 1),
        (10**6, [], 32),
    ],
)
def test_fleet_hosts_follow_the_traffic_unless_they_are_set(small, peak, overrides, hosts):
    layout = Layout(load_settings("small", None, overrides), replace(small[0], peak_vehicles=peak))
    assert len(layout.fleets) == hosts
    assert {layout.host_of(f"car{number}") for number in range(1000)} == set(range(hosts))
