"""The road map of networks with the oddities of real ones, checked against SUMO itself."""

import logging
import re
from heapq import heappop, heappush
from pathlib import Path

import libsumo
import pytest

from fixtures import city
from fixtures.prepared import prepared

REAL = Path(__file__).parents[3] / "shared" / "data" / "sumo"


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    return city.build(tmp_path_factory.mktemp("city"))


@pytest.fixture(scope="module")
def roadmap(config, tmp_path_factory):
    return prepared(tmp_path_factory.mktemp("run"), config)[1]


def test_rail_signals_stay_with_sumo(config, tmp_path, caplog):
    with caplog.at_level(logging.WARNING):
        _, roadmap = prepared(tmp_path, config)
    assert [junction.id for junction in roadmap.junctions] == ["A", city.JOINED]
    assert "signal level stays with SUMO" in caplog.text
    assert "signal rail_signal stays with SUMO" in caplog.text


def test_the_program_in_the_additional_file_gives_the_phases(roadmap):
    phases = roadmap.junctions[0].phases
    assert [(p.walk_clearance, p.yellow) for p in phases[:2]] == [(5, 4), (5, 4)]
    assert [p.stands_in_for for p in phases] == [-1, -1, 0, 1]


def test_crossings_are_known_and_turning_cars_yield_to_them(roadmap):
    junction = roadmap.junctions[0]
    assert len(junction.crossings) == 3
    for crossing in junction.crossings:
        assert len(set(crossing.waiting_areas)) == 2
        assert all(area.startswith(":A_w") for area in crossing.waiting_areas)
        assert any(crossing.signal in pair for pair in junction.yields)
        assert any(crossing.signal in pair for pair in junction.conflicts)


def test_a_zone_reaches_across_a_short_edge_and_leaves_out_sidewalks(roadmap):
    junction = roadmap.junctions[0]
    lanes = {lane.id: lane for lane in junction.lanes}
    assert "main#1_0" not in lanes and "main#0_0" not in lanes
    assert roadmap.edges["main#0"].lanes == ("main#0_1", "main#0_2")
    far = lanes["main#0_1"]
    (inside,) = [x for x in junction.lanes if x.id.startswith(":") and x.targets == far.targets]
    assert [junction.lanes[target].id for target in far.targets] == ["main#1_1"]
    assert (inside.offset, far.offset) == pytest.approx((0.8, 0.8 + inside.length))


def test_a_joined_signal_is_one_junction_whose_zone_passes_no_signal(roadmap):
    junction = roadmap.junctions[1]
    edges = {roadmap.lanes[lane.id].edge for lane in junction.lanes}
    assert edges == {"main#2", "main#3", "-main#3", "-main#4", "n1", "n2", "s1", "s2"}
    assert len({move.signal for move in junction.movements}) < len(junction.movements)
    assert junction.position == (320, 0)


def test_exits_lead_to_the_next_signal(roadmap):
    first, joined = ({road.edges[0]: road for road in j.exits} for j in roadmap.junctions)
    east = first["main#2"]
    assert east.junction == 1
    assert [roadmap.junctions[1].lanes[i].id for i in east.lanes] == ["main#2_1", "main#2_2"]
    assert east.travel_time == pytest.approx(east.length / 13.89, abs=0.01)
    assert (first["-main#1"].edges, first["-main#1"].junction) == (("-main#1", "-main#0"), -1)
    assert (joined["main#3"].junction, joined["main#4"].junction) == (1, -1)
    assert roadmap.upstream == ((1,), (0,))


def test_cars_go_round_the_roundabout_and_keep_off_the_rails(roadmap):
    assert set(roadmap.edges["ring#0"].turns) == {"ring#1", "-r_south"}
    assert (roadmap.edges["rail#1"].lanes, roadmap.edges["rail#1"].turns) == ((), {})


