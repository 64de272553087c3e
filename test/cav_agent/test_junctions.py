"""Whole junctions with mixed traffic: CAVs drive every crossing, and nothing is hit or locked."""

import xml.etree.ElementTree as ET

import pytest

from fixtures.blocks import blocks
from fixtures.cases import run_case
from hier_common.messages.fleet import NO_PLANNER, SUMO_SIGNAL
from hier_scenario.sumo.tools import run_tool

HALF = "demand.cav_share=0.5"
FAULTS = ("collisions", "teleports", "red_light_violations", "emergency_stops")


def assert_driven_safely(summary):
    assert [summary[key] for key in FAULTS] == [0, 0, 0, 0]
    assert summary["cav_crossings"] > 10
    assert summary["cav_commanded_share"] == 1


@pytest.mark.parametrize(
    ("case", "overrides"),
    [
        ("one-lane", []),
        ("walk", ["sim.end=200"]),
        ("fast-permissive-turn", []),
        ("bluelight", ["sim.seed=3"]),
        ("walk", ["sim.end=150", "cav.sensor_noise=0.5", "cav.speed_noise=0.1"]),
    ],
    ids=str,
)
def test_a_case_that_failed(tmp_path, case, overrides):
    summary = run_case(tmp_path, case, HALF, *overrides).summary
    assert_driven_safely(summary)
    assert case != "bluelight" or summary["finished_trips"] == summary["vehicles"]


def test_permissive_turns_do_not_lock(tmp_path):
    mixed, humans = (
        run_case(tmp_path / share[-1], "permissive-lock", share, "sim.seed=2").summary
        for share in (HALF, "demand.cav_share=0")
    )
    assert_driven_safely(mixed)
    assert mixed["finished_trips"] == mixed["vehicles"]
    assert mixed["mean_delay_s"] < 1.2 * humans["mean_delay_s"]


@pytest.mark.parametrize(("kind", "lanes"), [("priority_stop", 2), ("right_before_left", 1)])
def test_short_blocks_with_right_on_red(tmp_path, kind, lanes):
    config = blocks(tmp_path / "in", kind, lanes=lanes, block=45, per_hour=2500, duration=60)
    shown = run_case(tmp_path, config, "demand.cav_share=0.8")
    assert any("s" in state for state in shown.states)
    assert_driven_safely(shown.summary)
    assert shown.summary["finished_trips"] == shown.summary["vehicles"]


@pytest.mark.parametrize(
    ("setting", "reason"),
    [("cav.planner=none", NO_PLANNER), ("signals.controller=actuated", SUMO_SIGNAL)],
)
def test_crossings_by_sumos_driver_are_counted_with_their_reason(tmp_path, setting, reason):
    summary = run_case(tmp_path, "one-lane", HALF, setting).summary
    assert summary["cav_commanded_share"] == 0
    assert summary["cav_uncommanded_crossings"] == {reason: summary["cavs"]}


def deep_pocket(folder, left_hand):
    """A crossroads whose turners wait with their noses in the oncoming lane."""
    folder.mkdir()
    ends = {"W": (-150, 0), "E": (150, 0), "N": (0, 150), "S": (0, -150)}
    nodes = "".join(f'<node id="{name}" x="{x}" y="{y}"/>' for name, (x, y) in ends.items())
    edges = "".join(
        f'<edge id="{a}{b}" from="{a}" to="{b}"/>' for n in ends for a, b in (n + "C", "C" + n)
    )
    side = "S" if left_hand else "N"
    files = {
        "nodes.xml": f'<nodes><node id="C" x="0" y="0" type="traffic_light"/>{nodes}</nodes>',
        "edges.xml": f"<edges>{edges}</edges>",
        "turns.xml": f'<connections><connection from="WC" to="C{side}" fromLane="0" toLane="0"'
        ' contPos="6.7"/><connection from="WC" to="CE" fromLane="0" toLane="0"/></connections>',
        "routes.xml": '<routes><vType id="steady" sigma="0" speedDev="0"/>'
        '<vType id="van" vClass="truck" length="5" width="1.8"/>'
        '<flow id="on" type="steady" from="EC" to="CW" end="40" period="2.2" departSpeed="max"/>'
        f'<trip id="turner" type="van" from="WC" to="C{side}" depart="12"/></routes>',
        "s.sumocfg": '<configuration><net-file value="n.net.xml"/>'
        '<route-files value="routes.xml"/></configuration>',
    }
    for name, text in files.items():
        (folder / name).write_text(text)
    options = ["-n", "nodes.xml", "-e", "edges.xml", "-x", "turns.xml", "-o", "n.net.xml"]
    options += ["--no-turnarounds"] + ["--lefthand"] * left_hand
    assert not run_tool("netconvert", options, folder)
    assert ET.parse(folder / "n.net.xml").find(".//connection[@contPos]") is not None
    return folder / "s.sumocfg"


@pytest.mark.parametrize("left_hand", [False, True])
def test_drivers_touch_a_turner_who_waits_in_their_lane_and_cavs_go_round(tmp_path, left_hand):
    config = deep_pocket(tmp_path / "in", left_hand)
    humans = run_case(tmp_path / "humans", config, "sim.step=0.2").summary
    assert humans["collisions"] == humans["layout_contacts"] > 3
    assert sum(event.get("layout", False) for event in humans["events"]) == humans["collisions"]
    cavs = run_case(tmp_path / "cavs", config, "sim.step=0.2", "demand.cav_share=1").summary
    assert_driven_safely(cavs)
    assert cavs["by_driver"]["cav"]["mean_stops"] <= humans["mean_stops"]
