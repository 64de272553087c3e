"""Incidents in plain SUMO, with no routing of ours."""

import subprocess
import xml.etree.ElementTree as ET
from statistics import fmean

import pytest

from fixtures import city
from fixtures.prepared import plain_trips, prepared
from fixtures.ring_road import ring_road
from hier_common.errors import InputError
from hier_common.paths import sumo_binary
from hier_scenario.sumo.incidents import write_incidents


def plain_run(out, incidents, *overrides):
    """Each trip's departure, edges, the times at which it left them, and its time loss."""
    _, _, folder = ring_road(out, f"incidents=[{incidents}]", *overrides)
    outputs = ["--vehroute-output", "routes.xml", "--vehroute-output.exit-times"]
    outputs += ["--vehroute-output.last-route", "--statistic-output", "statistics.xml"]
    outputs += ["--tripinfo-output", "trips.xml", "--tls.all-off"]
    command = [sumo_binary("sumo"), "-c", folder.sumo_config, *outputs]
    subprocess.run(command, cwd=out, check=True, capture_output=True)
    statistics = ET.parse(out / "statistics.xml")
    assert statistics.find("teleports").get("total") == "0"
    assert statistics.find("safety").get("collisions") == "0"
    assert statistics.find("vehicles").get("running") == "0"
    losses = {t.get("id"): t.get("timeLoss") for t in ET.parse(out / "trips.xml").iter("tripinfo")}
    assert not any("obstacle" in name for name in losses)
    trips = []
    for vehicle in ET.parse(out / "routes.xml").iter("vehicle"):
        if vehicle.get("id") in losses:
            route = vehicle.find("route")
            times = map(float, route.get("exitTimes").split())
            left = dict(zip(route.get("edges").split(), times, strict=True))
            trips.append(left | {"loss": float(losses[vehicle.get("id")])})
    return trips


def test_a_closed_road_diverts_through_traffic_for_its_time(tmp_path):
    incident = "{edge: A-B, begin: 100, end: 500, closed: true}"
    trips = plain_run(tmp_path, incident, "demand.duration=600", "demand.rate=400")
    before = [trip for trip in trips if trip["west-A"] < 100]
    during = [trip for trip in trips if 105 < trip["west-A"] < 500]
    after = [trip for trip in trips if trip["west-A"] > 560]
    assert before and all("A-B" in trip for trip in before)
    assert during and all("A-bend" in trip for trip in during)
    assert after and all("A-B" in trip for trip in after)


def test_nobody_is_diverted_into_a_second_closure(tmp_path):
    both = ",".join(f"{{edge: {e}, begin: 0, end: 900, closed: true}}" for e in ("A-B", "bend-B"))
    trips = plain_run(tmp_path, both)
    assert trips and all("A-far" in trip for trip in trips)


@pytest.mark.parametrize("edge", ["west-A", "B-east"])
def test_trips_keep_access_to_a_closed_road(tmp_path, edge):
    trips = plain_run(tmp_path, f"{{edge: {edge}, begin: 0, end: 900, closed: true}}")
    assert trips and all(edge in trip for trip in trips)


def test_a_lowered_limit_holds_for_its_time(tmp_path):
    incident = "{edge: A-B, begin: 0, end: 300, speed: 5}"
    trips = plain_run(tmp_path, incident, "demand.duration=400", "demand.rate=300")
    slow = [trip["A-B"] - trip["west-A"] for trip in trips if trip["A-B"] < 300]
    fast = [trip["A-B"] - trip["west-A"] for trip in trips if trip["west-A"] > 330]
    assert min(slow) > 150
    assert max(fast) < 70


@pytest.mark.parametrize("lane", [0, 1])
def test_a_blocked_lane_makes_a_queue_but_no_teleport(tmp_path, lane):
    heavy = "demand.duration=400", "demand.rate=2400"
    blocked = plain_run(
        tmp_path / "a", f"{{edge: A-B, begin: 60, end: 600, lanes: [{lane}]}}", *heavy
    )
    clear = plain_run(tmp_path / "b", "", *heavy)
    assert len(blocked) == len(clear)
    assert fmean(t["loss"] for t in blocked) > 2 * fmean(t["loss"] for t in clear)


def test_the_file_is_named_after_its_content(tmp_path):
    def name(end):
        settings, roadmap, folder = ring_road(
            tmp_path / str(end), f"incidents=[{{edge: A-B, begin: 0, end: {end}, speed: 5}}]"
        )
        return write_incidents(settings, roadmap, folder.sumo).name

    assert name(100) != name(101)


@pytest.fixture(scope="module")
def ring(tmp_path_factory):
    return ring_road(tmp_path_factory.mktemp("ring"))


@pytest.mark.parametrize(
    ("incidents", "cause"),
    [
        ([{"edge": "A-b", "closed": True}], "did you mean 'A-"),
        ([{"begin": 100, "closed": True}], "must come after begin"),
        ([{}], "say what happens"),
        ([{"closed": True, "lanes": [0]}], "not both"),
        ([{"speed": 30}], "below the limit of 13.89 m/s"),
        ([{"lanes": [2]}], "between 0"),
        ([{"lanes": [-1]}], "between 0"),
        ([{"lanes": [0, 0]}], "twice"),
        ([{"lanes": [0, 1]}], "blocks every lane"),
        ([{"lanes": [0], "begin": 50}, {"lanes": [1]}], r"incidents\[1\].*blocks every lane"),
        ([{"lanes": [0]}, {"lanes": [0]}], "already blocked"),
        ([{"speed": 5}, {"speed": 6}], "overlaps"),
    ],
)
def test_a_wrong_incident_names_its_cause(ring, incidents, cause):
    settings, roadmap, folder = ring
    listed = [{"edge": "A-B", "begin": 0, "end": 100} | incident for incident in incidents]
    settings = type(settings).model_validate(settings.model_dump() | {"incidents": listed})
    with pytest.raises(InputError, match=cause):
        write_incidents(settings, roadmap, folder.sumo)


def test_times_are_those_of_the_users_scenario(tmp_path):
    config = city.build(tmp_path / "city")
    early = "incidents=[{edge: 'main#2', begin: 0, end: 600, lanes: [1]}]"
    with pytest.raises(InputError, match="the simulation begins at 25200 s"):
        prepared(tmp_path / "early", config, early)
    folder, _ = prepared(tmp_path / "run", config, early.replace("600", str(city.BEGIN + 90)))
    assert len(plain_trips(folder)) == city.VEHICLES
    (written,) = folder.sumo.glob("incidents-*.add.xml")
    obstacle = ET.parse(written).find("vehicle")
    assert float(obstacle.get("depart")) == city.BEGIN
    assert obstacle.get("departLane") == "2"  # lane 0 is the sidewalk
