"""Runs the example of docs/extending.md as it is printed."""

import json
import os
import re
import subprocess
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

PAGE = (Path(__file__).parents[1] / "docs" / "extending.md").read_text()


def test_the_example_runs_over_ros(tmp_path):
    for name, text in re.findall(r"```\w+\n# ([\w.]+).*?\n(.*?)```", PAGE, re.DOTALL):
        (tmp_path / name).write_text(text)
    command = [sys.executable, "-m", "hier_cli.main", "run", "mine.yaml", "--no-record"]
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    subprocess.run(
        [*command, "--out", "run"], cwd=tmp_path, env=os.environ | {"PYTHONPATH": path}, check=True
    )
    summary = json.loads((tmp_path / "run" / "summary.json").read_text())
    assert summary["finished_trips"] == summary["vehicles"] > 20
    assert summary["collisions"] == summary["red_light_violations"] == 0
    assert summary["cav_replans"] > 0
    lengths = [
        float(trip.get("routeLength"))
        for trip in ET.parse(tmp_path / "run" / "sumo" / "tripinfo.xml").iter("tripinfo")
        if trip.get("departLane").startswith("west")
        and trip.get("arrivalLane").startswith("B-east")
    ]
    assert max(lengths) > min(lengths) + 80  # the CAVs went round by the bend
