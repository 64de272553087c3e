"""The sensor model against SUMO's truth, and junctions that work from what it reports."""

import xml.etree.ElementTree as ET
from collections import Counter
from dataclasses import replace
from statistics import fmean, pstdev

import pytest

from fixtures.cases import CASES, run_case
from fixtures.prepared import prepared
from hier_bringup.direct import Controllers
from hier_common.errors import InputError
from hier_common.messages.checks import Checks
from hier_common.messages.signals import UNKNOWN
from hier_common.messages.zone_rows import bodies
from hier_scenario.load import load_settings
from intersection_controller.estimation.estimator import Estimator
from sumo_bridge.plant import Plant

CASE = CASES / "junctions/all-red/s.sumocfg"
CAMERA = "sensors.range=80", "sensors.miss=0.05", "sensors.noise=1"
LOOPS = ("sensors.kind=loops",)
STUBBORN = "signals.controller=fixtures.erratic:Stubborn"


def watch(out, *overrides, seconds=300, config=CASE, as_told=False):
    """For each decision: where every vehicle in the zone is, the report, and its estimate."""
    overrides = ("demand.cav_share=0", f"sim.end={seconds}", *overrides)
    folder, roadmap = prepared(out / "run", config, *overrides)
    settings, checks = load_settings(str(config), None, overrides), Checks(roadmap)
    plant, controllers = Plant(settings, roadmap, folder), Controllers(settings, roadmap)
    estimator, vehicles, log = (
        Estimator(roadmap.junctions[0], settings, 0.0),
        plant.sim.sumo.vehicle,
        [],
    )
    sensors = plant._sensors._junctions[0]
    try:
        while not plant.done:
            sensed = plant.sense()
            for zone in sensed.zones:
                checks.check(zone)
                truth = {
                    v: (vehicles.getNextTLS(v)[0][2], vehicles.getSpeed(v))
                    for v in plant.detectors.in_zone
                }
                true_names = {
                    told: name for name, told in sensors.names.items() if name[:5] != "ghost"
                }
                zone = (
                    zone
                    if as_told
                    else replace(zone, vehicles=[true_names.get(v, v) for v in zone.vehicles])
                )
                log.append((truth, zone, estimator.estimate(zone)))
            plant.advance(controllers.answer(sensed))
    finally:
        plant.close("finished")
    return roadmap.junctions[0], log


def test_tracks_have_their_range_misses_and_noise_and_the_filter_lessens_it(tmp_path):
    _, log = watch(tmp_path, "sensors.range=80", "sensors.miss=0.2", "sensors.noise=1")
    fates, raw, filtered = {}, [], []
    for truth, zone, estimate in log:
        seen, believed = bodies(zone), bodies(estimate)
        assert all(truth[vehicle][0] <= 80 for vehicle in seen)
        for vehicle, (distance, _) in truth.items():
            if distance <= 80:
                assert fates.setdefault(vehicle, vehicle in seen) == (vehicle in seen)
            if vehicle in seen and distance > 4:
                raw.append(seen[vehicle].distance - distance)
                filtered.append(believed[vehicle].distance - distance)
    assert fmean(fates.values()) == pytest.approx(0.8, abs=0.08)
    assert (fmean(raw), pstdev(raw)) == pytest.approx((0, 1), abs=0.07)
    assert pstdev(filtered) < 0.9 * pstdev(raw)


def test_a_camera_knows_no_name_no_exact_length_and_no_turn_before_it_shows(tmp_path):
    junction, log = watch(
        tmp_path, "sensors.range=80", "demand.cav_share=0.3", seconds=120, as_told=True
    )
    named, lengths, turns = set(), set(), {True: set(), False: set()}
    for _, zone, _ in log:
        for name, body in bodies(zone).items():
            assert name.startswith("track ") == (body.movement == UNKNOWN)
            named.add(name.startswith("track "))
            lengths.add(body.length)
        for movement, rear in zip(zone.inside_movement, zone.inside_distance, strict=True):
            turns[rear < -3].add(junction.movements[movement].direction)
    assert named == {True, False} and len(lengths) > 8
    assert "r" in turns[False] - turns[True]  # it shares its lane with those who go straight on


def test_late_tracks_are_old_truths_and_ghosts_are_mostly_dropped(tmp_path):
    _, log = watch(tmp_path, "sensors.latency=2", "sensors.false_calls=100", seconds=200)
    ghosts, believed = set(), set()
    for (truth, _, _), (_, zone, estimate) in zip(log, log[2:], strict=False):
        real = {name: body.distance for name, body in bodies(zone).items() if name in truth}
        assert real == pytest.approx({name: place[0] for name, place in truth.items()})
        ghosts |= set(zone.vehicles) - set(truth)
        believed |= set(estimate.vehicles) - set(truth)
    assert len(ghosts) == pytest.approx(8 * 100 * 200 / 3600, rel=0.35)
    assert len(believed) < 0.4 * len(ghosts)


