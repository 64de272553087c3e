"""Follows docs/tutorial.md from top to bottom, and checks what it says of the results."""

import csv
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

PAGE = (Path(__file__).parents[1] / "docs" / "tutorial.md").read_text(encoding="utf-8")
PROGRAMS = {"hier": [sys.executable, "-P", "-m", "hier_cli.main"], "python": [sys.executable]}


def wording(text):
    """Its lines, without the figures, which change with the controllers."""
    return {" ".join(re.sub(r"\d[\d.]*", "#", line).split()) for line in text.splitlines()}


def follow(folder):
    """Save each file, run each command, and compare each output. Returns what each printed."""
    printed = []
    for language, text in re.findall(r"^```(\w*)\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE):
        if language in ("python", "yaml"):
            (folder / text.split()[1]).write_text(text, encoding="utf-8")
        elif language == "sh":
            program, *arguments = shlex.split(text)
            command = [*PROGRAMS[program], *arguments]
            printed.append(subprocess.check_output(command, cwd=folder, encoding="utf-8"))
        elif language == "text":
            assert wording(text) <= wording(printed[-1])
    return printed


def test_the_tutorial_works_as_printed(tmp_path):
    _, worst_trips, _, comparison, _ = follow(tmp_path)
    assert len(worst_trips.splitlines()) == 4 and "Paired differences" in comparison
    for path in re.findall(r"`(runs/.+?)`", PAGE):
        assert (tmp_path / path).is_file()

    delay = {}
    for name in ("first", "long-greens", "mine"):
        summary = json.loads((tmp_path / "runs" / name / "summary.json").read_text())
        assert summary["finished_trips"] == summary["vehicles"] == 50
        assert summary["collisions"] == summary["red_light_violations"] == 0
        delay[name] = summary["mean_delay_s"]
    with (tmp_path / "runs" / "compared" / "results.csv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table) if row["seed"] == "1"]
    delay |= {row["variant"]: float(row["mean_delay_s"]) for row in rows}
    assert delay["first"] < delay["long-greens"]
    assert delay["lookahead"] < delay["mine"] < delay["fixed"] / 2
