"""The figures per approach and movement agree with SUMO's own detectors in the same run."""

import shutil
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from hier_analysis import open_run
from hier_analysis.performance.greens import Shown, green_times, greens_of
from hier_analysis.performance.measures import level_of_service
from hier_bringup.running import run
from hier_cli.main import main
from hier_common.errors import InputError
from hier_common.paths import sumo_binary
from hier_scenario.load import load_settings

NETWORK = Path(__file__).parents[1] / "cases/junctions/all-modes/n.net.xml"
EXITS = ("A0top0", "A0right0", "A0bottom0", "A0left0")
# More come from the west than a green can clear. By flow: approach, exit, turn and period.
FLOWS = {
    "ahead": ("left0A0", "A0right0", "through", 5),
    "right": ("left0A0", "A0bottom0", "right", 16),
    "north": ("bottom0A0", "A0top0", "through", 17),
    "left": ("top0A0", "A0right0", "left", 23),
}
APPROACHES = ("left0A0", "bottom0A0", "top0A0")


def detectors(edge):
    lane, exits = f'lane="{edge}_1"', "".join(f'<detExit lane="{x}_1" pos="30"/>' for x in EXITS)
    return f"""
    <instantInductionLoop id="line.{edge}" {lane} pos="-0.05" file="loops.xml"/>
    <instantInductionLoop id="advance.{edge}" {lane} pos="-100" file="loops.xml"/>
    <laneAreaDetector id="lane.{edge}" {lane} pos="0" endPos="-0.05" period="1"
        timeThreshold="0" jamThreshold="20" file="areas.xml"/>
    <laneAreaDetector id="stop.{edge}" {lane} pos="-20" endPos="-0.05" period="0.5"
        file="areas.xml"/>
    <entryExitDetector id="{edge}" period="9999" openEntry="true" file="delays.xml">
        <detEntry {lane} pos="8"/>{exits}
    </entryExitDetector>"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    case = tmp_path_factory.mktemp("detectors")
    shutil.copy(NETWORK, case)
    flows = "".join(
        f'<flow id="{name}" from="{a}" to="{b}" end="400" period="{period}" departSpeed="max"/>'
        for name, (a, b, _, period) in FLOWS.items()
    )
    (case / "r.rou.xml").write_text(
        f'<routes><vType id="DEFAULT_VEHTYPE" speedDev="0"/>{flows}</routes>'
    )
    switches = '<timedEvent type="SaveTLSSwitchTimes" source="A0" dest="greens.xml"/>'
    (case / "a.add.xml").write_text(
        f"<additional>{''.join(map(detectors, APPROACHES))}{switches}</additional>"
    )
    files = {"net-file": "n.net.xml", "route-files": "r.rou.xml", "additional-files": "a.add.xml"}
    options = "".join(f'<{key} value="{name}"/>' for key, name in files.items())
    (case / "s.sumocfg").write_text(f"<configuration>{options}</configuration>")
    run(load_settings(str(case / "s.sumocfg"), "fixed"), case / "run", record=True)
    return case / "run"


@pytest.fixture(scope="module")
def recorded(folder):
    return open_run(folder)


@pytest.fixture(scope="module")
def sumo(folder):
    """SUMO's outputs as data frames."""
    names = ("loops", "areas", "delays", "greens")
    roots = {name: ET.parse(next(folder.rglob(f"*{name}.xml"))).getroot() for name in names}
    return {name: pd.DataFrame(row.attrib for row in root) for name, root in roots.items()}


def pulses(sumo, detector, flow):
    """SUMO labels a step's outcome with the time of its start, and hier with that of its end."""
    loops = sumo["loops"]
    own = (loops.id == detector) & (loops.state == "enter") & loops.vehID.str.startswith(flow)
    return loops[own].time.astype(float).to_numpy() + 0.5


def greens(sumo, approach, exit_edge):
    rows = sumo["greens"].query(f"fromLane == '{approach}_1' and toLane == '{exit_edge}_1'")
    return rows[["begin", "end"]].astype(float).to_numpy()