def test_loops_count_as_sumos_own_do_and_the_estimate_follows_the_queues(tmp_path):
    junction = prepared(tmp_path / "layout", CASE, *LOOPS)[1].junctions[0]
    detectors = ET.Element("additional")
    for number, loop in enumerate(junction.loops):
        lane = junction.lanes[loop.lane]
        place = {"lane": lane.id, "pos": f"{lane.length - loop.distance - 0.1:.2f}"}
        ET.SubElement(detectors, "inductionLoop", place, id=str(number), file="e1.xml")
    ET.ElementTree(detectors).write(tmp_path / "loops.add.xml")
    config = CASE.read_text().replace('value="', f'value="{CASE.parent}/')
    extra = '<additional-files value="loops.add.xml"/></configuration>'
    (tmp_path / "s.sumocfg").write_text(config.replace("</configuration>", extra))
    _, log = watch(tmp_path, *LOOPS, config=tmp_path / "s.sumocfg")

    assert not any(zone.vehicles or zone.left_lane or zone.inside_vehicles for _, zone, _ in log)
    pulses = Counter(loop for _, zone, _ in log for loop in zone.loop_pulses)
    intervals = ET.parse(next((tmp_path / "run").rglob("e1.xml"))).iter("interval")
    counted = {int(each.get("id")): int(each.get("nVehContrib")) for each in intervals}
    assert len(counted) == 24 and sum(counted.values()) > 350
    assert {loop: pulses[loop] for loop in counted} == pytest.approx(counted, abs=2)
    near = [
        (sum(place[0] < 80 for place in truth.values()), sum(d < 80 for d in estimate.distance))
        for truth, _, estimate in log
    ]
    assert fmean(abs(true - guess) for true, guess in near) < 0.3 * fmean(n for n, _ in near)


@pytest.mark.parametrize("sensors", ["sensors.kind=connected", "sensors.range=30"])
def test_an_announcement_locates_a_cav_that_no_sensor_sees(tmp_path, sensors):
    _, log = watch(tmp_path, sensors, "demand.cav_share=0.5", seconds=80)
    heard = [
        (bodies(estimate)[zone.vehicles[number]].distance, truth[zone.vehicles[number]][0])
        for truth, zone, estimate in log
        for number in zone.by_radio
    ]
    assert max(true for _, true in heard) > 150
    assert max(abs(guess - true) for guess, true in heard) < 2
    if "connected" in sensors:
        assert all(len(zone.by_radio) == len(zone.vehicles) for _, zone, _ in log)


@pytest.mark.parametrize(
    ("overrides", "fault"),
    [
        (("sensors.dead=[EC]",), "dead"),
        ((*LOOPS, "sensors.dead=[EC]"), "dead"),
        ((*LOOPS, "sensors.dead=[EC]", "sensors.fail_after=150"), "dead"),
        ((*LOOPS, "sensors.stuck=[EC_0]"), "stuck"),
        (("sensors.blind=[EC]", "sensors.fail_after=100"), "blind"),
    ],
)
def test_a_failed_sensor_is_noticed_and_its_approach_is_served(tmp_path, overrides, fault):
    summary = run_case(tmp_path, "all-red", *overrides, "sim.end=600").summary
    assert [(each["edge"], each["fault"]) for each in summary["sensor_faults"]] == [("EC", fault)]
    assert (summary["teleports"], summary["signal_rule_breaches"]) == (0, 0)
    assert summary["mean_delay_s"] < 30


@pytest.mark.parametrize(
    "sensors", ["sensors.miss=1", "sensors.kind=connected", "sensors.dead=[NC, SC]"]
)
def test_the_limit_on_waiting_protects_those_whom_nobody_sees(tmp_path, sensors):
    summary = run_case(tmp_path, "lone-side-car", sensors, STUBBORN).summary
    assert (summary["teleports"], summary["signal_rule_breaches"]) == (0, 0)
    assert 0 < summary["longest_red_wait_s"] < 100


@pytest.mark.parametrize("controller", ["max-pressure", "paper"])
@pytest.mark.parametrize("sensors", [CAMERA, LOOPS])
def test_other_controllers_run_unchanged(tmp_path, controller, sensors):
    run = run_case(tmp_path, "all-red", *sensors, f"signals.controller={controller}", "sim.end=200")
    assert run.summary["mean_delay_s"] < 30
    assert "sensor_faults" not in run.summary


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        (["sensors.dead=[CE]"], "'CE' is no edge in the zone"),
        (["sensors.stuck=[EC]"], "set sensors.kind=loops"),
        ([*LOOPS, "sensors.stuck=[EC_7]"], "no loop on 'EC_7'"),
        (["sensors.range=500"], "beyond network.zone"),
    ],
)
def test_sensors_that_do_not_exist_are_refused(tmp_path, overrides, words):
    with pytest.raises(InputError, match=words):
        prepared(tmp_path / "run", CASE, *overrides)
