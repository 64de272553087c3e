"""What each release stored opens whole. The samples name files under /tmp/lab, which are gone."""

import csv
import json
import re
import shutil
from pathlib import Path

import pytest
import yaml

from fixtures.prepared import snapshot
from hier_analysis import open_run
from hier_cli.main import main
from hier_common.run_folder import RunFolder
from hier_common.summary_keys import SUMMARY_KEYS
from hier_scenario.load import load_settings
from hier_scenario.prepare import prepare

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.txt"))
RUNS = ("small-run", "town-run", "city-run", "floor-run")
ANSWERS = {
    ("0.1.0", "small-run"): {"CAVs": "505", "junctions": "174", "routing": "20"},
    ("0.1.0", "floor-run/bag"): {"CAVs": "125", "junctions": "12", "routing": "3"},
    ("0.2.0", "small-run"): {"CAVs": "520", "junctions": "166", "routing": "19"},
    ("0.2.0", "floor-run/bag"): {"CAVs": "191", "junctions": "12", "routing": "3"},
    ("0.2.0", "modes-run"): {"CAVs": "164", "junctions": "40", "routing": "13"},
}


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def samples(request):
    return request.param


@pytest.fixture
def stored(samples, tmp_path, monkeypatch):
    """A copy of the samples, as the working folder. Gives the release."""
    monkeypatch.chdir(shutil.copytree(samples, tmp_path / "stored"))
    return samples.name


def only(release):
    return pytest.mark.parametrize("samples", [Path(__file__).with_name(release)], ids=[release])


def rows(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def without_inputs(settings):
    """A run folder's own copies of files are named by their place in it."""
    return json.loads(re.sub(r'"[^"]*/inputs/', '"', json.dumps(settings)))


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
def test_a_run_or_bag_opens_with_all_that_it_holds(samples, name):
    run, folder = open_run(samples / name), samples / name.partition("/")[0]
    settings = yaml.safe_load((folder / "scenario.yaml").read_text())
    assert_holds(without_inputs(run.settings.model_dump(mode="json")), without_inputs(settings))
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
    tables = sorted(Path("small-csv").iterdir())
    assert len(tables) >= 3
    for old in tables:
        new = Path("csv", old.name)
        assert new.read_text().startswith(old.read_text().splitlines()[0])
        assert_holds(rows(new), rows(old))


def test_export_of_a_testbed_bag_has_its_robots(stored):
    assert main(["export", "floor-run/bag", "--out", "csv"]) == 0
    robots = {row["vehicle"] for row in rows("csv/trajectories.csv") if row["robot"] == "True"}
    assert robots == {"robot1", "robot2"}


@pytest.mark.parametrize(("release", "name"), ANSWERS)
def test_replay_compares_every_answer_though_it_may_differ(capsys, release, name):
    assert main(["replay", str(Path(__file__).with_name(release) / name)]) in (0, 1)
    said = capsys.readouterr().out
    assert f"hier {release}" in said
    compared = dict(re.findall(r"  (\w+): (\d+) compared", said))
    assert compared == ANSWERS[release, name]


@pytest.mark.parametrize(
    ("scenario", "run"),
    [("town.yaml", "town-run"), ("floor.yaml", "floor-run"), ("city/s.sumocfg", "city-run")],
)
def test_users_files_mean_what_they_meant(stored, scenario, run):
    old = yaml.safe_load(Path(run, "scenario.yaml").read_text().replace("/tmp/lab/study", "HERE"))
    settings = load_settings(f"files/{scenario}", "fixed" if run == "city-run" else None)
    new = json.loads(settings.model_dump_json().replace(str(Path.cwd()), "HERE"))
    for section in ("network", "demand", "testbed"):
        if (copy := old[section]["file"]).startswith("./inputs/"):
            assert Path(new[section]["file"]).name == Path(copy).name
            del old[section]["file"]
    for section in ("name", "preset", "network", "demand", "sim", "incidents", "testbed"):
        assert_holds(new[section], old[section])
    assert main(["check", f"files/{scenario}"]) == 0


def departures(run):
    """Who set out, when and where to. How they fared is up to today's controllers."""
    columns = ("vehicle", "origin", "destination", "cav", "depart_s")
    return sorted([trip[name] for name in columns] for trip in rows(f"{run}/trips.csv"))


def run_directly(scenario, out):
    assert main(["run", scenario, "--transport", "direct", "--no-record", "--out", out]) == 0


@pytest.mark.parametrize("name", ["small-run", "town-run", "city-run"])
def test_a_run_repeats_from_its_folder_alone(stored, caplog, name):
    shutil.rmtree("files")
    run_directly(name, "again")
    assert ("is gone, so" in caplog.text) == (stored == "0.1.0")  # which kept no inputs
    assert departures("again") == departures(name)
    old, new = (list(rows(f"{run}/trips.csv")[0]) for run in (name, "again"))
    assert new[: len(old)] == old
    only_over_ros = {"health", "transport", "refused_messages"}
    assert open_run(name).summary.keys() - open_run("again").summary.keys() <= only_over_ros
    shutil.rmtree(name)
    shutil.move("again", "moved")
    run_directly("moved", "third")
    assert rows("third/trips.csv") == rows("moved/trips.csv")


@only("0.2.0")
@pytest.mark.parametrize("name", ["plugin-run", "modes-run"])
def test_plug_ins_loops_and_walkers_repeat_and_report(stored, name):
    shutil.rmtree("files")
    roadmap = json.loads(Path(name, "roadmap.json").read_text())
    assert_holds(json.loads(open_run(name).roadmap.to_json()), roadmap)
    assert main(["report", name]) == 0
    run_directly(name, "again")
    assert departures("again") == departures(name)
    assert open_run(name).summary.keys() <= open_run("again").summary.keys()


def test_every_released_key_of_the_summary_is_still_listed(samples):
    listed = {entry.key for entry in SUMMARY_KEYS}
    for run in samples.glob("*-run"):
        assert open_run(run).summary.keys() <= listed


def test_a_testbed_run_is_ready_to_repeat_from_its_folder_alone(stored):
    shutil.rmtree("files")
    prepare(load_settings("floor-run"), RunFolder(Path("again")))
    old, new = (json.loads(Path(run, "testbed.json").read_text()) for run in ("floor-run", "again"))
    assert_holds(new, old)


@only("0.1.0")
def test_what_went_into_a_lost_file_cannot_be_changed(stored, capsys):
    assert main(["check", "town-run", "--set", "demand.scale=3"]) == 2
    assert "demand.scale cannot be changed without" in capsys.readouterr().err


def test_an_experiment_resumes_and_loses_nothing(samples, stored, capsys):
    before = snapshot(Path("experiment"))
    words = ["files/sweep.yaml", "--out", "experiment", "--workers", "1", "--figures", "png"]
    assert main(["sweep", *words]) == 0
    assert f"2 more there were made by hier {stored}" in "".join(capsys.readouterr())
    after = snapshot(Path("experiment"))
    assert after[Path("experiment/earlier/1/results.csv")] == before.pop(
        Path("experiment/results.csv")
    )
    assert before.items() <= after.items()
    assert [row["status"] for row in rows("experiment/results.csv")] == ["finished"] * 2
    assert (
        rows("experiment/results.csv")[0].keys()
        >= rows(samples / "experiment/results.csv")[0].keys()
    )
