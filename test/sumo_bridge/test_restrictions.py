"""Routes keep to the scenario's own closures and permissions, and drivers may refuse them."""

import csv
import xml.etree.ElementTree as ET

import pytest

from fixtures.cases import CASES
from fixtures.ring_road import BY_BEND, BY_FAR, ring_road, trip_infos
from hier_bringup.direct import run_direct
from hier_bringup.preparing import prepare_run
from hier_common.errors import InputError
from hier_common.messages.routing import RouteRequest
from hier_common.messages.step import Answers
from hier_common.run_folder import RunFolder
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare
from route_planner.base import Router
from sumo_bridge.plant import Plant
from sumo_bridge.routing.compliance import Driver

CLOSED_ROAD = CASES / "networks" / "closed-road" / "s.sumocfg"
SLOW = "incidents=[{edge: A-B, begin: 0, end: 900, speed: 4}]"
HUMANS = "demand.cav_share=0", "routing.compliance=1"


def loaded(config, out, *changes):
    settings, folder = load_settings(str(config), None, changes), RunFolder(out)
    return settings, prepare(settings, folder), folder


def trips_of(folder):
    with folder.trips.open() as file:
        return list(csv.DictReader(file))


def ring_in_sumo_files(tmp_path, additional="", bar_trucks_from=""):
    """Trucks, all CAVs, on the ring road as a .sumocfg."""
    net = ET.parse(ring_road(tmp_path / "built")[2].sumo / "network.net.xml")
    for lane in net.iterfind(f"edge[@id='{bar_trucks_from}']/lane"):
        lane.set("disallow", "truck")
    net.write(tmp_path / "n.net.xml")
    (tmp_path / "a.add.xml").write_text(f"<additional>{additional}</additional>")
    (tmp_path / "r.rou.xml").write_text(
        '<routes><vType id="lorry" vClass="truck"/><flow id="f" type="lorry" end="30" number="3">'
        '<route edges="west-A A-B B-east"/></flow></routes>'
    )
    files = {"net-file": "n.net.xml", "route-files": "r.rou.xml", "additional-files": "a.add.xml"}
    options = "".join(f'<{key} value="{name}"/>' for key, name in files.items())
    (tmp_path / "s.sumocfg").write_text(f"<configuration>{options}</configuration>")
    return tmp_path / "s.sumocfg", tmp_path / "run", "demand.cav_types=[lorry]", "cav.planner=none"


class Blind(Router):
    """Sends everybody the shortest way."""

    def route(self, query):
        from route_planner.network import Paths

        return Paths(self.network, self.network.free_time).best(query.route, query.fixed)


@pytest.mark.parametrize("router", ["dynamic", "forecast", "paper", f"{__name__}:Blind"])
def test_nobody_is_sent_onto_a_road_that_a_rerouter_has_closed(tmp_path, router):
    run = loaded(CLOSED_ROAD, tmp_path, "demand.cav_share=1", f"routing.router={router}")
    summary = run_direct(*run)
    routes = [r.attrib["edges"] for r in ET.parse(run[2].outputs / "routes.xml").iter("route")]
    assert len(routes) == 20 and not any("BC" in route.split() for route in routes)
    assert bool(summary["refused_commands"]) == (":" in router)


@pytest.mark.parametrize("router", ["dynamic", "forecast"])
def test_a_truck_is_sent_only_where_trucks_may_go(tmp_path, router):
    sign = """<variableSpeedSign id="s" lanes="A-B_0 A-B_1">
        <step time="0" speed="3"/></variableSpeedSign>"""
    files = ring_in_sumo_files(tmp_path, sign, bar_trucks_from="A-bend")
    run = loaded(*files, f"routing.router={router}", "routing.max_detour=2")
    summary = run_direct(*run)
    assert summary["rerouted_vehicles"] == 3 and not summary["refused_commands"]
    assert all(float(info["routeLength"]) > 2700 for info in trip_infos(run[2]).values())