@pytest.mark.parametrize("name", ["city", "cologne1", "cologne8", "ingolstadt1", "ingolstadt7"])
def test_the_map_agrees_with_sumo(name, config, tmp_path):
    source = config if name == "city" else REAL / name / f"{name}.sumocfg"
    if not source.exists():
        pytest.skip("the real networks are not beside this repository")
    folder, roadmap = prepared(tmp_path, source)
    names = [junction.name for junction in roadmap.junctions]
    assert len(set(names)) == len(names) == (2 if name == "city" else int(name[-1]))
    assert all(re.fullmatch("[a-z][A-Za-z0-9_]{1,40}", each) for each in names)
    libsumo.start(["sumo", "-c", str(folder.sumo_config), "--no-warnings"])
    try:
        assert set(libsumo.lane.getIDList()) == set(roadmap.lanes)
        for junction in roadmap.junctions:
            check_junction(junction, roadmap)
    finally:
        libsumo.close()


def check_junction(junction, roadmap):
    links = libsumo.trafficlight.getControlledLinks(junction.id)
    theirs = {(i, *link) for i, some in enumerate(links) for link in some if link[0][0] != ":"}
    moves = junction.movements
    assert {(m.signal, junction.lanes[m.lane].id, m.to_lane, m.via[0]) for m in moves} == theirs
    for move in moves:
        assert any(phase.state[move.signal] in "Gg" for phase in junction.phases)
        stop = junction.lanes[move.lane].id
        starts = {junction.lanes[moves[foe].lane].id for foe in move.foes}
        assert set(libsumo.lane.getFoes(stop, move.to_lane)) & {x.id for x in junction.lanes} <= (
            starts
        )
    for lane in junction.lanes[junction.stop_lanes :]:
        ends = {junction.lanes[target].id for target in lane.targets}
        assert lane.offset == pytest.approx(distance_ahead(lane.id, ends), abs=0.02)
        assert lane.offset < 200


def distance_ahead(start, ends):
    """From the end of a lane to the end of the nearest of some others, by SUMO's own links."""
    queue = [(0.0, start)]
    while True:
        distance, lane = heappop(queue)
        if lane in ends:
            return distance
        for to_lane, _, _, _, via, *_ in libsumo.lane.getLinks(lane):
            heappush(queue, (distance + libsumo.lane.getLength(via or to_lane), via or to_lane))


@pytest.mark.parametrize(
    "options",
    [
        "--no-internal-links",
        "--lefthand --tls.allred.time 2 --tls.default-type delay_based",
        "--sidewalks.guess --crossings.guess --bikelanes.guess --tls.scramble.time 9",
        "--tls.default-type NEMA",
    ],
)
def test_other_kinds_of_network(tmp_path, caplog, options):
    ends = {"n": (0, 150), "e": (150, 0), "s": (0, -150), "w": (-150, 0)}
    nodes = "".join(f'<node id="{name}" x="{x}" y="{y}"/>' for name, (x, y) in ends.items())
    edges = "".join(
        f'<edge id="{a}{b}" from="{a}" to="{b}" numLanes="2" speed="11"/>'
        for name in ends
        for a, b in ((name, "C"), ("C", name))
    )
    nodes = f'<nodes>{nodes}<node id="C" x="0" y="0" type="traffic_light"/></nodes>'
    net = city.build_net(nodes, f"<edges>{edges}</edges>", *options.split())
    (tmp_path / "a.net.xml").write_text(net)
    trips = ["demand.origins=[n]", "demand.destinations=[e]"]
    _, roadmap = prepared(tmp_path / "run", "small", f"network.file={tmp_path}/a.net.xml", *trips)
    assert len(roadmap.junctions) == 1
    assert "stays with SUMO" not in caplog.text
    for junction in roadmap.junctions:
        assert any(move.foes for move in junction.movements) and junction.yields
        for user in (*junction.movements, *junction.crossings):
            assert any(phase.state[user.signal] in "Gg" for phase in junction.phases)
        assert not {"Cn", "Ce"} & {roadmap.lanes[lane.id].edge for lane in junction.lanes}
