"""Keeps what an experiment's folder holds when a new command would not give it again."""

import csv
import json
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import count
from pathlib import Path

from hier_common import __version__
from hier_common.run_folder import RunFolder

FINDINGS = ("results.csv", "compare.html", "sweep.html", "stress.html", "figures", "reports")


def set_aside(root: Path, wanted: Collection[str]) -> Path | None:
    """Move the table, page and figures to earlier/N if they show runs that are not `wanted`."""
    try:
        with (root / "results.csv").open(encoding="utf-8", errors="replace", newline="") as file:
            rows = [row for row in csv.DictReader(file) if row.get("status") == "finished"]
    except FileNotFoundError:
        return None
    except csv.Error:
        rows = [{}]  # unreadable, so not known to be made again
    if all((row.get("run") or "").rpartition("-")[2] in wanted for row in rows):
        return None
    target = next(path for n in count(1) if not (path := root / "earlier" / str(n)).exists())
    target.mkdir(parents=True)
    for name in FINDINGS:
        if (root / name).exists():
            (root / name).rename(target / name)
    return target


def why_left_out(folders: Collection[Path]) -> Iterator[str]:
    """A line for the finished runs of each version that the new table does not have."""
    for version, number in Counter(map(_version, folders)).items():
        if version in (__version__, None):
            yield f"{number} more there had other settings, files or code, and are left out"
        else:
            yield (
                f"{number} more there were made by hier {version}. They are kept, but left out, "
                f"since this is {__version__} and one table never mixes versions"
            )


def _version(folder: Path) -> str | None:
    try:
        return str(json.loads(RunFolder(folder).summary.read_bytes())["versions"]["hier"])
    except (ValueError, LookupError, TypeError):
        return None