def movement(recorded, flow, **window):
    approach, exit_edge, turn, _ = FLOWS[flow]
    row = recorded.movements(**window).set_index(["approach", "exit"]).loc[approach, exit_edge]
    assert row.turn == turn
    return row


@pytest.mark.parametrize("flow", FLOWS)
def test_volumes_are_the_stop_line_loops_counts(recorded, sumo, flow):
    times = pulses(sumo, f"line.{FLOWS[flow][0]}", flow)
    assert movement(recorded, flow).volume == len(times) > 15
    early = movement(recorded, flow, begin=46, end=226)
    assert early.volume == ((times > 46) & (times < 226)).sum() == early.volume_veh_h / 20


@pytest.mark.parametrize("approach", APPROACHES)
def test_delay_is_the_entry_exit_detectors_time_loss(recorded, sumo, approach):
    theirs = float(sumo["delays"].set_index("id").meanTimeLoss[approach])
    ours = recorded.approaches().set_index("approach").loc[approach]
    assert ours.mean_delay_s == pytest.approx(theirs, rel=0.03, abs=0.5)
    assert ours.level_of_service == level_of_service(theirs)


@pytest.mark.parametrize("approach", APPROACHES)
def test_the_longest_queue_is_the_lane_area_detectors_jam(recorded, sumo, approach):
    """hier measures from the line, and SUMO from the first vehicle that still halts."""
    jams = sumo["areas"].query(f"id == 'lane.{approach}'").maxJamLengthInMeters.astype(float)
    ours = recorded.approaches().set_index("approach").loc[approach]
    assert ours.max_queue_m == pytest.approx(jams.max(), abs=6)
    assert ours.p95_queue_m == pytest.approx(jams.quantile(0.95), abs=2)


@pytest.mark.parametrize("flow", FLOWS)
def test_greens_and_arrivals_on_them_are_sumos(recorded, sumo, flow):
    approach, exit_edge, *_ = FLOWS[flow]
    ours, theirs = movement(recorded, flow), greens(sumo, approach, exit_edge)
    assert ours.mean_green_s == ours.min_green_s == ours.max_green_s == np.diff(theirs).max()
    assert ours.greens - len(theirs) in (0, 1)  # SUMO lists a green once it has ended
    due = pulses(sumo, f"advance.{approach}", flow) + 100 / 13.89
    on_green = [((theirs[:, 0] <= time) & (time < theirs[:, 1])).any() for time in due]
    assert ours.arrivals_on_green == pytest.approx(np.mean(on_green), abs=0.5 / len(due))


@pytest.mark.parametrize(("flow", "overloaded"), [("ahead", True), ("north", False)])
def test_split_failures_are_what_a_stop_line_detector_tells(recorded, sumo, flow, overloaded):
    approach, exit_edge, *_ = FLOWS[flow]
    steps = sumo["areas"].query(f"id == 'stop.{approach}'")
    times, occupied = steps.begin.astype(float), steps.maxVehicleNumber.astype(int) > 0
    failures = sum(
        min(occupied[times.between(*period, "left")].mean() for period in ((a, b), (b + 3, b + 8)))
        >= 0.8
        for a, b in greens(sumo, approach, exit_edge)
    )
    assert movement(recorded, flow).split_failures == failures
    assert (failures > 2) == overloaded


def test_a_turn_that_nobody_takes_has_no_queue_though_its_lane_has(recorded):
    turns = recorded.movements().query("approach == 'left0A0'").set_index("turn")
    assert (
        turns.max_queue_m["left"] == turns.split_failures["left"] == 0 < turns.max_queue_m["right"]
    )


def test_those_who_never_get_across_count_in_the_delay(tmp_path):
    case = str(NETWORK.with_name("s.sumocfg"))
    run(load_settings(case, "fixed", ["sim.end=88", "sim.warmup=46"]), tmp_path, record=True)
    row = open_run(tmp_path).approaches().set_index("approach").loc["top0A0"]
    assert (row.volume, row.unserved) == (0, 1) and row.mean_delay_s > 5


