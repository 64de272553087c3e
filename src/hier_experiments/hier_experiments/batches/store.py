"""An experiment's folder: its finished runs, its failed ones, and results.csv."""

import csv
import fcntl
import json
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from hier_common.csv_text import escape
from hier_common.errors import InputError
from hier_common.run_folder import RunFolder
from hier_common.summary_keys import single_figures
from hier_experiments.batches.jobs import Job
from hier_experiments.batches.task import Outcome

EXPERIMENT_FORMAT = 1

Row = dict[str, Any]


class Store:
    """A run appears in runs/ whole or not at all, so whatever is there has finished."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.finished = {
            folder.name.rpartition("-")[2]: folder
            for folder in sorted(root.glob("runs/*"))
            if RunFolder(folder).summary.is_file() and RunFolder(folder).trips.is_file()
        }
        self.failed: dict[str, tuple[Path, Outcome]] = {}

    def keep(self, job: Job, outcome: Outcome) -> None:
        """Unpack what a worker sent."""
        arriving, failed = self.root / ".arriving", self.root / "failed" / job.folder_name
        folder = failed if outcome.status else self.root / "runs" / job.folder_name
        for stale in (arriving, failed, folder):
            shutil.rmtree(stale, ignore_errors=True)
        arriving.mkdir()
        if outcome.folder:
            ZipFile(BytesIO(outcome.folder)).extractall(arriving)
        folder.parent.mkdir(exist_ok=True)
        arriving.rename(folder)
        if outcome.status:
            self.failed[job.fingerprint] = folder, outcome._replace(folder=b"")
        else:
            self.finished[job.fingerprint] = folder

    def row(self, job: Job) -> Row:
        """A job's labels, how it ended, and every single figure of its summary."""
        row: Row = {"format": EXPERIMENT_FORMAT, **job.labels}
        row |= {"status": "not run", "error": "", "run": ""}
        if folder := self.finished.get(job.fingerprint):
            row |= {"status": "finished", "run": str(folder.relative_to(self.root))}
            figures = single_figures(read_summary(folder))
            row |= {key: value for key, value in figures.items() if key not in row}
        elif job.fingerprint in self.failed:
            folder, outcome = self.failed[job.fingerprint]
            row |= {
                "status": "failed",
                "error": outcome.error,
                "run": str(folder.relative_to(self.root)),
            }
        return row

    def write_table(self, jobs: Sequence[Job]) -> list[Row]:
        """Write results.csv, with one row per job, and return the rows."""
        rows = [self.row(job) for job in jobs]
        columns = list(dict.fromkeys(key for row in rows for key in row))
        with (self.root / "results.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, columns, lineterminator="\n")
            writer.writeheader()
            for row in rows:
                writer.writerow({k: escape(v) if isinstance(v, str) else v for k, v in row.items()})
        return rows


def read_summary(folder: Path) -> Row:
    """A finished run's summary.json."""
    path = RunFolder(folder).summary
    try:
        return dict(json.loads(path.read_bytes()))
    except (ValueError, TypeError) as error:
        raise InputError(f"{path} is damaged; remove {folder} to repeat that run") from error


@contextmanager
def open_store(root: Path) -> Iterator[Store]:
    """Claim a new or empty folder, or an earlier experiment's, for this process alone."""
    marker, stamp = root / "experiment.json", json.dumps({"format": EXPERIMENT_FORMAT})
    if not marker.is_file():
        if root.exists() and (not root.is_dir() or any(root.iterdir())):
            raise InputError(
                f"{root} exists and is not an experiment's folder; choose another --out"
            )
        root.mkdir(parents=True, exist_ok=True)
        marker.write_text(stamp + "\n", encoding="utf-8")
    with marker.open("r+", encoding="utf-8", errors="replace") as file:
        if file.read().strip() != stamp:
            raise InputError(f"{marker} is not of format {EXPERIMENT_FORMAT}; choose another --out")
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another experiment is running in {root}") from None
        yield Store(root)
