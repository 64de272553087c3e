"""The data frames agree with SUMO's own account and with the plans, and export safely."""

import csv
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from fixtures.recorded import recorded, stored, write_bag  # noqa: F401
from hier_analysis import open_run, tables
from hier_cli.main import main
from hier_common import topics
from hier_common.csv_text import unescape
from hier_common.errors import InputError
from hier_common.messages.signals import SignalPlan, ZoneObservation
from hier_common.messages.traffic import TrafficState
from hier_common.paths import share_dir
from hier_common.ros import codec

# ruff: noqa: F811


@pytest.fixture(scope="module")
def run(recorded):
    return open_run(recorded / "bag")


def test_a_bag_without_results_gives_sumos_trip_times(recorded, run, tmp_path):
    messages = [m for m in stored(recorded) if m[0].topic != topics.RUN_SUMMARY]
    cut = open_run(write_bag(tmp_path / "bag", messages))
    ours, sumos = (r.trips().set_index("vehicle").sort_index() for r in (cut, run))
    assert cut.summary is None and ours.delay_s.isna().all()
    assert len(sumos) == run.summary["vehicles"] > 20
    columns = ["origin", "destination", "cav", "depart_s", "arrival_s", "trip_time_s"]
    ended = sumos.arrival_s < sumos.arrival_s.max() - 1  # the last second has no state after it
    pd.testing.assert_frame_equal(ours[ended][columns], sumos[ended][columns], atol=0.011)


def test_trajectories_agree_with_the_roadside_sensors(run):
    rows, checked = run.trajectories().set_index(["time_s", "vehicle"]), 0
    for zone in run.bag.messages(ZoneObservation, begin=20, end=40):
        lanes = run.roadmap.junctions[zone.junction].lanes
        for vehicle, lane, distance, speed in zip(
            zone.vehicles, zone.lane, zone.distance, zone.speed, strict=True
        ):
            row, lane = rows.loc[zone.stamp, vehicle], lanes[lane]
            assert (row.lane, row.edge) == (lane.id, run.roadmap.lanes[lane.id].edge)
            left = lane.length - row.lane_position_m + lane.offset
            assert (left, row.speed_m_s) == pytest.approx((distance, speed), abs=0.01)
            checked += 1
    assert checked > 50


def test_vehicles_head_the_way_they_move_and_cavs_are_flagged(run):
    rows = run.trajectories()
    moves = rows.groupby("vehicle")[["x_m", "y_m"]].diff()
    course = np.arctan2(moves.y_m, moves.x_m)[rows.speed_m_s > 5].dropna()
    assert np.cos(course - rows.heading_rad).quantile(0.1) > 0.99
    trips = run.trips()
    assert set(rows.vehicle[rows.cav]) == set(trips.vehicle[trips.cav]) != set(trips.vehicle)
    assert 0 < rows.commanded.sum() == (rows.commanded & rows.cav).sum() < rows.cav.sum()


def test_signal_timings_are_what_the_plans_commanded(run):
    timings = run.signal_timings("A")
    assert list(timings.start_s[1:]) == list(timings.end_s[:-1]) and len(timings) > 6
    plans = list(run.bag.messages(SignalPlan, "*_A/plan", end=timings.end_s.max() - 1))
    assert len(plans) > 60
    for plan in plans:
        shown = timings[(timings.start_s <= plan.stamp) & (plan.stamp < timings.end_s)]
        assert list(shown.state) == plan.states[:1]
    assert set(timings[:-1].duration_s[timings.state[:-1].str.contains("y")]) == {3.0}


def test_filters_and_pieces(run, monkeypatch):
    whole, vehicle = run.trajectories(), run.trips().vehicle[3]
    monkeypatch.setattr(tables, "PIECE", 100)
    assert run.trajectories().equals(whole)
    part = whole[(whole.vehicle == vehicle) & whole.time_s.between(30, 45)]
    assert len(part) and run.trajectories(vehicle, 30, 45).equals(part.reset_index(drop=True))
    assert run.trajectories(begin=1e6).dtypes.equals(whole.dtypes)
    assert len(run.signal_timings(begin=10.2, end=10.3)) == 2
    with pytest.raises(InputError, match=f"did you mean '{vehicle}'"):
        run.trips(vehicle + "x")


def test_export_keeps_names_as_text(recorded, tmp_path, monkeypatch):
    messages, names = [], ['=HYPERLINK("x")', "-1", "a,\rb", "Köln"]
    for channel, raw in stored(recorded)[:-1]:
        if channel.topic == topics.TRAFFIC:
            state = codec.from_bytes(TrafficState, raw)
            renamed = [names[track % 4] for track in state.roster_track]
            raw = codec.to_bytes(replace(state, roster_vehicle=renamed))
        messages.append((channel, raw))
    bag = write_bag(tmp_path / "bag", messages)
    monkeypatch.setattr(tables, "PIECE", 500)
    assert main(["export", str(bag)]) == 0
    for table in ("trips", "trajectories"):
        with (bag / f"csv/{table}.csv").open(encoding="utf-8", newline="") as file:
            cells = [row["vehicle"] for row in csv.DictReader(file)]
        assert list(map(unescape, cells)) == list(getattr(open_run(bag), table)().vehicle)
        assert set(cells) == {"'" + names[0], "'-1", *names[2:]}


def test_export_replaces_nothing_unasked(recorded, tmp_path, capsys):
    (tmp_path / "trips.csv").write_text("mine")
    words = ["export", str(recorded), "--out", str(tmp_path), "--table", "trips"]
    assert main(words) == 2 and "--force" in capsys.readouterr().err
    assert main([*words, "--force", "--vehicle", "nobody"]) == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    assert main([*words, "--force"]) == 0
    assert pd.read_csv(tmp_path / "trips.csv").equals(pd.read_csv(recorded / "trips.csv"))


def test_the_example_in_the_docs(recorded, tmp_path, monkeypatch):
    page = (share_dir() / "docs/bags.md").read_text(encoding="utf-8")
    code = page.split("```python")[1].split("```")[0].replace("runs/first", str(recorded))
    monkeypatch.chdir(tmp_path)
    exec(code, names := {})
    assert len(names["path"]) and len(names["greens"])
    assert pd.read_csv("early.csv").time_s.max() == 60
    for columns in (
        tables.TRIPS,
        tables.TRAJECTORIES,
        tables.SIGNAL_TIMINGS,
        tables.EDGES,
        tables.PEDESTRIANS,
    ):
        assert all(f"`{column}`" in page for column in columns)