def test_a_u_turn_before_the_signal_is_no_movement_of_it(tmp_path):
    """The node `near` is 40 m before the signal, so its U-turn ends on the signal's exit."""
    nodes = {"X": (0, 0), "near": (-40, 0), "far": (-300, 0), "east": (300, 0), "north": (0, 300)}
    nodes |= {"side": (-40, -100)}
    roads = [("far", "near"), ("near", "X"), ("east", "X"), ("north", "X"), ("side", "near")]
    places = "".join(f'<node id="{name}" x="{x}" y="{y}"/>' for name, (x, y) in nodes.items())
    edges = [f'<edge id="{a}-{b}" from="{a}" to="{b}"/>' for r in roads for a, b in (r, r[::-1])]
    (tmp_path / "n.nod.xml").write_text(f"<nodes>{places}</nodes>")
    (tmp_path / "n.edg.xml").write_text(f"<edges>{''.join(edges)}</edges>")
    words = ["-n", "n.nod.xml", "-e", "n.edg.xml", "--tls.set", "X", "-o", "n.net.xml"]
    subprocess.run([sumo_binary("netconvert"), *words], cwd=tmp_path, check=True)
    routes = {"early": "far-near near-far", "late": "far-near near-X X-near near-far"}
    flows = (
        f'<flow id="{name}" end="60" number="{number}"><route edges="{routes[name]}"/></flow>'
        for name, number in (("early", 5), ("late", 2))
    )
    (tmp_path / "r.rou.xml").write_text(f"<routes>{''.join(flows)}</routes>")
    (tmp_path / "s.yaml").write_text("network: {file: n.net.xml}\ndemand: {file: r.rou.xml}")
    run(load_settings(str(tmp_path / "s.yaml"), "fixed"), tmp_path / "run", record=True)
    used = open_run(tmp_path / "run").movements().query("volume > 0")
    assert used[["approach", "turn", "volume"]].to_numpy().tolist() == [["near-X", "U-turn", 2]]


def test_edges_from_a_bag_alone_are_near_to_sumos_count(recorded, folder):
    ours, theirs = (r.edges().groupby("edge").sum() for r in (open_run(folder / "bag"), recorded))
    assert ours.volume.equals(theirs.volume)
    assert ours.time_loss_s.sum() == pytest.approx(theirs.time_loss_s.sum(), rel=0.03)


def test_the_tables_export_with_their_filters(recorded, folder, tmp_path):
    assert (
        main(["export", str(folder), "--out", str(tmp_path), "--junction", "A0", "--end", "200"])
        == 0
    )
    for name in ("approaches", "movements", "edges"):
        written, table = pd.read_csv(tmp_path / f"{name}.csv"), getattr(recorded, name)(end=200)
        assert list(written) == list(table) and written.volume.equals(table.volume)
    assert pd.read_csv(tmp_path / "approaches.csv").direction[3] == "eastbound"
    with pytest.raises(InputError, match="no junction 'B'"):
        recorded.approaches("B")


def test_the_page_in_the_docs_runs_and_names_every_column(recorded, folder):
    page = (Path(__file__).parents[2] / "docs/measures.md").read_text(encoding="utf-8")
    exec(page.split("```python")[1].split("```")[0].replace("runs/first", str(folder)), {})
    assert all(f"`{name}`" in page for name in (*recorded.approaches(), *recorded.movements()))


def test_a_cut_green_counts_only_where_it_is_the_longer():
    def lengths(last):
        times = [0, 3, 10, 30, 40, 40 + last]
        shown = [Shown(a, b, state) for a, b, state in zip(times, times[1:], "GrGrg", strict=False)]
        return green_times(greens_of(shown, [0]))

    assert (lengths(5), lengths(500)) == ([20], [20, 500])


def test_levels_of_service_end_at_the_manuals_limits():
    assert "".join(map(level_of_service, (10, 10.1, 20.1, 35.1, 55.1, 80, 80.1))) == "ABCDEEF"
