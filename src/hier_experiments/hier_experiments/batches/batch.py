"""Makes the runs of an experiment that are still missing, and shows progress."""

import sys
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

from hier_common.errors import InputError, RunError
from hier_experiments.batches.cluster import connect, run_jobs
from hier_experiments.batches.earlier import set_aside, why_left_out
from hier_experiments.batches.jobs import Job, code_digest
from hier_experiments.batches.store import Row, Store, open_store
from hier_experiments.batches.task import Outcome

REPEATED_LINES = 20


def run_batch(
    jobs: Sequence[Job], out: Path, scheduler: str | None, workers: int | None
) -> list[Row]:
    """Return the rows of results.csv, of which at least one has finished.

    The file is written even when the batch is cut short.
    """
    with open_store(out) as store:
        distinct = {job.fingerprint: job for job in reversed(jobs)}
        missing = [
            job
            for job in jobs
            if distinct[job.fingerprint] is job and job.fingerprint not in store.finished
        ]
        _say(f"{len(missing)} to run, {len(distinct) - len(missing)} already finished, in {out}")
        for line in why_left_out([f for key, f in store.finished.items() if key not in distinct]):
            _say(line)
        if kept := set_aside(out, distinct):
            _say(f"The table, page and figures that show them are now in {kept}")
        try:
            if missing:
                _run_missing(missing, store, scheduler, workers)
        except (KeyboardInterrupt, RunError):
            _say(f"Finished runs are kept. To resume, repeat the command with --out {out}")
            raise
        finally:
            rows = store.write_table(jobs)
        _repeat_warnings([store.finished[key] for key in distinct if key in store.finished])
    if not any(row["status"] == "finished" for row in rows):
        refused = all(outcome.status == 2 for _, outcome in store.failed.values())
        raise (InputError if refused else RunError)(f"every run failed: {rows[0]['error']}")
    return rows


def _repeat_warnings(folders: list[Path]) -> None:
    """What the runs replaced or assumed would otherwise stay in their logs."""
    logs = (folder / "run.log" for folder in folders)
    texts = (log.read_text(encoding="utf-8", errors="replace") for log in logs if log.exists())
    lines = list(dict.fromkeys(line for text in texts for line in text.splitlines() if line))
    for line in lines[:REPEATED_LINES]:
        _say(f"In the runs: {line}")
    if lines[REPEATED_LINES:]:
        _say(f"{len(lines) - REPEATED_LINES} more lines are in the runs' run.log")


def _run_missing(
    jobs: Sequence[Job], store: Store, scheduler: str | None, workers: int | None
) -> None:
    console = Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn(), TimeElapsedColumn())
    progress = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    bar, codes = progress.add_task("Runs", total=len(jobs)), {"", code_digest()}

    def on_end(job: Job, outcome: Outcome) -> None:
        store.keep(job, outcome)
        progress.advance(bar)
        if outcome.code not in codes:
            codes.add(outcome.code)
            console.print("warning: a worker's hier differs from the one that started this command")
        ending = f"FAILED: {outcome.error}" if outcome.status else "finished"
        console.print(f"[{progress.tasks[0].completed:.0f}/{len(jobs)}] {job.title}: {ending}")

    with connect(scheduler, workers, len(jobs)) as client, progress:
        if not client.nthreads():
            console.print("Waiting for a worker to join the scheduler")
        run_jobs(client, jobs, on_end)


def _say(text: str) -> None:
    print(text, file=sys.stderr)
