"""`hier stress`: a few fixed junctions, the verdicts, and a failure that repeats."""

import json
import shlex
import subprocess
import sys

import pytest

from hier_bringup.running import run
from hier_cli.main import main
from hier_experiments.stress import verdicts
from hier_experiments.stress.campaign import Campaign
from hier_experiments.stress.junctions import RandomJunction
from hier_experiments.stress.networks import KINDS, RandomNetwork
from hier_experiments.stress.plain_sumo import Plain, run_plain

HIER = [sys.executable, "-P", "-m", "hier_cli.main"]
PLUGIN = """
from cav_agent.planners.glide import GlidePlanner

class Mine(GlidePlanner):
    pass
"""
COUNTS = ("collisions", "cav_collisions", "layout_contacts", "cav_layout_contacts", "teleports")
COUNTS += ("red_light_violations", "emergency_stops", "signal_rule_breaches")
COUNTS += ("cav_moving_contacts", "cav_standing_hits")
CLEAN = dict.fromkeys(COUNTS, 0) | {"status": "finished", "vehicles": 9, "finished_trips": 9}
BY_THE_LAYOUT = dict.fromkeys(("collisions", "layout_contacts", "cav_layout_contacts"), 1)
PLAIN = Plain(mean_delay_s=9.0, collisions=0, emergency_stops=0, teleports=0, unfinished_trips=0)


@pytest.mark.parametrize("seed", [12, 39])
def test_a_fixed_seed_has_no_fault(tmp_path, seed):
    campaign = Campaign([seed], [0.5, 1.0], 150, None, [], "direct", tmp_path / "campaign")
    for number, job in enumerate(campaign.jobs()):
        summary = run(job.settings, tmp_path / str(number))
        plain = run_plain(tmp_path / str(number))
        assert plain.mean_delay_s > 0 and not plain.locked
        assert verdicts.faults(summary, plain) == []
        assert summary["cav_commanded_share"] >= 0.9


HARD = {
    "crossings and a cyclist who waits in the way": (7046, 1.0),
    "a turner who starts with the CAV": (7063, 0.5),
    "a walk that begins while a slow platoon is leaving": (9183, 1.0),
}


def test_junctions_that_were_hard(tmp_path):
    """Delay is compared over them all, since a few dozen trips vary by a quarter by chance."""
    delays = []
    for why, (seed, share) in HARD.items():
        out = tmp_path / str(seed)
        jobs = Campaign([seed], [0.0, share], 300, None, [], "direct", out / "campaign").jobs()
        humans, mixed = (run(job.settings, out / str(n)) for n, job in enumerate(jobs))
        assert mixed["cavs"] and not humans["cavs"]
        assert mixed["collisions_with_cav"] == mixed["teleports"] == 0, why
        delays.append(mixed["mean_delay_s"] / humans["mean_delay_s"])
    assert sum(delays) / len(delays) < 1.2


def test_the_seeds_cover_awkward_networks():
    drawn = " ".join(RandomNetwork.draw(seed).describe() for seed in range(100))
    for feature in (*KINDS, "joined signals", "merge", "sublanes", "blocks from 22 m", "load 1."):
        assert feature in drawn


@pytest.mark.parametrize("seed", [14, 20], ids=["short blocks", "a change of lane that has begun"])
def test_a_network_that_was_hard(tmp_path, seed):
    campaign = Campaign([seed], [1.0], 200, None, [], "direct", tmp_path / "campaign", "networks")
    summary = run(campaign.jobs()[0].settings, tmp_path / "run")
    assert summary["cav_crossings"] > 100
    assert summary["cav_moving_contacts"] == summary["teleports"] == 0


def test_the_seeds_cover_ordinary_junctions():
    drawn = [RandomJunction.draw(seed) for seed in range(200)]
    arms = [arm for junction in drawn for arm in junction.arms]
    assert {len(junction.arms) for junction in drawn} == {3, 4, 5}
    assert {arm.lanes for arm in arms} == {1, 2, 3}
    assert {30, 100} <= {arm.speed for arm in arms}
    for feature in ("left_hand", "crossings", "trucks", "bicycles"):
        assert {bool(getattr(junction, feature)) for junction in drawn} == {False, True}


@pytest.mark.parametrize(
    ("ours", "theirs", "fault"),
    [
        ({"collisions": 1, "cav_moving_contacts": 1}, {"collisions": 5}, verdicts.CAV_COLLISION),
        (BY_THE_LAYOUT | {"cav_moving_contacts": 1}, {}, verdicts.CAV_COLLISION),
        ({"collisions": 1, "cav_standing_hits": 1}, {}, None),
        ({"collisions": 1}, {}, verdicts.COLLISION),
        ({"collisions": 1}, {"collisions": 1}, None),
        ({"collisions": 1, "layout_contacts": 1}, {}, None),
        ({"red_light_violations": 1}, {}, verdicts.RED_LIGHT),
        ({"teleports": 1}, {}, verdicts.LOCK_UP),
        ({"finished_trips": 8}, {}, verdicts.LOCK_UP),
        ({"teleports": 1}, {"unfinished_trips": 1}, None),
        ({"emergency_stops": 1}, {}, verdicts.EMERGENCY_STOP),
        ({"signal_rule_breaches": 1}, {}, verdicts.SIGNAL_RULE),
        ({"status": "failed"}, {}, verdicts.NO_RESULT),
    ],
    ids=str,
)
def test_verdict(ours, theirs, fault):
    assert verdicts.faults(CLEAN | ours, PLAIN._replace(**theirs)) == [fault] * bool(fault)


def test_a_failure_of_a_users_planner_leaves_a_scenario_that_repeats_it(tmp_path):
    def hier(words):
        return subprocess.run([*HIER, *words], cwd=tmp_path, capture_output=True, text=True)

    (tmp_path / "my_lab.py").write_text(PLUGIN)
    words = "stress --seeds 12 --shares 1 --duration 60 --workers 1 --out out"
    done = hier(f"{words} --set cav.planner=my_lab:Mine --set cav.barrier=false".split())
    assert done.returncode == 1, done.stderr
    assert "1 of 2 runs had a fault" in done.stderr
    assert verdicts.CAV_COLLISION in (tmp_path / "out/stress.html").read_text()
    command = next(line for line in done.stdout.splitlines() if "hier run" in line)
    repeat = shlex.split(command[command.index("hier run") :])[1:]
    assert hier([*repeat, "--no-record", "--out", "again"]).returncode == 0
    (first,) = tmp_path.glob("out/runs/1*/summary.json")
    first, again = (json.loads(p.read_text()) for p in (first, tmp_path / "again/summary.json"))
    assert again["events"] == first["events"] != []


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--shares 1.5", "from 0 to 1"),
        ("--shares nan", "from 0 to 1"),
        ("--seeds x", "not a number"),
        ("--set demand.cav_share=1", "--shares"),
        ("--set network.grid=2x2", "its own road"),
        ("--set cav.planner=nobody", "cav.planner"),
    ],
)
def test_bad_input_is_refused_and_leaves_nothing(tmp_path, capsys, words, cause):
    assert main(["stress", *words.split(), "--out", str(tmp_path / "out")]) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
