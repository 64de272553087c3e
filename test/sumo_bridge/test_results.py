"""Everybody is measured, as SUMO's own files have it, and the summary's keys are all listed."""

import json
import runpy
import shutil
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from hier_bringup.running import run
from hier_common.errors import RunError
from hier_common.summary_keys import GROUP_FIGURES, SUMMARY_KEYS, metric_names, single_figures
from hier_scenario.load import load_settings

ROOT = Path(__file__).parents[2]
ALL_MODES = ROOT / "test/cases/junctions/all-modes"


def all_modes(out, preset, *overrides, case=ALL_MODES):
    summary = run(load_settings(str(case / "s.sumocfg"), preset, overrides), out)
    return summary, ET.parse(out / "sumo/tripinfo.xml").getroot()


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    out = tmp_path_factory.mktemp("modes") / "run"
    return out, *all_modes(out, "actuated", "sim.emissions=true")


def test_each_class_agrees_with_sumos_tripinfo(whole):
    _, summary, sumo = whole
    delays = {"pedestrian": [float(walk.get("timeLoss")) for walk in sumo.iter("walk")]}
    for trip in sumo.iter("tripinfo"):
        name = {"car": "passenger", "bus": "bus", "bike": "bicycle"}[trip.get("id").split(".")[0]]
        delays.setdefault(name, []).append(
            float(trip.get("timeLoss")) + float(trip.get("departDelay"))
        )
    assert set(summary["by_class"]) == set(delays)
    for name, values in delays.items():
        figures = summary["by_class"][name]
        ours = [figures[key] for key in ("trips", "mean_delay_s", "p95_delay_s", "max_delay_s")]
        theirs = [len(values), np.mean(values), np.percentile(values, 95), max(values)]
        assert ours == pytest.approx(theirs, abs=0.001)
    assert summary["pedestrians"] == 10


def test_fuel_is_sumos_and_changes_no_trip(whole, tmp_path):
    out, summary, sumo = whole
    for key, name in (("fuel_kg", "fuel_abs"), ("co2_kg", "CO2_abs")):
        total = sum(float(emitted.get(name)) for emitted in sumo.iter("emissions")) / 1e6
        assert summary[key] == pytest.approx(total, abs=1e-3) and total > 1
    assert summary["by_class"]["bicycle"]["fuel_kg"] == 0
    plain, _ = all_modes(tmp_path, "actuated")
    tables = (pd.read_csv(folder / "trips.csv") for folder in (out, tmp_path))
    with_fuel, without = (table.drop(columns=["fuel_g", "co2_g"]) for table in tables)
    assert plain["fuel_kg"] is None and with_fuel.equals(without)


def test_a_warm_up_leaves_out_who_departed_in_it(whole, tmp_path):
    summary, _ = all_modes(tmp_path, "actuated", "sim.warmup=45")
    trips = pd.read_csv(whole[0] / "trips.csv")
    later = trips[trips.depart_s >= 45]
    assert (summary["vehicles"], summary["pedestrians"]) == (len(later), 5)
    assert summary["warmup_trips"] == len(trips) - len(later) + 5
    assert summary["mean_delay_s"] == pytest.approx(later.delay_s.mean(), abs=0.001)
    assert pd.read_csv(tmp_path / "trips.csv").warmup.equals(trips.depart_s < 45)


def test_a_pedestrian_who_still_waits_at_the_end_has_that_delay(tmp_path):
    summary, sumo = all_modes(tmp_path, "fixed", "sim.end=75")
    waiting = [walk for walk in sumo.iter("walk") if float(walk.get("arrival")) < 0]
    longest = max(float(walk.get("waitingTime")) for walk in waiting)
    assert summary["by_class"]["pedestrian"]["max_delay_s"] == longest > 20
    assert summary["by_class"]["pedestrian"]["trips"] == 8


def test_cavs_that_never_got_in_are_still_cavs(tmp_path):
    words = ["demand.rate=9000", "demand.duration=20", "sim.drain=0", "demand.cav_share=1"]
    summary = run(load_settings("small", "actuated", words), tmp_path)
    assert pd.read_csv(tmp_path / "trips.csv").depart_s.isna().sum() > 20
    assert list(summary["by_driver"]) == ["cav"] and list(summary["by_class"]) == ["passenger"]


def test_cavs_are_compared_with_the_drivers_of_cars_alone(tmp_path):
    summary, _ = all_modes(tmp_path, "actuated", "demand.cav_share=0.5")
    cav, human = (summary["by_driver"][name]["trips"] for name in ("cav", "human"))
    assert 0 < cav == summary["cavs"] == summary["by_class"]["passenger"]["trips"] - human


