"""What a Dask worker does for one run.

The run gets a process of its own: libsumo holds one simulation per process, and a crash inside it
must not take the worker along. That process ends when its standard input closes, so it never
outlives a killed worker.
"""

import os
import signal
import subprocess
import sys
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread
from time import sleep
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from hier_common.errors import InputError, RunError
from hier_common.plugins import find_plugins
from hier_common.settings import Settings
from hier_common.tuning import tune_interpreter
from hier_experiments.batches.inputs import PLUGINS, under
from hier_experiments.batches.jobs import code_digest

GRACE = 10.0  # s that an abandoned run gets to end its nodes


class Outcome(NamedTuple):
    """What comes back from a worker."""

    status: int  # as `hier run` would exit
    error: str
    folder: bytes  # a ZIP archive of the run folder
    code: str  # the digest of the worker's code


def execute(settings: str, inputs: bytes, transport: str) -> Outcome:
    """Make one run from its settings as JSON and its packed files."""
    from distributed import get_worker

    with TemporaryDirectory(prefix="hier-", dir=get_worker().local_directory) as name:
        scratch = Path(name).resolve()
        root, run, log = scratch / "root", scratch / "run", scratch / "run.log"
        ZipFile(BytesIO(inputs)).extractall(root)
        (scratch / "settings.json").write_text(settings, encoding="utf-8")
        command = [sys.executable, "-P", "-m", __name__, str(scratch), transport]
        with (
            log.open("wb") as output,
            subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=output, stderr=output, start_new_session=True
            ) as process,
        ):
            status = process.wait()

        archive = BytesIO()
        with ZipFile(archive, "w", ZIP_DEFLATED, compresslevel=1) as out:
            for file in [log, *filter(Path.is_file, run.rglob("*"))]:
                content = file.read_bytes()
                if file == log:  # paths to the input files become the client's again
                    content = content.replace(os.fsencode(root), b"")
                out.writestr(log.name if file == log else str(file.relative_to(run)), content)
        said = log.read_text(encoding="utf-8", errors="replace").replace(str(root), "")
        return Outcome(status, _cause(status, said), archive.getvalue(), code_digest())


def _cause(status: int, log: str) -> str:
    if status <= 0:
        return (
            f"the run was ended by signal {-status} ({signal.strsignal(-status)})" if status else ""
        )
    _, ours, message = log.rpartition("\nhier: ")
    lines = message.splitlines() if ours else log.strip().splitlines()[-1:]
    return " ".join(lines) or f"the run exited with {status}"


def _end_with_worker() -> None:
    os.read(0, 1)
    os.kill(os.getpid(), signal.SIGINT)
    sleep(GRACE)
    os.killpg(0, signal.SIGKILL)  # the session that `execute` made for this run


def main(scratch: Path, transport: str) -> int:
    """The run's own process."""
    tune_interpreter()
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a worker may ignore or block it
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
    Thread(target=_end_with_worker, daemon=True).start()
    from hier_bringup.running import run

    settings = Settings.model_validate_json((scratch / "settings.json").read_bytes())
    find_plugins(settings, [scratch / "root" / PLUGINS])
    try:
        status = run(under(scratch / "root", settings), scratch / "run", transport)["status"]
        if status != "finished":
            raise RunError(f"the run ended as {status}")
    except (InputError, RunError) as error:
        print(f"\nhier: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2]))
