"""Choosing planners and crossing times, and predicting the human drivers ahead."""

import re
import sys
from dataclasses import replace
from math import inf
from pathlib import Path

import pytest

from cav_agent.agent import CavAgent, planner_class
from cav_agent.approach import Ahead
from cav_agent.planners.prediction import last_crossing
from fixtures.crossroads import Site
from fixtures.junctions import roadmap_of, star
from hier_common.errors import InputError
from hier_common.messages.fleet import RED_LIGHT, CavObservation
from hier_common.messages.signals import NO_TIME, SignalPlan
from hier_common.settings import Drivers, Settings

SEEN = CavObservation("a", speed=13.89, junction=0, movement=0, stop_distance=138.9, light="r")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("crossroads"))


def promised(*greens, stamp=0.0):
    """A plan whose greens, each a phase, a start and an end, are all promised."""
    phases, starts, ends = map(list, zip(*greens, strict=True))
    return SignalPlan(stamp, 0, ["rrr"], [stamp], phases, *[starts] * 3, *[ends] * 3, *[[]] * 6)


def agent(planner):
    return CavAgent("a", roadmap_of(star()), Settings(cav={"planner": planner}))


def test_a_misspelt_planner_is_put_right():
    with pytest.raises(InputError, match="did you mean 'none'"):
        planner_class(Settings(cav={"planner": "nome"}))


@pytest.mark.parametrize(
    ("greens", "ahead", "crossing"),
    [
        ([(0, 0, 30)], None, 10),
        ([(1, 0, 11), (0, 15, 30)], None, 15),
        ([(0, 0, 10.5), (1, 14.5, 21), (0, 25, 40)], None, 25),
        ([(0, 0, 30)], 14.0, 15),
        ([(1, 0, 30)], None, NO_TIME),
    ],
    ids=["on arrival", "at green", "too near the end", "a headway behind a CAV", "no green"],
)
def test_the_papers_crossing_time(greens, ahead, crossing):
    plan = promised(*greens)
    if ahead:
        tracks = {"vehicles": ["b", "a"], "lane": [0, 0], "distance": [50, 138.9], "speed": [4, 14]}
        plan = replace(plan, crossing=[ahead, NO_TIME], automated=[0], **tracks)
    assert agent("paper").step(0.0, SEEN, plan).planned_crossing == pytest.approx(crossing)


@pytest.mark.parametrize("planner", ["glide", "paper"])
def test_it_replans_on_events_only(planner):
    cav, plan = agent(planner), promised((1, 0, 11), (0, 15, 30))
    first = cav.step(0.0, SEEN, plan)
    assert first.replanned
    on_track = replace(SEEN, stop_distance=126.0)
    assert not cav.step(1.0, on_track, replace(plan, stamp=1.0)).replanned
    assert cav.step(2.0, on_track, None).replanned  # it has fallen behind
    assert cav.step(2.5, on_track, promised((1, 0, 16), (0, 20, 30), stamp=2.5)).replanned


@pytest.mark.parametrize(
    ("plan", "trusted"),
    [
        (promised((0, 11, 30), stamp=9.0), True),
        (promised((0, 11, 30), stamp=5.0), False),
        (promised((1, 0, 7), (0, 11, 30), stamp=9.0), False),
        (promised((0, 5, 30), stamp=9.0), False),
    ],
    ids=["fresh first green", "stale", "a later green", "the camera disagrees"],
)
def test_which_promises_let_a_cav_run_at_a_red_light(plan, trusted):
    command = agent("glide").step(10.0, replace(SEEN, stop_distance=23.0), plan)
    assert command.active
    assert (command.acceleration < -4 and command.constraint in ("", RED_LIGHT)) != trusted


def test_it_does_not_take_over_where_it_could_not_stop():
    assert not agent("glide").step(0.0, replace(SEEN, stop_distance=8.0), None).active
    creeping = replace(SEEN, speed=0.08, leader_gap=2.51)
    assert not agent("glide").step(0.0, creeping, None).active


def test_the_prediction_agrees_with_sumos_drivers(site):
    cars = [(1.0, 0.0), (8.6, 0.0), (16.2, 0.0), (90.0, 10.0), (180.0, 13.89)]
    with site.open() as road:
        road.signals(("north", 10), ("west", 1e4))
        for number, (distance, speed) in enumerate(cars):
            road.add(f"human{number}", distance, speed)
        road.run(35)
    ahead = [Ahead(*car, NO_TIME) for car in cars]
    for number in range(len(cars)):
        predicted = last_crossing(ahead[: number + 1], [(14, inf)], 0.5, 13.89, Drivers())
        assert predicted == pytest.approx(road.crossing(f"human{number}")[0] - 0.25, abs=0.75)
    assert last_crossing(ahead, [(14, 17)], 0.5, 13.89, Drivers()) == inf


def test_the_planner_in_the_manual(site, tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "extending.md").read_text(encoding="utf-8")
    (tmp_path / "my_planner.py").write_text(re.search(r"```python\n(.*?)```", page, re.S)[1])
    monkeypatch.setattr(sys, "path", [str(tmp_path), *sys.path])
    with site.open("cav.planner=my_planner:Steady") as road:
        road.signals(("north", 20), ("west", 1e4))
        road.add("cav", 260)
        road.run(40)
        road.assert_safe()
        assert any(command.replanned for command in road.commands)
        time, speed = road.crossing("cav")
        assert 24 < time < 26
        assert speed > 3
