"""The plant's sensors, audit and results, in real SUMO."""

import json
import os
import subprocess
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

from hier_bringup.direct import Controllers, run_direct
from hier_common.messages.signals import ENDS_HERE, UNKNOWN
from hier_common.paths import sumo_binary
from hier_common.run_folder import RunFolder
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare
from sumo_bridge.measures.trip_figures import trip_figures
from sumo_bridge.measures.tripinfo import trip_row
from sumo_bridge.plant import Plant
from sumo_bridge.traffic import Trip

YARDSTICK = Path(__file__).parents[3] / "shared" / "tools" / "yardstick.py"


def small(folder, preset, *overrides):
    settings = load_settings("small", preset, overrides)
    return settings, prepare(settings, RunFolder(folder)), RunFolder(folder)


def drive(scenario, meddle):
    plant, controllers = Plant(*scenario), Controllers(*scenario[:2])
    try:
        while not plant.done:
            sensed = plant.sense()
            meddle(plant, sensed)
            plant.advance(controllers.answer(sensed))
    finally:
        summary = plant.close("finished").summary
    return json.loads(summary)


@pytest.mark.parametrize(("preset", "count"), [("lookahead", 40), ("actuated", 0)])
def test_zones_are_handed_on_only_if_a_junction_is_to_answer(tmp_path, preset, count):
    scenario = small(tmp_path / "run", preset)
    plant, controllers = Plant(*scenario), Controllers(*scenario[:2])
    early, late = [], []
    try:
        while plant.time < 20:
            sensed = plant.sense(early.append)
            late += sensed.zones
            plant.advance(controllers.answer(sensed))
    finally:
        plant.close("interrupted")
    assert early == late
    assert len(early) == count


def test_a_zone_holds_every_vehicle_within_reach_and_no_route(tmp_path):
    crossed = []

    def check(plant, sensed):
        vehicles = plant.sim.sumo.vehicle
        for zone in sensed.zones:
            junction = plant.sim.roadmap.junctions[zone.junction]
            lanes = {lane.id for lane in junction.lanes}
            truth = {
                vehicle: ahead[0][2]
                for vehicle in vehicles.getIDList()
                if vehicles.getLaneID(vehicle) in lanes
                and (ahead := vehicles.getNextTLS(vehicle))
                and ahead[0][2] <= 200
            }
            assert dict(zip(zone.vehicles, zone.distance, strict=True)) == pytest.approx(truth)
            assert set(zone.movement) <= {UNKNOWN}
            assert ENDS_HERE not in zone.left_movement
            crossed.extend(zone.left_movement)

    summary = drive(small(tmp_path, "fixed"), check)
    assert summary["vehicles"] < len(crossed) < 2 * summary["vehicles"]
    assert 30 < summary["longest_red_wait_s"] < 90


def test_reckless_drivers_are_counted_and_no_cav_is_blamed(tmp_path):
    offenders, ahead = set(), {}

    def meddle(plant, sensed):
        vehicles = plant.sim.sumo.vehicle
        for vehicle in plant.traffic.departed:
            vehicles.setSpeedMode(vehicle, 32)
            vehicles.setSpeed(vehicle, 13)
        for vehicle in vehicles.getIDList():
            signals, before = vehicles.getNextTLS(vehicle), ahead.get(vehicle, ())
            if len(signals) < len(before):
                signal, index, *_ = before[0]
                if plant.sim.sumo.trafficlight.getRedYellowGreenState(signal)[index] == "r":
                    offenders.add((vehicle, signal))
            ahead[vehicle] = signals

    summary = drive(small(tmp_path, "fixed", "demand.rate=500"), meddle)
    assert summary["red_light_violations"] == len(offenders) > 10
    counted = ET.parse(tmp_path / "sumo" / "statistics.xml").find("safety").get("collisions")
    assert summary["collisions"] == int(counted) > 0
    assert summary["cav_collisions"] == 0


def test_an_exit_is_full_once_its_queue_reaches_the_junction(tmp_path):
    full = []

    def block(plant, sensed):
        for lane in plant.sim.roadmap.edges["B-east"].lanes:
            for vehicle in plant.sim.sumo.lane.getLastStepVehicleIDs(lane):
                if plant.sim.sumo.vehicle.getLanePosition(vehicle) > 30:
                    plant.sim.sumo.vehicle.setSpeed(vehicle, 0 if plant.sim.time < 200 else -1)
        for zone in sensed.zones:
            exits = plant.sim.roadmap.junctions[zone.junction].exits
            full.extend((plant.sim.time, exits[number].edges[0]) for number in zone.full_exits)

    drive(small(tmp_path, "lookahead", "demand.cav_share=0", "demand.rate=500"), block)
    assert {edge for _, edge in full} == {"B-east"}
    assert 200 <= max(full)[0] < 230


@pytest.mark.parametrize("preset", ["actuated", "delay-based", "max-pressure", "lookahead"])
def test_adaptive_presets_beat_fixed_time_safely(tmp_path, preset):
    fixed = run_direct(*small(tmp_path / "fixed", "fixed"))
    summary = run_direct(*small(tmp_path / "other", preset))
    assert summary["mean_delay_s"] < fixed["mean_delay_s"]
    faults = ("collisions", "teleports", "red_light_violations", "refused_commands")
    assert [summary[name] for name in faults] == [0, 0, 0, 0]


def test_delay_charges_the_wait_and_the_detour():
    info = {"id": "v", "depart": "12", "departDelay": "2", "arrival": "132", "duration": "120"}
    info |= {"timeLoss": "20", "routeLength": "1000", "waitingCount": "1"}
    row = trip_row(info, Trip("a", "b", True, "passenger", ()), shortest_length=900)
    assert (row.depart_s, row.trip_time_s, row.delay_s) == (10, 122, 20 + 2 + 10)
    late = row._replace(arrival_s=500, trip_time_s=358)
    figures = trip_figures([row, late], horizon=200)
    assert figures["od_mean_within_horizon_min"] == pytest.approx(122 / 60, abs=1e-3)
    assert figures["od_mean_all_trips_min"] == 4


@pytest.mark.skipif(not YARDSTICK.exists(), reason="the independent scorer is not beside the clone")
def test_mean_delay_agrees_with_an_independent_scorer(tmp_path):
    summary = run_direct(*small(tmp_path / "run", "paper-full", "demand.rate=500"))
    path = os.pathsep.join([str(Path(sumo_binary("sumo")).parent), os.environ["PATH"]])
    scored = subprocess.check_output(
        [sys.executable, YARDSTICK, tmp_path / "run"],
        env=os.environ | {"PATH": path, "TMPDIR": str(tmp_path)},
    )
    assert summary["mean_delay_s"] == pytest.approx(
        json.loads(scored.splitlines()[-1])["delay"], abs=0.1
    )
