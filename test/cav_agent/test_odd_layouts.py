"""Shapes that city networks have and netconvert's own junctions lack."""

from itertools import pairwise
from math import dist, inf

import pytest

from cav_agent.agent import CavAgent
from cav_agent.barriers import Barriers
from cav_agent.right_of_way.lookout import Lookout
from cav_agent.rules import KEEP_NODE_CLEAR, Hold
from fixtures.junctions import roadmap_of, star
from hier_bringup.running import run
from hier_common.messages.fleet import CavObservation, Passage, RoadUser
from hier_common.roadmap import Lane, RoadMap
from hier_common.settings import Settings
from hier_scenario.load import load_settings
from hier_scenario.sumo.tools import run_tool

NODES = """<nodes>
  <node id="start" x="-200" y="0"/> <node id="X" x="0" y="0" radius="{radius}"/>
  <node id="signal" x="{signal}" y="0" type="traffic_light"/> <node id="end" x="300" y="0"/>
  <node id="south" x="0" y="-200"/> <node id="side" x="{signal}" y="200"/>
</nodes>"""
EDGES = """<edges>
  <edge id="in" from="start" to="X" priority="2"/> <edge id="down" from="X" to="south"/>
  <edge id="on" from="X" to="signal" numLanes="{lanes}" priority="2"/>
  <edge id="out" from="signal" to="end"/>
  <edge id="left" from="signal" to="side"/> <edge id="cross" from="side" to="signal"/>
</edges>"""
TYPES = """<vType id="cav"/> <vType id="slow" maxSpeed="{speed}" length="{length}" sigma="0"/>"""


def run_layout(folder, connections, vehicles, radius=4, signal=80, lanes=1, speed=3, length=5):
    """An unsignalised node X inside the zone of a signal. Returns the run's summary."""
    files = {
        "nod.xml": NODES.format(radius=radius, signal=signal),
        "edg.xml": EDGES.format(lanes=lanes),
        "con.xml": f"<connections>{connections}</connections>",
        "rou.xml": f"<routes>{TYPES.format(speed=speed, length=length)}{vehicles}</routes>",
        "s.sumocfg": '<configuration><net-file value="n.net.xml"/><route-files value="rou.xml"/>'
        '<end value="600"/></configuration>',
    }
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)
    options = ["-n", "nod.xml", "-e", "edg.xml", "-x", "con.xml", "-o", "n.net.xml"]
    options += ["--no-turnarounds", "--offset.disable-normalization"]
    assert not run_tool("netconvert", options, folder)
    settings = load_settings(str(folder / "s.sumocfg"), None, ["demand.cav_types=[cav]"])
    return run(settings, folder / "run")


def vehicle(kind, edges, place, depart=0):
    start = f'depart="{depart}" departPos="{place}" departSpeed="0"'
    return f'<vehicle id="{kind}" type="{kind}" {start}><route edges="{edges}"/></vehicle>'


def assert_untouched(summary):
    assert summary["collisions"] == summary["teleports"] == 0
    assert summary["finished_trips"] == 2
    assert summary["cav_commanded_share"] == 1


def test_it_gives_way_to_a_leader_whose_turn_loops_back_across_its_path(tmp_path):
    hairpin = "-12,-1.6 -8,6 -2,8 1,5 0,-12"
    connections = f"""<connection from="in" to="on" fromLane="0" toLane="0"/>
        <connection from="in" to="down" fromLane="0" toLane="0" shape="{hairpin}"/>"""
    for depart in range(9):
        pair = vehicle("slow", "in down", 180) + vehicle("cav", "in on out", 150, depart)
        assert_untouched(run_layout(tmp_path / str(depart), connections, pair, radius=10))


