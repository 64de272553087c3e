"""Occupants, bus lines, priority and accessibility, in real SUMO."""

import xml.etree.ElementTree as ET

import pytest

from fixtures.cases import CASES, run_case
from fixtures.ring_road import ring_road
from hier_analysis import open_run
from hier_bringup.direct import run_direct
from hier_common.errors import InputError
from hier_common.messages.signals import NO_STOP, NO_TIME, UNKNOWN, ZoneObservation
from hier_common.settings import Settings
from intersection_controller.estimation.priority import claims

DWELL = CASES / "junctions" / "bus-dwell" / "s.yaml"
LINE = "{name: 'No. 7', stops: [west-A@100, A-bend, B-east@-50], headway: 60, load: 30}"


@pytest.fixture(scope="module")
def dwell(tmp_path_factory):
    return run_case(tmp_path_factory.mktemp("dwell"), DWELL, "signals.bus_weight=30")


@pytest.fixture(scope="module")
def with_line(tmp_path_factory):
    changes = f"bus_lines=[{LINE}]", "people.carpool_share=0.5", "demand.duration=180"
    reach = "people.reach=360", "people.origins=[west, A]", "people.destinations=[A, B, east]"
    run = ring_road(tmp_path_factory.mktemp("line"), *changes, *reach)
    return run_direct(*run), open_run(run[2].root), run[2]


def test_the_cross_street_is_served_while_a_bus_dwells(dwell):
    delays = {name: each["mean_delay_s"] for name, each in dwell.summary["by_class"].items()}
    assert delays["passenger"] < 10 and delays["bus"] < 6
    assert dwell.summary["bus_calls"] == 12 and dwell.summary["bus_punctuality"] is None


def test_signals_that_count_people_cut_the_delay_per_person(tmp_path):
    runs = [
        run_case(tmp_path / goal, DWELL, f"signals.objective={goal}").summary
        for goal in ("vehicles", "people")
    ]
    assert runs[1]["mean_person_delay_s"] < 0.85 * runs[0]["mean_person_delay_s"]
    assert runs[0]["people"] == runs[0]["by_class"]["passenger"]["trips"] + 12 * 40


@pytest.mark.parametrize(
    ("objective", "lateness", "weight"),
    [
        ("vehicles", 0, 1),
        ("people", 0, 11),
        ("people", 60, 21),
        ("people", -30, 6),
        ("people", -99, 1),
    ],
)
def test_priority_grows_with_load_and_lateness(dwell, objective, lateness, weight):
    zone = ZoneObservation(
        0.0, 0, "", ["a", "b"], [0, 0], [20.0, 52.0], [9.0, 9.0], [UNKNOWN] * 2, [NO_TIME] * 2,
        [], [], [], [], [],
    )  # fmt: skip
    zone.priority_lane, zone.priority_distance, zone.priority_occupants = [0], [50.0], [11.0]
    zone.priority_stop, zone.priority_dwell, zone.priority_lateness = [NO_STOP], [0.0], [lateness]
    found = claims(zone, dwell.junction, Settings(signals={"objective": objective}).signals)
    assert found == {1: (weight, 0.0)}


def test_a_line_runs_to_its_timetable(with_line):
    summary, run, folder = with_line
    stops, buses = run.stops(), run.trips().query("line == 'No. 7'")
    assert list(buses.depart_s.sort_values()) == [0, 60, 120] and set(buses.occupants) == {30}
    assert list(stops.edge.unique()) == ["west-A", "A-bend", "B-east"] and len(stops) == 9
    assert list(stops.departure_s - stops.arrival_s) == pytest.approx([20] * 9, abs=1.5)
    written = ET.parse(folder.sumo / "bus-lines.rou.xml").iter("stop")
    due = sum(float(stop.attrib["arrival"]) for stop in written)
    assert summary["bus_mean_lateness_s"] == pytest.approx(
        (stops.arrival_s.sum() - due) / 9, abs=0.1
    )
    assert abs(stops.lateness_s).max() < 15 and summary["bus_punctuality"] == 1
    assert summary["bus_lines"][0]["line"] == "No. 7"


def test_delay_per_person_weighs_each_trip_by_its_occupants(with_line):
    summary, run, _ = with_line
    trips = run.trips()
    assert set(trips.occupants) == {1, 3, 30} and summary["people"] == trips.occupants.sum()
    total = (trips.occupants * trips.delay_s).sum()
    assert summary["mean_person_delay_s"] == pytest.approx(total / summary["people"], abs=0.01)


def test_accessibility_by_each_mode(with_line):
    """In 360 s one walks 468 m. From west, the bus stops 100 m away, and again 50 m before east."""
    summary, run, _ = with_line
    reached = run.accessibility().set_index(["origin", "mode"]).reached
    assert reached["west", "car"] == "A B east" and reached["A", "car"] == "B east"
    assert reached["west", "walk"] == "" and reached["A", "bus"] == "east"
    assert reached["west", "bus"] == "east A"  # A by walking back from the second stop
    assert [summary[f"reach_{by}"] for by in ("by_car", "by_bus", "on_foot")] == [2.5, 1.5, 0]


def test_a_slow_road_makes_buses_late(tmp_path):
    slow = "incidents=[{edge: A-bend, begin: 0, end: 900, speed: 4}]"
    summary = run_direct(*ring_road(tmp_path, f"bus_lines=[{LINE}]", slow, "people.late=45"))
    assert summary["bus_punctuality"] == pytest.approx(2 / 3, abs=0.01)
    assert summary["bus_max_lateness_s"] > 45


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("bus_lines=[{name: x, stops: [west-A, A-BB], headway: 60}]", "did you mean 'A-B'"),
        ("bus_lines=[{name: x, stops: [west-A, A-B@far], headway: 60}]", "give metres after"),
        ("bus_lines=[{name: x, stops: [west-A, A-B@9000], headway: 60}]", "m long"),
        ("bus_lines=[{name: x, stops: [west-A, A-B@nan], headway: 60}]", "m long"),
        ("bus_lines=[{name: x, stops: [B-east, A-B], headway: 60}]", "cannot get from"),
        ("bus_lines=[{name: x, stops: [west-A, A-B], headway: 60, begin: 500}]", "no bus runs"),
        (f"bus_lines=[{LINE}, {LINE}]", "another line has that name"),
        ("people.origins=[wets]", "did you mean 'west'"),
    ],
)
def test_bad_input_is_named(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        ring_road(tmp_path, change)