def test_each_kind_of_closure_is_told_while_it_lasts(tmp_path):
    works = """<rerouter id="w" edges="B-east"><interval begin="0:00:10" end="20">
        <closingLaneReroute id="A-far_0"/><closingReroute id="A-bend" disallow="truck"/>
        <closingReroute id="B-A" allow="truck"/><closingReroute id="B-far" allow="passenger"/>
    </interval></rerouter>"""
    run = loaded(*ring_in_sumo_files(tmp_path, works))
    plant, names, told = Plant(*run), list(run[1].edges), {}
    try:
        for now in (5.0, 15.0, 20.0):
            plant.sim.time, request = now, RouteRequest(now, vehicle_class=["truck"])
            plant.navigation._restrictions.tell(request)
            lanes = zip(request.restricted_edge, request.open_lanes, strict=True)
            told[now] = {names[e]: n for e, n in lanes}, {names[e] for e in request.barred_edge}
    finally:
        plant.close("interrupted")
    assert told[5] == told[20] == ({}, set())
    assert told[15] == ({"A-far": 1, "B-A": 0}, {"A-bend", "B-far"})


def test_a_vehicle_from_a_route_file_is_advised_before_it_departs(tmp_path):
    files, routes = ring_in_sumo_files(tmp_path), tmp_path / "r.rou.xml"
    car = '<vehicle id="car" type="lorry" depart="9"><route edges="west-A A-B"/></vehicle>'
    routes.write_text(routes.read_text().replace("</routes>", f"{car}</routes>"))
    run, early = loaded(*files), {}
    plant = Plant(*run)
    try:
        while not plant.done:
            if request := plant.sense().routing:
                for vehicle, fixed in zip(request.vehicles, request.fixed, strict=True):
                    early.setdefault(vehicle, (vehicle not in plant.traffic.trips, fixed))
            plant.advance(Answers())
    finally:
        plant.close("finished")
    assert early == {"car": (True, 1)} | dict.fromkeys(("f.0", "f.1", "f.2"), (False, 1))


class Once(Router):
    """Asks to hear from every vehicle a second time, 20 s later."""

    heard: list = []  # noqa: RUF012

    def observe(self, request):
        self.now = request.stamp

    def route(self, query):
        self.heard.append((query.vehicle, self.now))

    def next_request(self, query, route):
        return 20.0 if query.departing else None


def test_the_planner_says_when_vehicles_ask(tmp_path):
    changes = f"routing.router={__name__}:Once", "demand.cav_share=1", "demand.duration=30"
    summary = run_direct(*ring_road(tmp_path, *changes))
    times = {v: [t for name, t in Once.heard if name == v] for v, _ in Once.heard}
    assert len(times) == summary["vehicles"] > 3
    assert all(20 <= second - first <= 25 for first, second in times.values())


def test_drivers_refuse_detours_beyond_their_limits_and_the_trips_say_so(tmp_path):
    """The way by the bend is a twentieth longer, which is the mean limit here: 37% take it."""
    changes = "routing.driver=detour-averse", "routing.tolerance=0.05", "demand.duration=240"
    run = ring_road(tmp_path, SLOW, *HUMANS, *changes)
    summary, trips = run_direct(*run), trips_of(run[2])
    assert all(row["advised"] == "True" and row["followed"] == row["rerouted"] for row in trips)
    followed = sum(row["followed"] == "True" for row in trips)
    assert followed / len(trips) == pytest.approx(0.37, abs=0.15)
    assert summary["rerouted_vehicles"] == followed and summary["advised_vehicles"] == len(trips)
    assert summary["declined_advice"] >= len(trips) - followed and not summary["refused_commands"]


class OnlyByTheBend(Driver):
    def listens(self, vehicle):
        return int(vehicle.rpartition(".")[2]) % 2 == 0

    def accepts(self, offer):
        assert offer.first_time <= offer.present_time < offer.advised_time
        return offer.advised == BY_BEND != BY_FAR


def test_a_driver_is_a_plug_in(tmp_path):
    changes = "demand.cav_share=0", f"routing.driver={__name__}:OnlyByTheBend", "demand.duration=40"
    run = ring_road(tmp_path, SLOW, *changes)
    run_direct(*run)
    trips = trips_of(run[2])
    assert len(trips) > 3
    for row in trips:
        even = str(int(row["vehicle"].rpartition(".")[2]) % 2 == 0)
        assert row["advised"] == row["followed"] == row["rerouted"] == even
    with pytest.raises(InputError, match="did you mean 'detour-averse'"):
        prepare_run(load_settings("small", None, ["routing.driver=detour"]), tmp_path / "o", False)
