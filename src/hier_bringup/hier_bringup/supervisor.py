"""Starts a list of processes, restarts those that may be, and leaves none behind."""

import logging
import signal
import subprocess
from collections.abc import Iterable
from time import monotonic, sleep

from hier_bringup.topology import RESTART_DELAY, Process
from hier_common.layout import PLANT
from hier_common.ros.lifetime import ending
from hier_common.ros.shared_memory import Ledger

POLL = 0.1  # s
GRACE = 5.0  # s for a process to stop
PLANT_GRACE = 65.0  # s; it has results to write

log = logging.getLogger(__name__)


def grace_of(process: Process) -> float:
    """How long it may take to stop, s."""
    return PLANT_GRACE if process.name == PLANT else GRACE


class Supervisor:
    """Use as a context manager, and call `check` every so often."""

    def __init__(self, processes: Iterable[Process], environment: dict[str, str]) -> None:
        self._environment = environment
        self._children: dict[Process, subprocess.Popen[bytes]] = {}
        self._due = dict.fromkeys(processes, 0.0)  # when to start each that is not running
        self._memory = Ledger()

    def __enter__(self) -> "Supervisor":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def check(self) -> tuple[str, int] | None:
        """Start what is due. Returns the name and status of a process that has ended for good."""
        for process in [process for process, due in self._due.items() if due <= monotonic()]:
            del self._due[process]
            # In a group of its own, so that Ctrl-C comes here alone and the stop is orderly.
            self._children[process] = child = subprocess.Popen(
                process.command, env=self._environment, stdin=subprocess.DEVNULL, process_group=0
            )
            self._memory.watch(child.pid)
        for process, child in list(self._children.items()):
            if (code := child.poll()) is not None:
                del self._children[process]
                if not process.restart:
                    return process.name, code
                log.warning("%s; restarting it", ending(process.name, code))
                self._due[process] = monotonic() + RESTART_DELAY
        return None

    def stop(self, reason: int = signal.SIGTERM) -> None:
        """End every process. The plant is told the `reason`."""
        children, self._children, self._due = self._children, {}, {}
        began = monotonic()
        try:
            for process, child in children.items():
                child.send_signal(reason if process.name == PLANT else signal.SIGTERM)
                child.send_signal(signal.SIGCONT)
            for process, child in children.items():
                limit = began + grace_of(process)
                while child.poll() is None and monotonic() < limit:
                    sleep(POLL / 5)
        finally:  # out of time, or of the user's patience
            for child in children.values():
                child.kill()
                child.wait()
            self._memory.clean()