@pytest.mark.parametrize("length", [12, 16])
def test_it_follows_a_long_leader_who_has_changed_lane_with_its_tail_in_the_node(tmp_path, length):
    connections = """<connection from="in" to="on" fromLane="0" toLane="0"/>
        <connection from="in" to="down" fromLane="0" toLane="0"/>
        <connection from="on" to="out" fromLane="0" toLane="0"/>
        <connection from="on" to="left" fromLane="1" toLane="0"/>"""
    pair = vehicle("slow", "in on left", 180) + vehicle("cav", "in on out", 150)
    layout = {"radius": 10, "signal": 35, "lanes": 2, "speed": 1, "length": length}
    assert_untouched(run_layout(tmp_path / "in", connections, pair, **layout))


def map_of(shapes):
    lanes = {
        name: Lane(name, sum(dist(*ends) for ends in pairwise(shape)), 8.0, 3.2, tuple(shape))
        for name, shape in shapes.items()
    }
    return RoadMap(1, {}, {}, lanes, (), False)


@pytest.mark.parametrize(
    ("speed", "short_of_pocket", "noise"), [(0.0, 0.1, 0.0), (3.0, 4.0, 0.0), (0.0, 0.1, 0.5)]
)
def test_it_stays_in_its_pocket_while_a_u_turner_may_wait_across_its_way(
    speed, short_of_pocket, noise
):
    roadmap = map_of(
        {
            "east": [(60, 20), (20, 20)],
            "own_pocket": [(20, 20), (12, 19)],
            "own_rest": [(12, 19), (3, 14), (0, 6), (0, 0)],
            "south": [(10, -40), (10, 0)],
            "u_pocket": [(10, 0), (7, 7), (2, 8), (0, 2)],
            "u_rest": [(0, 2), (0, 0)],
            "exit": [(0, 0), (0, -40)],
        }
    )
    place = roadmap.lanes["u_pocket"].length - short_of_pocket
    turner = RoadUser("u", "south u_pocket u_rest exit", place, speed, rule="r", rank=-1)
    passage = Passage("east own_pocket own_rest exit", -7.0, "g", others=[turner])
    seen = CavObservation("cav", stop_distance=-7.0, surveyed=True, way=[passage])
    lookout = Lookout("cav", roadmap, Barriers(Settings(cav={"sensor_noise": noise}), 0.5))
    for now in range(0, 90, 5):  # however long it has stood
        holds = lookout.look(now, seen).holds
        stops = (hold.distance for hold in holds if hold.distance > -inf and not hold.leader)
        assert 7.0 + min(stops, default=inf) <= roadmap.lanes["own_pocket"].length


@pytest.mark.parametrize(
    ("pocket", "rule", "leader_speed", "waits"),
    [(25, "g", 4.0, True), (25, "g", 12.0, False), (25, "G", 4.0, False), (14, "g", 4.0, False)],
)
def test_it_does_not_queue_behind_a_turner_who_may_wait_deep_in_the_node(
    pocket, rule, leader_speed, waits
):
    roadmap = map_of(
        {
            "in": [(-50, 0), (0, 0)],
            "pocket": [(0, 0), (pocket, 0)],
            "rest": [(pocket, 0), (pocket + 5, 10)],
            "out": [(pocket + 5, 10), (pocket + 5, 60)],
        }
    )
    way = [Passage("in pocket rest out", 3.0, rule)]
    seen = CavObservation("cav", leader_gap=8.0, leader_speed=leader_speed, surveyed=True, way=way)
    holds = Lookout("cav", roadmap, Barriers(Settings(), 0.5)).look(0.0, seen).holds
    assert holds == [Hold(3.0, KEEP_NODE_CLEAR)] * waits


def test_one_who_stands_at_red_stays_when_its_sensors_put_it_just_past_the_line():
    def acceleration(distance):
        agent = CavAgent("cav", roadmap_of(star()), Settings(cav={"sensor_noise": 0.5}))
        seen = CavObservation("cav", junction=0, movement=0, stop_distance=distance, light="r")
        return agent.step(0.0, seen, None).acceleration

    assert acceleration(-0.4) == 0 < acceleration(-0.6)
