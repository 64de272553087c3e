"""The plant's side of routing, in real SUMO."""

import csv
from dataclasses import asdict, replace
from statistics import fmean
from types import SimpleNamespace

import pytest

from fixtures import city
from fixtures.prepared import plain_trips
from fixtures.ring_road import BY_BEND, BY_FAR, DIRECT, ring_road, trip_infos
from hier_bringup.direct import run_direct
from hier_common.messages.routing import RouteAdvice, routes_in
from hier_common.messages.step import Answers
from hier_common.run_folder import RunFolder
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare
from route_planner.agent import RouteAgent
from sumo_bridge.plant import Plant

CRASH = (
    "incidents=[{edge: A-B, begin: 0, end: 900, lanes: [0]}]",
    "demand.rate=2200",
    "demand.duration=300",
)
SLOW = "incidents=[{edge: A-B, begin: 0, end: 900, speed: 4}]"


def drive(run, planner):
    """Run with `planner(request, plant)` giving the advice. Returns the plant and every trip."""
    plant, trips = Plant(*run), {}
    try:
        while not plant.done:
            request = plant.sense().routing
            plant.advance(Answers(advice=planner(request, plant)))
            lengths = plant.navigation.shortest_lengths
            for vehicle, trip in plant.traffic.trips.items():
                trips[vehicle] = SimpleNamespace(
                    **asdict(trip), shortest_length=lengths.get(vehicle, 0)
                )
    finally:
        plant.close("finished")
    return plant, trips


def advise(roadmap, request, vehicle, route):
    numbers = [list(roadmap.edges).index(e) if isinstance(e, str) else e for e in route]
    return RouteAdvice(request.stamp, [vehicle], [len(numbers)], numbers)


def everyone_to(roadmap, route):
    def planner(request, _):
        asking = zip(request.vehicles, request.departing, strict=True) if request else ()
        return [advise(roadmap, request, vehicle, route) for vehicle, first in asking if first]

    return planner


def cavs_of(folder):
    with folder.trips.open() as file:
        return {row["vehicle"] for row in csv.DictReader(file) if row["cav"] == "True"}


def test_routing_relieves_a_crash(tmp_path):
    off = run_direct(*ring_road(tmp_path / "off", *CRASH, "routing.router=shortest"))
    on = run_direct(*ring_road(tmp_path / "on", *CRASH))
    assert on["mean_delay_s"] < 0.8 * off["mean_delay_s"]
    assert on["finished_trips"] == on["vehicles"] == off["vehicles"]
    assert not on["teleports"] and not on.get("refused_commands")
    assert 0 < on["longest_detour"] <= 0.3
    assert off["rerouted_vehicles"] == 0


@pytest.mark.parametrize("origin", ["west", "A"])
def test_a_detour_is_charged_against_what_sumo_reports_for_the_first_route(tmp_path, origin):
    run = ring_road(tmp_path, f"demand.origins=[{origin}]", "demand.destinations=[B]")
    route = BY_FAR[origin == "A" : -1]  # another last edge, and from A another first one
    _, trips = drive(run, everyone_to(run[1], route))
    plain, ours = plain_trips(run[2]), trip_infos(run[2])
    assert {trip.cav for trip in trips.values()} == {True, False}
    for vehicle, trip in trips.items():
        if trip.cav:
            assert ours[vehicle]["arrivalLane"].startswith("far-B")
            assert ours[vehicle]["departLane"].startswith(route[0])
            assert trip.shortest_length == pytest.approx(
                float(plain[vehicle]["routeLength"]), abs=1
            )
        else:
            assert trip.shortest_length == 0


def test_with_no_advice_all_keep_their_routes_and_a_new_planner_takes_over(tmp_path):
    run = ring_road(tmp_path, SLOW, "demand.cav_share=1", "demand.duration=240")
    agent = RouteAgent(run[1], run[0])
    _, trips = drive(run, lambda r, _: [agent.step(r)] if r and r.stamp > 120 else [])
    departures = {v: float(info["depart"]) for v, info in trip_infos(run[2]).items()}
    assert {bool(trips[v].shortest_length) for v, t in departures.items() if t < 80} == {False}
    assert {bool(trips[v].shortest_length) for v, t in departures.items() if t > 125} == {True}


