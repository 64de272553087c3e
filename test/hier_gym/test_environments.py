"""The environments as learning libraries use them."""

import pickle
import re
import subprocess
import tempfile
from contextlib import closing
from functools import partial
from pathlib import Path

import gymnasium
import libsumo
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence
from pettingzoo.test import parallel_api_test, parallel_seed_test

import hier_gym
from hier_common.errors import InputError, RunError
from hier_common.paths import share_dir

SHORT = ["sim.end=60", "sim.step=1"]
many = partial(hier_gym.parallel_env, "small", SHORT, preset="fixed")
one = partial(hier_gym.single_env, "small", SHORT, preset="fixed", junction="A")


@pytest.fixture(autouse=True)
def free_sumo():
    if libsumo.simulation.isLoaded():
        libsumo.close()


def rollout(env, seed):
    """Every observation and reward of a Gymnasium episode that takes the phases in turn."""
    seen, truncated = [env.reset(seed=seed)[0]], False
    while not truncated:
        observation, reward, _, truncated, _ = env.step(len(seen) // 4 % env.action_space.n)
        seen += [observation, reward]
    return seen


@pytest.mark.filterwarnings("error::UserWarning")
def test_pettingzoo_accepts_it():
    with closing(many()) as env:
        assert env.possible_agents == ["A", "B"]
        parallel_api_test(env, num_cycles=20)


def test_a_second_environment_gets_a_child_process_and_the_same_episode(caplog):
    parallel_seed_test(partial(many, preset="lookahead"))  # it steps two side by side
    assert "one simulation per process" in caplog.text


def test_gymnasium_accepts_it():
    with one() as env:
        check_env(env, skip_render_check=True)


def test_reset_builds_nothing_and_writes_no_results(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with one() as env:
        monkeypatch.setattr(subprocess, "Popen", None)  # netconvert is a process
        first, other, again = (rollout(env, seed) for seed in (1, 2, 1))
        written = {path.name for path in tmp_path.rglob("*")}
    assert data_equivalence(first, again, exact=True)
    assert not data_equivalence(first, other)
    assert "network.net.xml" in written
    assert not written & {"report.html", "summary.json", "tripinfo.xml", "bag"}
    assert not list(tmp_path.iterdir())


def seeds_of(env, first=None):
    with env:
        return [env.reset(seed=seed)[1]["seed"] for seed in (first, None)]


def test_unseeded_copies_draw_their_own_episodes_and_seeded_ones_repeat():
    """SuperSuit copies by pickling, and Gymnasium's vectors by calling a function again."""
    seeded = hier_gym.single_env("small", [*SHORT, "sim.seed=7"], preset="fixed", junction="A")
    copies = [pickle.loads(pickle.dumps(seeded)) for _ in range(2)]
    drawn = [seeds_of(env) for env in (seeded, *copies, one(), one())]
    assert len({seed for seeds in drawn for seed in seeds}) == 10
    assert drawn[0][0] == 7 and drawn[0] == seeds_of(copies[0], 7)
    assert seeds_of(seeded, 2**32 - 1)[0] == 2**31 - 1


def test_gymnasium_makes_it_by_its_id():
    with gymnasium.make("hier_gym:hier/Signal-v0", junction="B", render_mode=None) as env:
        assert env.reset(seed=3)[1]["seed"] == 3
        assert env.step(0)[4]["step"] == 5 and env.unwrapped.junction == "B"
        assert env.render() is None


def test_the_state_is_every_observation():
    with closing(many(render_mode=None)) as env:
        with pytest.raises(gymnasium.error.ResetNeeded):
            env.state()
        env.reset(seed=1)
        seen = [env.step({"A": 1})[0] for _ in range(8)][-1]
        assert env.state().tolist() == [*seen["A"], *seen["B"]] and seen["A"][5:].any()
        assert env.state_space.contains(env.state())


def test_environments_run_in_parallel_processes():
    with one() as env:
        alone = [rollout(env, seed)[-2] for seed in (5, 6)]
    with closing(gymnasium.vector.AsyncVectorEnv([one, one], context="spawn")) as envs:
        _, infos = envs.reset(seed=5)
        for step in range(12):
            observations, _, _, truncated, infos = envs.step([(2 * step + 1) // 4 % 4] * 2)
    assert truncated.all() and infos["action_mask"].shape == (2, 4)
    assert np.array_equal(observations, alone)


def test_observations_and_rewards_agree_with_sumos_own_counts():
    overrides = ["sim.end=100", "network.zone=500", "demand.rate=400"]
    rewards = {"A": "diff-waiting-time", "B": "queue"}
    with closing(
        hier_gym.parallel_env("small", overrides, preset="fixed", reward_fn=rewards)
    ) as env:
        env.reset(seed=1)
        total, most = 0.0, 0
        while env.agents:
            observations, reward, *_ = env.step({"A": 1, "B": 3})
            total += reward["A"]
            lanes = env.traffic_signals["A"].lanes
            assert lanes == list(dict.fromkeys(libsumo.trafficlight.getControlledLanes("A")))
            room = np.array([libsumo.lane.getLength(lane) / 7.5 for lane in lanes])
            vehicles = np.array([libsumo.lane.getLastStepVehicleNumber(lane) for lane in lanes])
            halting = np.array([libsumo.lane.getLastStepHaltingNumber(lane) for lane in lanes])
            counted = np.minimum(np.concatenate([vehicles / room, halting / room]), 1)
            assert observations["A"][5:] == pytest.approx(counted, abs=1e-6)
            at_b = set(libsumo.trafficlight.getControlledLanes("B"))
            assert reward["B"] == -sum(map(libsumo.lane.getLastStepHaltingNumber, at_b))
            most = max(most, min(halting.sum(), -reward["B"]))
        at_a = env.traffic_signals["A"].zone.vehicles
        waited = sum(map(libsumo.vehicle.getAccumulatedWaitingTime, at_a))
    assert most > 3 and waited > 100
    assert -100 * total == pytest.approx(waited, rel=0.15)


def test_average_speed_and_pressure():
    with one(reward_fn="average-speed") as env:
        speeds = rollout(env, 1)[2::2]
    assert max(speeds) <= 1.001 and 0 <= min(speeds) < 0.7
    with one(reward_fn="pressure") as env:
        env.reset(seed=1)
        leaving = []
        for step in range(12):
            leaving.append(env.step(step // 3)[1] + len(env.ts.zone.vehicles))
    assert leaving[0] == min(leaving) == 0 < max(leaving)


@pytest.mark.parametrize("rule", ["signals.max_red=60", "signals.keep_order=true"])
def test_the_mask_tells_what_the_rules_will_do(rule):
    random, narrowed, masked = np.random.default_rng(0), 0, 0
    with hier_gym.single_env(
        "small", [rule, "demand.duration=300", "sim.step=1"], preset="max-pressure", junction="A"
    ) as env:
        _, info = env.reset(seed=1)
        truncated = False
        while not truncated:
            mask, before, could_change = (
                info["action_mask"],
                env.ts.green_phase,
                env.ts.min_green_passed,
            )
            assert mask.any() and np.array_equal(mask, env.action_masks())
            narrowed += could_change and not mask.all()
            action = before if random.random() < 0.7 else random.integers(4)
            *_, truncated, info = env.step(action)
            masked += not mask[action]
            if not could_change:
                assert mask.sum() == mask[before] == 1 and env.ts.green_phase == before
            elif action != before and not truncated:
                assert (env.ts.green_phase == action) == bool(mask[action])
        summary = env.summary()
    assert narrowed > 3 and info["masked_actions"] == masked > 3
    assert summary["signal_rule_breaches"] == summary["refused_commands"] == 0
    assert summary["finished_trips"] == summary["vehicles"]


def test_padding_keeps_each_number_in_its_place():
    with closing(many()) as env:
        env.reset(seed=1)
        plain = [env.step({"A": 1})[0]["B"] for _ in range(10)][-1]
    with closing(many(pad=(6, 9))) as env:
        env.reset(seed=1)
        for _ in range(10):
            observations, *_, infos = env.step({"A": 1, "B": 5})
        assert env.action_space("A") == env.action_space("B") == gymnasium.spaces.Discrete(6)
    phases, flag, density, queue = np.split(observations["B"], [6, 7, 16])
    assert np.array_equal(plain, [*phases[:4], *flag, *density[:8], *queue[:8]]) and density.any()
    assert not infos["B"]["action_mask"][4:].any() and infos["B"]["masked_actions"] == 10


def test_padding_finds_the_largest_junction(tmp_path):
    roads = (share_dir() / "config/networks/small.yaml").read_text()
    (tmp_path / "roads.yaml").write_text(roads.replace("  - {from: bend, to: B}\n", ""))
    make = partial(hier_gym.parallel_env, "small", [f"network.file={tmp_path}/roads.yaml"])
    with closing(make(pad=True)) as env:
        assert [ts.num_green_phases for ts in env.traffic_signals.values()] == [4, 3]
        assert env.pad == (4, 8) and env.observation_space("A") == env.observation_space("B")
    with pytest.raises(InputError, match="differ in shape"):
        make(pad=True, observation_fn=lambda ts: [0.0] * len(ts.lanes))


def test_observations_and_rewards_of_the_users_own():
    class Queues(hier_gym.ObservationFunction):
        def __call__(self):
            return np.array(self.ts.get_lanes_queue(), np.float32)

        def observation_space(self):
            return gymnasium.spaces.Box(0, 1, (len(self.ts.lanes),))

    with one(observation_class=Queues, reward_fn=lambda ts: ts.time, delta_time=10) as env:
        by_class = rollout(env, 1)
    with one(observation_fn=hier_gym.TrafficSignal.get_lanes_queue, delta_time=10) as env:
        assert env.observation_space.shape == (8,)
        assert np.array_equal(rollout(env, 1)[1::2], by_class[1::2])
    assert by_class[2::2] == [10, 20, 30, 40, 50, 60] and np.any(by_class[1::2])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"junctions": ["C"]}, "no signal 'C'"),
        ({"junctions": "A"}, "give a list"),
        ({"render_mode": "human"}, "only None"),
        ({"junctions": []}, "is empty"),
        ({"reward_fn": "presure"}, "did you mean 'pressure'"),
        ({"reward_fn": {"A": "queue"}}, "the agents are"),
        ({"delta_time": 2.5}, "not a multiple of 1 s"),
        ({"pad": (2, 2)}, "do not fit"),
        ({"overrides": ["sim.realtime=true"]}, "waits for each action"),
    ],
)
def test_bad_arguments_are_named_and_leave_nothing(options, cause, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(InputError, match=cause):
        hier_gym.parallel_env("small", **options)
    assert not list(tmp_path.iterdir())


def test_bad_calls_are_named_and_cost_no_step():
    with closing(many()) as env:
        with pytest.raises(gymnasium.error.ResetNeeded):
            env.step({})
        env.reset(seed=1)
        for actions, cause in [({"A": 4}, "0 to 3"), ({"A": 1.5}, "whole"), ({"a": 0}, "unknown")]:
            with pytest.raises(InputError, match=cause):
                env.step(actions)
        with pytest.raises(InputError, match="last step"):
            env.summary()
        assert env.step({})[4]["A"]["step"] == 5
        libsumo.simulationStep()
        with pytest.raises(RunError, match="one simulation per process"):
            env.step({})


def test_the_manuals_programs_run_as_printed(capsys):
    page = (Path(__file__).parents[2] / "docs/learning.md").read_text()
    programs = re.findall(r"```python\n(import hier_gym.*?)```", page, re.DOTALL)
    for program in programs:
        exec(program, {})
    assert len(programs) == 2 and float(capsys.readouterr().out) > 0
