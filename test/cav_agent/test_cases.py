"""Small scenarios on which CAVs once collided, sped or dawdled."""

from pathlib import Path
from shutil import copytree
from xml.etree.ElementTree import parse

import pytest

from fixtures.cases import CASES, run_case
from fixtures.crossroads import Site

ALL_CAVS = "demand.cav_share=1"
EXAMPLES = Path(__file__).parents[2] / "examples"
EVERY_STEP = """
from cav_agent.planners.glide import GlidePlanner
from cav_agent.safety_filter import SafetyFilter

class Predictive(GlidePlanner):
    every_step = True

class Reckless(SafetyFilter):
    def filter(self, seen, wish, bounds):
        return 99.0
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("crossroads"))


@pytest.mark.parametrize("case", ["sublane-right-turn", "short-node-merge"])
def test_no_cav_touches_anybody(tmp_path, case):
    summary = run_case(tmp_path, case, "demand.cav_share=0.5", "sim.seed=6").summary
    assert summary["cav_crossings"] > 40
    assert summary["cav_moving_contacts"] == summary["teleports"] == 0


def test_the_limit_of_its_class_holds(tmp_path):
    trips = run_case(tmp_path, "class-speed-limit", ALL_CAVS).folder.sumo / "tripinfo.xml"
    for trip in parse(trips).iter("tripinfo"):
        assert float(trip.get("routeLength")) / float(trip.get("duration")) < 8.4


def test_a_limit_that_falls_ahead_is_kept_from_where_it_begins(site, tmp_path):
    with site.open() as road:
        edge = road.edge("X", "east")
    incident = f"incidents=[{{edge: {edge}, begin: 8, end: 100, speed: 5}}]"
    with Site(tmp_path).open(incident, "cav.everywhere=true") as road:
        road.add("cav", 250)
        road.run(40)
        beyond = [speed for _, distance, speed, _ in road.path["cav"] if distance < -20]
        assert max(beyond) == pytest.approx(5, abs=0.01)


@pytest.mark.parametrize("everywhere", [False, True])
def test_it_says_who_drove_where_there_is_no_signal(tmp_path, everywhere):
    folder = CASES / "junctions" / "crossroads"
    changes = f"network.file={folder / 'no-signal.yaml'}", f"cav.everywhere={everywhere}"
    summary = run_case(
        tmp_path, folder / "s.yaml", ALL_CAVS, "demand.duration=200", *changes
    ).summary
    assert summary["cav_unsignalised_crossings"] == summary["vehicles"] > 50
    assert summary["cav_unsignalised_commanded_share"] == everywhere
    assert summary["cav_commanded_time_share"] == pytest.approx(int(everywhere), abs=0.05)
    assert not everywhere or summary["collisions"] == summary["teleports"] == 0


def follow_to_a_red(site, *overrides):
    with site.open("cav.longest_pause=0", *overrides) as road:
        road.signals(("north", 22), ("west", 1e4))
        road.add("human", 215)
        road.add("cav", 240)
        road.run(30)
        return road, road.plant.counts


def test_the_papers_programme_drives_as_our_filter_does(site, monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    (ours, _), (theirs, _) = (
        follow_to_a_red(site, f"cav.filter={name}") for name in ("barriers", "qp_filter:TrackingQp")
    )
    assert {"leader", "plan"} <= {command.rule for command in ours.commands}
    for one, other in zip(ours.path["cav"], theirs.path["cav"], strict=True):
        assert one == pytest.approx(other, abs=0.02)


def test_a_users_filter_has_the_last_word_and_a_planner_may_plan_in_every_step(
    site, tmp_path, monkeypatch
):
    (tmp_path / "eager_lab.py").write_text(EVERY_STEP)
    monkeypatch.syspath_prepend(tmp_path)
    road, counts = follow_to_a_red(site, "cav.filter=eager_lab:Reckless")
    assert counts["cav_moving_contacts"] == 1 and counts["refused_commands"] == 0
    assert "own_filter" in {command.rule for command in road.commands}
    road, _ = follow_to_a_red(site, "cav.planner=eager_lab:Predictive")
    assert all(command.replanned for command in road.commands[4:30])


@pytest.mark.parametrize("action", ["remove", "teleport"])
def test_a_contact_counts_even_if_sumo_takes_the_cav_away(tmp_path, action):
    folder = copytree(CASES / "junctions" / "one-lane", tmp_path / "in")
    config = folder / "s.sumocfg"
    option = f'<collision.action value="{action}"/></configuration>'
    config.write_text(config.read_text().replace("</configuration>", option))
    summary = run_case(tmp_path, config, ALL_CAVS, "cav.barrier=false", "sim.end=100").summary
    assert summary["cav_moving_contacts"] > 0
