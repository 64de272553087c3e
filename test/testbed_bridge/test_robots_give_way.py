"""Robots at a permissive turn and at an unsignalised junction, judged by their true poses."""

from collections import Counter

from fixtures.floor import floor
from hier_common.messages.fleet import GIVE_WAY


def test_robots_give_way_at_both_junctions_and_keep_lapping(tmp_path):
    held = Counter()  # by whether it was west of the middle, at the signal

    def watch(answers):
        for command in answers.commands:
            if command.constraint == GIVE_WAY and command.vehicle in site.robots:
                held[site.sumo.vehicle.getPosition(command.vehicle)[0] < 0] += 1

    with floor(tmp_path, "demand.rate=100", scenario="testbed_give_way") as site:
        assert len(site.roadmap.junctions) == 1
        site.run(90, watch)
        verdict = site.verdict
    assert held[True] and held[False]
    assert verdict["collisions"] == verdict["red_light_violations"] == 0
    assert min(robot["distance_m"] for robot in verdict["robots"].values()) > 12
