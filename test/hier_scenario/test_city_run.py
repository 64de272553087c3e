"""A user's SUMO scenario under all three layers, from the command line."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from fixtures import city
from fixtures.prepared import snapshot
from hier_common.run_folder import RunFolder


def hier_run(scenario, out, folder):
    command = [Path(sys.executable).with_name("hier"), "run", scenario, "--out", out]
    command += ["--transport", "direct", "--no-record"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return RunFolder(out)


def test_the_city_runs_to_its_end_and_its_folder_alone_repeats_it(tmp_path):
    home = tmp_path / "Köln am Rhein"
    config = city.build(home)
    before = snapshot(home)
    first = hier_run(config.name, tmp_path / "first", home)
    assert snapshot(home) == before

    summary = json.loads(first.summary.read_text())
    assert summary["status"] == "finished"
    assert summary["vehicles"] == summary["finished_trips"] == city.VEHICLES
    for key in ("cav_collisions", "teleports", "red_light_violations", "refused_commands"):
        assert summary[key] == 0, key

    shutil.rmtree(home)
    first = RunFolder(first.root.rename(tmp_path / "moved"))
    second = hier_run(first.root, tmp_path / "second", tmp_path)
    assert second.trips.read_text() == first.trips.read_text()
