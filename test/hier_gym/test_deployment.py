"""A policy gives the same trips in the environment and as a controller, wherever that runs."""

import json
import os
import runpy
import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import hier_gym
from hier_bringup.direct import run_direct
from hier_bringup.preparing import prepare_run
from hier_scenario.load import load_settings

ROOT = Path(__file__).parents[2]
POLICY = '''
import numpy as np

import hier_gym


def waits(ts):
    return np.add(ts.get_accumulated_waiting_time_per_lane(), ts.get_lanes_density())


def policy(observation, mask):
    """It hangs on every number that it is given, and does not always heed the mask."""
    return int(1000 * observation.sum() + mask.sum()) % len(mask)


class Trained(hier_gym.PolicyController):
    delta_time = 4
    observation_fn = waits
    pad = (5, 12)

    def act(self, observation, mask):
        return policy(observation, mask)
'''
WORLD = ["demand.duration=60", "demand.cav_share=0.4", "v2x.loss=0.2", "v2x.latency=0.3"]
WORLD += ["sensors.miss=0.1", "sensors.noise=0.5"]
AT_A = ["signals.chosen=A", "signals.chosen_controller=my_policy:Trained"]
SEED = 7


@pytest.fixture
def trained(tmp_path, monkeypatch):
    (tmp_path / "my_policy.py").write_text(POLICY)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "my_policy", raising=False)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    return runpy.run_path(str(tmp_path / "my_policy.py"))


def play(trained, scenario, overrides, **options):
    """The summary of an episode that follows one with another seed."""
    options |= {"delta_time": 4, "observation_fn": trained["waits"], "pad": (5, 12)}
    with closing(hier_gym.parallel_env(scenario, overrides, **options)) as env:
        env.reset(seed=SEED + 1)
        env.step({})
        seen, infos = env.reset(seed=SEED)
        while env.agents:
            actions = {a: trained["policy"](seen[a], infos[a]["action_mask"]) for a in env.agents}
            seen, *_, infos = env.step(actions)
        return env.summary()


def run(folder, scenario, preset, overrides):
    settings = load_settings(scenario, preset, overrides)
    folder, roadmap = prepare_run(settings, folder, gui=False)
    return run_direct(settings, roadmap, folder)


def hier(*words):
    command = [sys.executable, "-m", "hier_cli.main", *map(str, words)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def test_the_same_trips_in_the_environment_in_a_comparison_and_over_ros(trained, tmp_path):
    """Signal B is left to max-pressure, which hears A's reports."""
    summary = play(trained, "small", WORLD, preset="max-pressure", junctions=["A"], out=tmp_path)
    sets = [word for each in WORLD + AT_A for word in ("--set", each)]
    hier("run", "small", "--preset", "max-pressure", *sets, "--seed", SEED, "--no-record",
         "--out", tmp_path / "ros")  # fmt: skip
    hier("compare", "small", "--presets", "max-pressure", *sets, "--seeds", f"{SEED}-{SEED}",
         "--workers", 1, "--out", tmp_path / "compare")  # fmt: skip
    (compared,) = (tmp_path / "compare/runs").iterdir()
    trips = (tmp_path / "episode-1/trips.csv").read_text()
    assert trips == (tmp_path / "ros/trips.csv").read_text()
    assert trips == (compared / "trips.csv").read_text()
    assert summary["finished_trips"] > 10 and summary["radio_lost"] and summary["cav_replans"]
    assert summary["sensor_misses"]
    assert summary == json.loads((tmp_path / "episode-1/summary.json").read_text())
    assert load_settings(tmp_path / "episode-1").sim.seed == SEED


@pytest.mark.parametrize(
    ("preset", "junctions", "controlled"),
    [("lookahead", None, 2), ("fixed", ["A"], 2), ("actuated", ["A"], 1)],
)
def test_any_preset_runs_the_rest(trained, tmp_path, preset, junctions, controlled):
    summary = play(trained, "small", WORLD, preset=preset, junctions=junctions)
    own = AT_A if junctions else ["signals.controller=my_policy:Trained"]
    deployed = run(tmp_path / "run", "small", preset, [*WORLD, *own, f"sim.seed={SEED}"])
    for key in ("mean_delay_s", "vehicle_steps", "od", "signal_overrules"):
        assert summary[key] == deployed[key]
    assert summary["signals_controlled"] == controlled
    assert summary["signal_fallbacks"] == summary["refused_commands"] == 0
    assert summary["collisions"] == summary["red_light_violations"] == 0


def test_a_users_sumo_files_with_a_late_start_and_pedestrians(trained, tmp_path):
    scenario, times = ROOT / "test/cases/junctions/walk/s.sumocfg", ["sim.begin=3", "sim.end=150"]
    summary = play(trained, scenario, times, preset="fixed")
    own = ["signals.controller=my_policy:Trained", f"sim.seed={SEED}"]
    deployed = run(tmp_path / "run", scenario, "fixed", times + own)
    assert summary["mean_delay_s"] == deployed["mean_delay_s"] > 0
    assert summary["signal_rule_breaches"] == 0


def test_a_controller_needs_neither_gymnasium_nor_sumo(trained):
    code = (
        "import sys; sys.modules.update(gymnasium=None, pettingzoo=None, libsumo=None);"
        "import my_policy, hier_gym; print('imported'); hier_gym.parallel_env"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.stdout == "imported\n" and ".[gym]" in result.stderr


def test_the_example_beats_fixed_time(tmp_path, monkeypatch):
    shutil.copy(ROOT / "examples/learn_signals.py", tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    import learn_signals

    learn_signals.train(episodes=20)
    learned = run(
        tmp_path / "learned", "small", "fixed", ["signals.controller=learn_signals:Learned"]
    )
    fixed = run(tmp_path / "fixed", "small", "fixed", [])
    assert learned["finished_trips"] == learned["vehicles"]
    assert learned["mean_delay_s"] < 0.5 * fixed["mean_delay_s"]
