"""Faulty sensors and a poor radio, over DDS."""

import json

from fixtures.live import Run, listening, sets

RADIO = "v2x.loss=0.2", "v2x.burst=3", "v2x.half_range=400", "v2x.latency=1.2", "v2x.jitter=1"
RADIO += "v2x.junctions=true", "v2x.advice=true"
FAULTS = "sensors.miss=0.1", "sensors.false_calls=30", "sensors.latency=1", "sensors.dead=[A-B]"


def test_both_transports_give_the_same_trips(tmp_path):
    scenario = [
        "small",
        "--duration",
        "90",
        "--no-record",
        *sets(*RADIO, *FAULTS, "sensors.noise=1"),
    ]
    with Run(tmp_path / "direct", *scenario, "--transport", "direct") as direct:
        assert direct.status() == 0
    with Run(tmp_path / "ros", *scenario) as ros:
        assert ros.status() == 0
    assert ros.trips == direct.trips
    assert ros.summary["sensor_misses"] == direct.summary["sensor_misses"] > 0
    assert 0 < ros.summary["junction_reports_lost"] < ros.summary["junction_reports_sent"]
    for key in ("refused_messages", "cav_collisions", "red_light_violations"):
        assert ros.summary[key] == 0


def test_a_dead_sensor_is_on_diagnostics(tmp_path):
    scenario = ["small", "--duration", "100000", "--no-record", "--set", "sensors.dead=[A-B]"]
    with Run(tmp_path / "run", *scenario, "--set", "demand.cav_share=0") as run:
        with listening(run.domain) as listener:
            junctions = json.loads((run.out / "roadmap.json").read_text())["junctions"]
            names = [f"run/junction/{junction['id']}/sensor/A-B" for junction in junctions]
            listener.until(lambda: "sensor dead" in map(listener.says, names), "the alarm")
        run.said("takes a sensor on A-B to be dead")