@pytest.mark.parametrize(
    "route",
    [(), (9999,), (-1,), ("west-A", "B-east"), ("west-A", "A-B"), ("A-B", "B-east")],
    ids=["empty", "no such edge", "negative", "broken", "wrong destination", "wrong origin"],
)
def test_invalid_advice_is_refused_and_counted(tmp_path, route):
    run = ring_road(tmp_path, "demand.duration=20", "demand.cav_share=1")
    plant, trips = drive(run, everyone_to(run[1], route))
    assert plant.counts["refused_commands"] == len(trips) > 0
    assert all(trip.route == DIRECT and not trip.shortest_length for trip in trips.values())


def test_repeated_unasked_and_malformed_advice_is_refused(tmp_path):
    run = ring_road(tmp_path, "demand.duration=20", "demand.cav_share=1")
    valid = everyone_to(run[1], BY_BEND)

    def planner(request, plant):
        advice = valid(request, plant)
        strays = [advise(run[1], request, "nobody", BY_BEND) for _ in advice]
        ragged = [RouteAdvice(request.stamp, each.vehicles, [7], [0]) for each in advice]
        return ragged + advice + advice + strays

    plant, trips = drive(run, planner)
    assert plant.counts["refused_commands"] == 3 * len(trips) > 0
    assert all(trip.route == BY_BEND for trip in trips.values())


def test_advice_on_the_way_is_followed_only_before_the_zone(tmp_path):
    run = ring_road(tmp_path, "demand.duration=60", "demand.cav_share=1", "routing.period=5")
    first, held, late = list(run[1].edges).index("west-A"), {}, set()

    def planner(request, plant):
        if request:
            for vehicle, route, departing in zip(
                request.vehicles, routes_in(request), request.departing, strict=True
            ):
                if route[0] == first and not departing and vehicle not in plant.detectors.in_zone:
                    held[vehicle] = advise(run[1], request, vehicle, BY_BEND)
                    late.update([vehicle] if int(vehicle.rpartition(".")[2]) % 2 else [])
        ready = [v for v in held if v not in late or v in plant.detectors.in_zone]
        return [held.pop(vehicle) for vehicle in ready]

    _, trips = drive(run, planner)
    assert late and len(late) < len(trips)
    assert {v for v, trip in trips.items() if not trip.shortest_length} == late


def test_measured_times_are_those_driven(tmp_path):
    run, times, counts = ring_road(tmp_path), [], []

    def planner(request, plant):
        if request:
            times.extend(request.passed_time)
            if request.accumulation:
                counts.append((sum(request.accumulation), plant.traffic.running))
        return []

    drive(run, planner)
    durations = [float(info["duration"]) for info in trip_infos(run[2]).values()]
    assert all(counted == running for counted, running in counts) and counts
    assert len(times) > 2.9 * len(durations)
    assert 3 * fmean(times) == pytest.approx(fmean(durations), abs=2)


def test_a_share_of_human_drivers_follows_advice(tmp_path):
    shares = []
    for compliance in (0, 0.5, 1):
        changes = "demand.cav_share=0", f"routing.compliance={compliance}"
        summary = run_direct(*ring_road(tmp_path / str(compliance), SLOW, *changes))
        shares.append(summary["rerouted_vehicles"] / summary["vehicles"])
    assert shares == [0, pytest.approx(0.5, abs=0.25), 1]


@pytest.mark.parametrize("router", ["shortest", "device"])
def test_the_baselines_make_no_requests(tmp_path, router):
    def planner(request, _):
        assert request is None
        return []

    plant, _ = drive(ring_road(tmp_path, f"routing.router={router}", "demand.duration=20"), planner)
    assert plant.traffic.arrivals > 0


