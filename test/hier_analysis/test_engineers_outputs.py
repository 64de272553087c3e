"""The event log, and the report's counts and corridors, against the run that they come from."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from fixtures.cases import CASES
from hier_analysis import open_run
from hier_analysis.report import write_report
from hier_bringup.running import run
from hier_cli.main import main
from hier_scenario.load import load_settings

COUNTS = "junction,time,EBT,WBT,NBT\nc1r1,0:00-0:05,110,50,20\nc2r1,0:00-0:05,110,50,20\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    case = tmp_path_factory.mktemp("street")
    (case / "counts.csv").write_text(COUNTS)
    changes = [f"demand.counts={case / 'counts.csv'}", "network.grid=2x1", "demand.duration=300"]
    changes += ["corridors={name: Main <b>St, signals: [c1r1, c2r1]}"]
    changes += ["signals.plans={junction: c1r1, splits: [30, 20], offset: 0}"]
    settings = load_settings(CASES / "networks" / "arterial" / "s.yaml", "fixed", changes)
    run(settings, case / "run", record=True)
    return case / "run"


@pytest.fixture(scope="module")
def log(folder):
    path = folder.parent / "events.csv"
    assert main(["export", str(folder), "--events", str(path), "--start", "2025-06-01T07:00"]) == 0
    events = pd.read_csv(path, parse_dates=["TimeStamp"])
    events["time"] = (events.TimeStamp - pd.Timestamp("2025-06-01 07:00")).dt.total_seconds()
    return events[events.DeviceId == 1], pd.read_csv(folder.parent / "events.detectors.csv")


def times(events, code, *parameters):
    return events[(events.EventId == code) & events.Parameter.isin(parameters)].time.to_numpy()


def test_the_log_shows_the_plan(log):
    events, _ = log
    assert events.time.is_monotonic_increasing
    first_green = [times(events, code, 2)[0] for code in (1, 7, 8, 9, 10, 11)]
    assert first_green == [30, 46, 46, 49, 49, 50]
    assert set(np.diff(times(events, 1, 4))) == {50}
    for _, own in events[events.EventId > 80].groupby("Parameter"):
        assert list(own.EventId) == [82, 81] * (len(own) // 2)


def test_the_log_gives_our_volumes_arrivals_on_green_and_split_failures(folder, log):
    events, detectors = log
    ours = open_run(folder).approaches("c1r1").set_index("approach").loc["west1-c1r1"]
    own = detectors[(detectors.DeviceId == 1) & (detectors.Phase == 2)]
    advance, presence = (own[own.Function == use].Parameter for use in ("Advance", "Presence"))
    starts, ends, reds = (times(events, code, 2) for code in (1, 8, 10))
    due = times(events, 82, *advance) + 100 / 13.89
    assert len(due) == ours.volume == 110
    on_green = np.searchsorted(starts, due) > np.searchsorted(ends, due)
    assert on_green.mean() == pytest.approx(ours.arrivals_on_green, abs=0.02)

    def share(channel, begin, end):
        on, off = (times(events, code, channel).clip(begin, end) for code in (82, 81))
        return (off - on).sum() / (end - begin)

    failures = sum(
        any(min(share(c, start, end), share(c, red, red + 5)) >= 0.8 for c in presence)
        for start, end, red in zip(starts, ends, reds, strict=False)
    )
    assert failures == ours.split_failures > 2


def test_the_log_replaces_no_file(folder, log, capsys):
    assert main(["export", str(folder), "--events", str(folder.parent / "events.csv")]) == 2
    assert "exists already" in capsys.readouterr().err


def test_the_report_plots_the_counts_and_the_corridor(folder):
    page, summary = write_report(folder).read_text(), open_run(folder).summary
    assert "Main <b>St" not in page

    def figures(section):
        text = re.search(rf'<section id="{section}-section">.*?</section>', page, re.DOTALL)[0]
        return [json.loads(each)["data"] for each in re.findall(r'class="figure">(.*?)</scr', text)]

    ((*_, met, missed),) = figures("counts")
    points = [
        point for trace in (met, missed) for point in zip(trace["x"], trace["y"], strict=True)
    ]
    assert sorted(points) == sorted(
        (c["counted_veh_h"], c["simulated_veh_h"]) for c in summary["counts"]
    )
    assert len(met["x"]) / len(points) == pytest.approx(summary["counts_geh_share"], abs=1e-3)

    (cars, _, _, yellows, greens), _ = figures("corridors")
    time, place = (np.array(cars[axis], dtype=float) for axis in "xy")
    assert np.nanmin(np.diff(place)) >= 0
    line = min(y for y in greens["y"] if y)
    open_times = [
        (bars["x"][n], bars["x"][n + 1])
        for bars in (greens, yellows)
        for n in range(0, len(bars["x"]), 3)
        if bars["y"][n] == line
    ]
    crossings = np.flatnonzero((place[:-1] <= line) & (place[1:] > line))
    assert len(crossings) == 110
    assert all(any(time[n] < b and a < time[n + 1] for a, b in open_times) for n in crossings)
