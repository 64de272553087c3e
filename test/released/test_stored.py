"""What release 0.1.0 stored opens whole. The samples name files under /tmp/lab, which are gone."""

import csv
import json
import re
import shutil
from pathlib import Path

import pytest
import yaml

from hier_analysis import open_run
from hier_cli.main import main
from hier_scenario.load import load_settings

SAMPLES = Path(__file__).with_name("0.1.0")
RUNS = ("small-run", "town-run", "city-run", "floor-run")
ANSWERS = {
    "small-run": {"CAVs": "505", "junctions": "174", "routing": "20"},
    "floor-run/bag": {"CAVs": "125", "junctions": "12", "routing": "3"},
}


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """A copy of the samples, as the working folder."""
    monkeypatch.chdir(shutil.copytree(SAMPLES, tmp_path / "stored"))
    return Path()


def rows(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def assert_holds(new, old):
    """All of the old data is in the new, which may have more keys."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert_holds(new[key], value)
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_holds(*pair)
    else:
        assert new == old


@pytest.mark.parametrize("name", [*RUNS, "small-run/bag", "floor-run/bag/bag.mcap"])
def test_a_run_or_bag_opens_with_all_that_it_holds(name):
    run, folder = open_run(SAMPLES / name), SAMPLES / name.partition("/")[0]
    settings = yaml.safe_load((folder / "scenario.yaml").read_text())
    assert_holds(run.settings.model_dump(mode="json"), settings)
    assert_holds(run.summary, json.loads((folder / "summary.json").read_text()))
    roadmap = json.loads((folder / "roadmap.json").read_text())
    assert_holds(json.loads(run.roadmap.to_json()), roadmap)
    trips = rows(folder / "trips.csv")
    assert list(run.trips().delay_s) == [float(trip["delay_s"]) for trip in trips]


@pytest.mark.parametrize("name", [*RUNS, "floor-run/bag"])
def test_report(stored, name):
    assert main(["report", name, "--out", "page.html"]) == 0
    assert f"{open_run(name).summary['mean_delay_s']:.1f}" in Path("page.html").read_text()


def test_export_gives_the_released_columns_first_and_unchanged(stored):
    assert main(["export", "small-run", "--out", "csv"]) == 0
    for table in ("trips", "trajectories", "signal_timings"):
        old, new = rows(f"small-csv/{table}.csv"), rows(f"csv/{table}.csv")
        assert list(new[0])[: len(old[0])] == list(old[0])
        assert_holds(new, old)


def test_export_of_a_testbed_bag_has_its_robots(stored):
    assert main(["export", "floor-run/bag", "--out", "csv"]) == 0
    robots = {row["vehicle"] for row in rows("csv/trajectories.csv") if row["robot"] == "True"}
    assert robots == {"robot1", "robot2"}


@pytest.mark.parametrize("name", ["small-run", "floor-run/bag"])
def test_replay_compares_every_answer_though_it_may_differ(stored, capsys, name):
    assert main(["replay", name]) in (0, 1)
    said = capsys.readouterr().out
    assert "hier 0.1.0" in said
    compared = dict(re.findall(r"  (\w+): (\d+) compared", said))
    assert compared == ANSWERS[name]


@pytest.mark.parametrize(
    ("scenario", "run"),
    [("town.yaml", "town-run"), ("floor.yaml", "floor-run"), ("city/s.sumocfg", "city-run")],
)
def test_users_files_mean_what_they_meant(stored, scenario, run):
    old = yaml.safe_load(Path(run, "scenario.yaml").read_text().replace("/tmp/lab/study", "HERE"))
    settings = load_settings(f"files/{scenario}", "fixed" if run == "city-run" else None)
    new = json.loads(settings.model_dump_json().replace(str(Path.cwd()), "HERE"))
    for section in ("name", "preset", "network", "demand", "sim", "incidents", "testbed"):
        assert_holds(new[section], old[section])
    assert main(["check", f"files/{scenario}"]) == 0