def test_sumos_device_has_our_vehicles_and_our_freedom(tmp_path):
    ends = "demand.origins=[A]", "demand.destinations=[B]", "demand.duration=240"
    run = ring_road(tmp_path, "routing.router=device", SLOW, *ends)
    _, trips = drive(run, lambda *_: [])
    infos, cavs = trip_infos(run[2]), cavs_of(run[2])
    assert {v for v, info in infos.items() if "routing" in info["devices"]} == cavs
    late = [v for v in cavs if float(infos[v]["depart"]) > 60]
    assert late and all(infos[v]["departLane"].startswith("A-bend") for v in late)
    assert all(infos[v]["arrivalLane"].startswith("bend-B") for v in late)
    direct = run[1].edges["A-B"].length
    assert all(trips[v].shortest_length == pytest.approx(direct, abs=6) for v in late)


@pytest.mark.parametrize("router", ["shortest", "device", "dynamic", "paper"])
def test_a_closed_road_is_avoided_and_the_way_round_is_charged(tmp_path, router):
    closures = ",".join(
        f"{{edge: {edge}, begin: 0, end: 900, closed: true}}" for edge in ("A-B", "A-bend")
    )
    run = ring_road(tmp_path, f"routing.router={router}", f"incidents=[{closures}]")
    summary = run_direct(*run)
    assert all(float(info["routeLength"]) > 2700 for info in trip_infos(run[2]).values())
    assert summary["mean_delay_s"] > 1100 / 13.89
    assert not summary["teleports"] and not summary.get("refused_commands")


def test_buses_vias_and_trains_keep_their_routes(tmp_path):
    changes = ["signals.controller=actuated", "cav.planner=none", "demand.cav_types=[car, bus]"]
    settings = load_settings(str(city.build(tmp_path / "city")), None, changes)
    folder, asked = RunFolder(tmp_path / "run"), set()

    def planner(request, _):
        if request:
            asked.update(vehicle.partition(".")[0] for vehicle in request.vehicles)
            assert all(request.fixed)
        return []

    drive((settings, prepare(settings, folder), folder), planner)
    assert {"through", "back", "across"} <= asked
    assert not {"bus", "side", "train", "left"} & asked


def test_glosa_is_fitted_to_the_cavs_alone(tmp_path):
    changes = ["signals.controller=actuated", "cav.planner=glosa"]
    settings = load_settings(str(city.build(tmp_path / "city")), None, changes)
    folder = RunFolder(tmp_path / "run")
    run_direct(settings, prepare(settings, folder), folder)
    fitted = {v for v, info in trip_infos(folder).items() if "glosa" in info["devices"]}
    assert fitted == cavs_of(folder) != set()


@pytest.mark.parametrize("router", ["device", "dynamic"])
def test_a_road_is_used_again_once_it_opens(tmp_path, router):
    closure = "incidents=[{edge: A-B, begin: 0, end: 100, closed: true}]"
    changes = f"routing.router={router}", "demand.cav_share=1", "demand.rate=300"
    run = ring_road(tmp_path, closure, *changes, "demand.duration=240")
    agent = RouteAgent(run[1], run[0])
    _, trips = drive(run, lambda r, _: [agent.step(r)] if r else [])
    departures = {v: float(info["depart"]) for v, info in trip_infos(run[2]).items()}
    assert {bool(trips[v].shortest_length) for v, t in departures.items() if t < 50} == {True}
    assert {bool(trips[v].shortest_length) for v, t in departures.items() if t > 110} == {False}


@pytest.mark.parametrize("node_trips", [False, True])
def test_sumos_device_reroutes_on_the_way(tmp_path, node_trips):
    """The last vehicle has set out before A-B slows, and takes two minutes to reach the fork."""
    limits = (
        "{edge: west-A, begin: 0, end: 300, speed: 4},{edge: A-B, begin: 25, end: 300, speed: 1}"
    )
    changes = "routing.router=device", "demand.cav_share=1", "demand.duration=20"
    settings, roadmap, folder = ring_road(tmp_path, f"incidents=[{limits}]", *changes)
    summary = run_direct(settings, replace(roadmap, node_trips=node_trips), folder)
    assert summary["route_changes"] == summary["rerouted_vehicles"] == summary["vehicles"] > 0
