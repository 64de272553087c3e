"""Runs jobs on Dask: on processes of its own, or on a user's cluster."""

import logging
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from multiprocessing import resource_tracker
from tempfile import TemporaryDirectory
from typing import Any
from uuid import uuid4

import dask
from dask.system import CPU_COUNT
from distributed import Client, KilledWorker, LocalCluster, as_completed

from hier_common.errors import InputError, RunError
from hier_experiments.batches.jobs import Job
from hier_experiments.batches.task import Outcome, execute

LOOPBACK = "127.0.0.1"
# Dask always opens an HTTP port. These keep it on loopback, with nothing to serve.
NO_DASHBOARD = {"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"}
CONFIG: dict[str, Any] = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.worker.profile.enabled": False,
    "distributed.admin.large-graph-warning-threshold": "10GB",  # input files go with the tasks
}


@contextmanager
def connect(scheduler: str | None, workers: int | None, runs: int) -> Iterator[Client]:
    """A client of the scheduler at that address, or else of local workers, one per core."""
    with dask.config.set(CONFIG), ExitStack() as stack:
        if scheduler is None:
            scratch = stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True))
            with _ctrl_c_held():
                cluster = LocalCluster(
                    n_workers=min(workers or CPU_COUNT, runs),
                    threads_per_worker=1,
                    memory_limit=0,
                    host=LOOPBACK,
                    dashboard_address=None,
                    worker_dashboard_address=None,
                    scheduler_kwargs=NO_DASHBOARD,
                    local_directory=scratch,
                    silence_logs=logging.CRITICAL,
                )
                scheduler = stack.enter_context(cluster).scheduler_address
        try:
            client = Client(scheduler, set_as_default=False)
        except ValueError as error:
            raise InputError(f"--scheduler {scheduler}: {error}") from error
        except OSError as error:
            raise RunError(f"no Dask scheduler answers at {scheduler}") from error
        try:
            yield client
        finally:
            client.close()


@contextmanager
def _ctrl_c_held() -> Iterator[None]:
    """Workers started meanwhile never see Ctrl-C: this process gets it, and ends them in order."""
    resource_tracker.ensure_running()  # starting it later would lift the mask
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def run_jobs(client: Client, jobs: Sequence[Job], on_end: Callable[[Job, Outcome], None]) -> None:
    """Report each job as it ends. Dask gives a lost worker's job to another."""
    # Inputs are tasks rather than scattered data: the scheduler keeps those when a worker dies.
    packs = {
        inputs: client.submit(bytes, inputs, key=f"hier-inputs-{uuid4().hex}")
        for inputs in {job.inputs for job in jobs}
    }
    waiting = {
        client.submit(
            execute,
            job.settings.model_dump_json(),
            packs[job.inputs],
            job.transport,
            key=f"hier-run-{uuid4().hex}",
            priority=-number,
        ): job
        for number, job in enumerate(jobs)
    }
    for future in as_completed(waiting, loop=client.loop):
        try:
            outcome = future.result()
        except Exception as error:
            if future.cancelled() or client.status != "running":
                raise RunError("lost the connection to the Dask scheduler") from error
            cause = f"{type(error).__name__}: {error}"
            if isinstance(error, KilledWorker):
                cause = "every worker that tried this run died"
            outcome = Outcome(1, cause, b"", "")
        on_end(waiting.pop(future), outcome)
        future.release()
