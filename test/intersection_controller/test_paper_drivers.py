"""The default saturation headway and lost time are those of the simulated drivers."""

import libsumo
import numpy as np
import pytest

from hier_common.run_folder import RunFolder
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare

ROAD = """
nodes: {a: {x: 0, y: 0}, b: {x: 400, y: 0, signal: true}, c: {x: 900, y: 0}, d: {x: 400, y: 300}}
roads: [{from: a, to: b}, {from: b, to: c}, {from: b, to: d}]
"""
SCENARIO = """
network: {file: road.yaml, lanes: 1}
demand: {origins: [a], destinations: [c], rate: 1500, duration: 100}
"""
QUEUE, RED = 14, 160


@pytest.mark.parametrize("step", [0.5, 0.1])
def test_a_standing_queue_leaves_as_the_defaults_say(tmp_path, step):
    (tmp_path / "road.yaml").write_text(ROAD)
    (tmp_path / "queue.yaml").write_text(SCENARIO)
    settings = load_settings(str(tmp_path / "queue.yaml"), None, [f"sim.step={step}"])
    folder = RunFolder(tmp_path / "run")
    (junction,) = prepare(settings, folder).junctions
    signals = len(junction.phases[0].state)
    libsumo.start(["sumo", "-c", str(folder.sumo_config), "--no-warnings", "--no-step-log"])
    try:
        libsumo.trafficlight.setRedYellowGreenState(junction.id, "r" * signals)
        libsumo.simulationStep(RED)
        cars, stop_line = libsumo.vehicle, libsumo.lane.getLength("a-b_0")
        queue = libsumo.lane.getLastStepVehicleIDs("a-b_0")[::-1][:QUEUE]
        assert len(queue) == QUEUE and max(map(cars.getSpeed, queue)) < 0.1
        odometer_at_line = [
            cars.getDistance(c) + stop_line - cars.getLanePosition(c) for c in queue
        ]
        libsumo.trafficlight.setRedYellowGreenState(junction.id, "G" * signals)
        crossings = []
        for car, line in zip(queue, odometer_at_line, strict=True):
            while (past := cars.getDistance(car) - line) < 0:
                libsumo.simulationStep()
            crossings.append(libsumo.simulation.getTime() - RED - past / cars.getSpeed(car))
    finally:
        libsumo.close()
    headway, lost_time = np.polyfit(range(QUEUE), crossings, 1)
    assert headway == pytest.approx(settings.signals.saturation_headway, abs=0.06)
    assert lost_time == pytest.approx(settings.signals.lost_time, abs=0.2)