def test_a_teleport_has_the_time_and_place_of_sumos_log(tmp_path):
    case = shutil.copytree(ALL_MODES, tmp_path / "case")
    config = (case / "s.sumocfg").read_text()
    (case / "s.sumocfg").write_text(config.replace("</c", '<time-to-teleport value="12"/></c'))
    summary, _ = all_modes(tmp_path / "run", "fixed", case=case)
    log = (tmp_path / "run/sumo/warnings.log").read_text().splitlines()
    events = [event for event in summary["events"] if event["kind"] == "teleport"]
    assert len(events) == summary["teleports"] > 1
    for event, line in zip(events, [x for x in log if "Teleporting" in x], strict=True):
        assert f"'{event['vehicles'][0]}'" in line
        assert f"lane='{event['lane']}', time={event['time_s']:.2f}" in line
        assert abs(event["x_m"] - 200) + abs(event["y_m"] - 200) < 50


def test_collisions_and_emergency_stops_have_the_times_and_places_of_sumos_log(tmp_path):
    """Some drive through red and ignore everybody; the brakes of others are too weak."""
    case = shutil.copytree(ALL_MODES, tmp_path / "case")
    (case / "r.rou.xml").write_text("""<routes>
        <vType id="reckless" jmDriveAfterRedTime="99" jmIgnoreFoeProb="1" jmIgnoreFoeSpeed="99"
            jmIgnoreJunctionFoeProb="1"/>
        <vType id="weak" decel="0.7" emergencyDecel="0.7"/>
        <flow id="a" type="reckless" from="left0A0" to="A0right0" end="90" period="2.5"/>
        <flow id="b" type="reckless" from="top0A0" to="A0bottom0" end="90" period="2.9"/>
        <flow id="c" type="weak" from="bottom0A0" to="A0top0" end="40" period="4"/>
    </routes>""")
    summary, _ = all_modes(tmp_path / "run", "fixed", "sim.end=100", case=case)
    log = (tmp_path / "run/sumo/warnings.log").read_text().splitlines()
    for kind, words in (("collision", "collision with"), ("emergency_stop", "emergency stop")):
        events = [event for event in summary["events"] if event["kind"] == kind]
        assert len(events) == summary[f"{kind}s"] > 0
        for event in events:
            told = [words, f"time={event['time_s']:.2f}", *(f"'{v}'" for v in event["vehicles"])]
            assert any(all(part in line for part in told) for line in log)
            assert abs(event["x_m"] - 200) + abs(event["y_m"] - 200) < 30


def test_the_edges_volumes_are_the_routes(whole):
    volumes = pd.read_csv(whole[0] / "edges.csv").groupby("edge").volume.sum()
    assert (volumes["left0A0"], volumes["A0right0"], volumes["A0top0"]) == (30, 30, 4)


def test_a_full_disk_leaves_no_empty_summary(tmp_path, monkeypatch):
    from sumo_bridge import plant

    write = plant.write_results

    def on_a_full_disk(*arguments):
        (tmp_path / "summary.json.part").symlink_to("/dev/full")
        return write(*arguments)

    monkeypatch.setattr(plant, "write_results", on_a_full_disk)
    with pytest.raises(RunError, match=r"summary\.json: No space left"):
        all_modes(tmp_path, "actuated", "sim.end=10")
    assert not list(tmp_path.glob("summary*"))


def test_every_key_of_a_summary_is_listed(tmp_path):
    words = ["demand.duration=5", "sim.drain=20", "sim.emissions=true"]
    run(load_settings("small", "lookahead", words), tmp_path, "ros")
    summary = json.loads((tmp_path / "summary.json").read_text())
    listed = {entry.key for entry in SUMMARY_KEYS}
    assert set(summary) - listed == set(), "add them to hier_common/summary_keys.py"
    assert len(listed) == len(SUMMARY_KEYS)
    numbers = {k for k, value in single_figures(summary).items() if not isinstance(value, str)}
    assert numbers <= set(metric_names())
    assert tuple(summary["by_class"]["passenger"]) == GROUP_FIGURES


def test_the_page_of_keys_is_current():
    tool = runpy.run_path(str(ROOT / "tools/summary_page.py"))
    written = tool["PAGE"].read_text(encoding="utf-8")
    assert written == tool["page"](), "run: .venv/bin/python tools/summary_page.py"
