"""What a CAV sees beside it, in real SUMO."""

from math import inf

import pytest

from fixtures.crossroads import Site
from sumo_bridge.vehicles.neighbours import RIGHT, Neighbours
from sumo_bridge.vehicles.occupancy import Occupancy


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("crossroads"))


@pytest.mark.parametrize(
    ("distance", "light", "counts"), [(40, "g", True), (40, "r", False), (90, "g", False)]
)
def test_one_about_to_merge_into_the_next_lane_is_a_follower_there(site, distance, light, counts):
    with site.open("network.lanes=2") as road:
        road.add("cav", 30, speed=8, lane=1)
        road.add("human", distance, speed=7, source="south")
        road.run(0.5)
        signals = len(road.plant.signals.states[0])
        road.sumo.trafficlight.setRedYellowGreenState("X", light * signals)
        links = road.plant.fleet.links
        neighbours = Neighbours(road.sim, links, Occupancy(road.sim, links))
        gap, speed = neighbours.follower("cav", road.edge("west", "X") + "_1", RIGHT)
    assert (gap < 10 and speed == 7) if counts else (gap, speed) == (inf, 0)
