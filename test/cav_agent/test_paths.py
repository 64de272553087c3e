"""Conflict areas against a brute-force search with other code's rectangles."""

from itertools import permutations
from random import Random

from sumolib.geomhelper import polyLength, positionAtShapeOffset

from cav_agent.right_of_way.paths import Paths, Size
from hier_common.run_folder import RunFolder
from hier_experiments.stress.junctions import RandomJunction
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare
from sumo_bridge.robots.ground_truth import Body


def point(lanes, place):
    place += lanes[0].length
    for lane in lanes:
        if place <= lane.length:
            along = place * polyLength(lane.shape) / lane.length
            return complex(*positionAtShapeOffset(lane.shape, along))
        place -= lane.length
    raise AssertionError("beyond the path")


def body(lanes, place, size):
    front, rear = point(lanes, place), point(lanes, place - size.length)
    return Body((front + rear) / 2, (front - rear) / abs(front - rear), *size[:2])


def test_bodies_touch_only_inside_their_conflict_area(tmp_path):
    config = RandomJunction.draw(51).write(tmp_path / "in", 10)
    roadmap = prepare(load_settings(config), RunFolder(tmp_path / "run"))
    (junction,) = roadmap.junctions
    ways = [(junction.lanes[m.lane].id, *m.via, m.to_lane) for m in junction.movements]
    paths, random, contacts, apart = Paths(roadmap), Random(1), 0, 0
    for pair in random.sample(list(permutations(ways, 2)), 80):
        names = [" ".join(way) for way in pair]
        sizes = [random.choice([Size(5.0, 1.8), Size(12.0, 2.5), Size(2.0, 0.7)]) for _ in pair]
        conflict = paths.conflict(names[0], sizes[0], names[1], sizes[1])
        apart += conflict is None
        lanes = [[roadmap.lanes[name] for name in way] for way in pair]
        for _ in range(100):
            own, foe = places = [random.uniform(0, paths[name].length) for name in names]
            if Body.touches(*map(body, lanes, places, sizes)):
                contacts += 1
                assert conflict.entry - 0.2 <= own <= conflict.exit + 0.2
                assert conflict.foe_entry - 0.2 <= foe <= conflict.foe_exit + 0.2
                assert conflict.behind(foe) - 0.2 <= own
    assert contacts > 100
    assert apart > 20
