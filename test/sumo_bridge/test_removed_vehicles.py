"""Every way in which SUMO takes a vehicle away is counted, and stays out of the means."""

import csv

import pytest

from fixtures.cases import CASES, run_case
from hier_analysis.report import write_report
from hier_bringup.outcome import results

CASE = CASES / "files" / "calibrator-removes"
FLOW = '<flow id="car" from="WC" to="CE" begin="0" end="20" number="4" departSpeed="max"/>'
CROWD = '<flow id="car" from="WC" to="CE" begin="0" end="1" number="4"/>'
TRIPS = "".join(f'<trip id="t{n}" from="WC" to="CE" depart="5"/>' for n in range(4))
RED = (
    '<tlLogic id="C" programID="p" type="static"><phase duration="999" state="Gr"/>'
    '<phase duration="9" state="rG"/></tlLogic>'
)
TELEPORT = {"time-to-teleport": 2, "time-to-teleport.remove": "true"}


def sign(action):
    return f'<rerouter id="r" edges="WC"><interval end="8" begin="0">{action}</interval></rerouter>'


def run(folder, routes, additional, options):
    (folder / "r.xml").write_text(f"<routes>{routes}</routes>")
    (folder / "a.xml").write_text(f"<additional>{additional}</additional>")
    files = {"net-file": CASE / "n.net.xml", "route-files": "r.xml", "additional-files": "a.xml"}
    lines = "".join(f'<{name} value="{value}"/>' for name, value in (files | options).items())
    (folder / "s.sumocfg").write_text(f"<configuration>{lines}</configuration>")
    return run_case(folder, folder / "s.sumocfg", preset="fixed")


def test_those_that_a_calibrator_removes_have_not_finished(tmp_path):
    summary, _, folder, *_ = run_case(tmp_path, CASE / "s.sumocfg")
    rows = list(csv.DictReader(folder.trips.read_text().splitlines()))
    (arrived,) = (row for row in rows if row["arrival_s"])
    assert (summary["vehicles"], summary["finished_trips"]) == (20, 1)
    assert summary["removed_by_cause"] == {"calibrator": 19}
    assert summary["mean_trip_time_s"] == float(arrived["trip_time_s"])
    assert "19 (19 calibrator)" in results(summary)
    page = write_report(folder.root).read_text()
    assert "in no mean: 19" in page
    assert "Unfinished trips" not in page


@pytest.mark.parametrize(
    ("routes", "additional", "options", "finished", "removed"),
    [
        (FLOW, '<vaporizer id="CE" begin="0" end="200"/>', {}, 0, {"vaporizer": 4}),
        (FLOW, '<vaporizer id="WC" begin="0" end="8"/>', {}, 2, {"not_let_in": 2}),
        (FLOW, RED, TELEPORT, 0, {"teleport": 4}),
        (FLOW, sign('<closingReroute id="CE"/>'), {}, 2, {"rerouter": 2}),
        (FLOW, sign('<destProbReroute id="terminateRoute"/>'), {}, 2, {"rerouter": 2}),
        (FLOW, sign('<destProbReroute id="keepDestination"/>'), {}, 4, {}),
        (CROWD, "", {"max-depart-delay": 1}, 2, {"not_let_in": 2}),
        (TRIPS, "", {"max-depart-delay": 1}, 1, {"not_let_in": 3}),
        (TRIPS, "", {"scale": 0.5}, 2, {}),
    ],
    ids=lambda value: "" if isinstance(value, str) else str(value),
)
def test_each_way_of_removal(tmp_path, routes, additional, options, finished, removed):
    summary = run(tmp_path, routes, additional, options).summary
    assert (summary["finished_trips"], summary["removed_by_cause"]) == (finished, removed)
    assert summary["vehicles"] == finished + summary["removed_vehicles"]
    assert (summary["mean_delay_s"] is None) == (not finished)
