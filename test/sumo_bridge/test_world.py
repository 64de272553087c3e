"""The world against SUMO's own answers, and the rule of who may call SUMO."""

import sys
from pathlib import Path

import pytest

import sumo_bridge
from fixtures.cases import CASES
from hier_bringup.direct import Controllers
from hier_common.run_folder import RunFolder
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare
from sumo_bridge.plant import Plant

PACKAGE = Path(sumo_bridge.__file__).parent
READERS = {"world/reader.py", "world/questions.py"}
ACTUATORS = {
    "simulation.py",
    "signals/heads.py",
    "vehicles/drive_by_wire.py",
    "routing/route_setter.py",
    "routing/rerouting_device.py",
    "robots/digital_twins.py",
}


def steps(folder, scenario, *overrides, count=400):
    settings = load_settings(scenario, None, overrides)
    roadmap = prepare(settings, RunFolder(folder))
    plant, controllers = Plant(settings, roadmap, RunFolder(folder)), Controllers(settings, roadmap)
    sampler = plant.traffic_sampler()
    try:
        for _ in range(count):
            yield plant
            answers = controllers.answer(plant.sense())
            sampler.sense()
            plant.advance(answers)
    finally:
        plant.sim.sumo.close()


@pytest.mark.parametrize(
    "run", [("small", "sensors.miss=0.1"), (str(CASES / "junctions/all-red/s.sumocfg"),)]
)
def test_in_the_loop_only_the_readers_and_the_actuators_call_sumo(tmp_path, run):
    callers = set()

    def note(frame, event, function):
        if event == "c_call" and "libsumo" in (function.__module__ or ""):
            while "site-packages" in frame.f_code.co_filename:
                frame = frame.f_back
            callers.add(frame.f_code.co_filename.removeprefix(f"{PACKAGE}/"))

    try:
        for _ in steps(tmp_path, *run, count=150):
            sys.setprofile(note)
    finally:
        sys.setprofile(None)
    assert READERS <= callers - {__file__} <= READERS | ACTUATORS


def test_no_other_part_of_the_loop_names_sumo():
    around_the_loop = {"plant.py", "measures/tripinfo.py", "measures/discards.py"}
    around_the_loop |= {"signals/saved_greens.py"}
    naming = {
        str(path.relative_to(PACKAGE))
        for path in PACKAGE.rglob("*.py")
        if "sim.sumo" in path.read_text() or "import libsumo" in path.read_text()
    }
    assert naming <= READERS | ACTUATORS | around_the_loop


@pytest.mark.parametrize(
    "run",
    [
        ("grid:2x2", "network.block=1000", "demand.rate=200"),
        ("grid:3x3", "network.block=50", "demand.rate=40"),
    ],
)
def test_the_world_holds_what_sumo_does_near_every_node(tmp_path, run):
    crossed = left_out = 0
    for plant in steps(tmp_path, *run):
        world, get = plant.sim.world, plant.sim.sumo.vehicle
        crossed += len(world.crossed)
        for name in get.getIDList():
            vehicle, lane = world.vehicles[name], world.lanes[get.getLaneID(name)]
            if vehicle.lane is None:
                left_out += 1
                assert 200 < get.getLanePosition(name) < lane.length - 200
                continue
            assert (vehicle.lane, vehicle.speed) == (lane, get.getSpeed(name))
            assert vehicle.odometer == pytest.approx(get.getDistance(name))
            assert (
                vehicle.route[vehicle.route_index :]
                == get.getRoute(name)[get.getRouteIndex(name) :]
            )
            there = [
                v
                for v in plant.sim.sumo.lane.getLastStepVehicleIDs(lane.id)
                if world.vehicles[v].lane
            ]
            assert [v.name for v in lane.vehicles] == there
            assert not lane.link or vehicle in lane.link.inside
            for link in vehicle.inside:
                assert 0 <= vehicle.odometer - link.inside[vehicle] < link.length + vehicle.length
    assert crossed > 20
    assert bool(left_out) == ("network.block=1000" in run)
