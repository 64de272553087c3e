"""How a process ends: when it is asked to, promptly, and never later than what started it."""

import ctypes
import os
import signal
from types import FrameType

from hier_common.ros import shared_memory

PARENT = "HIER_PARENT"  # in the environment: the ID of the process not to outlive
ABORT = signal.SIGUSR1  # stop because another process has died
PR_SET_PDEATHSIG = 1


def ending(name: str, code: int) -> str:
    """How a process ended, in words."""
    if code < 0:
        return f"process {name} was killed by signal {-code} ({signal.strsignal(-code)})"
    return f"process {name} exited with status {code}"


class Lifetime:
    """Notes the signal that asks the process to stop; `grace` seconds later, it ends regardless."""

    def __init__(self, grace: int) -> None:
        self.signal: int | None = None
        self._grace = grace
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, ABORT):
            signal.signal(number, self._ask)
        signal.signal(signal.SIGALRM, self._quit)
        if parent := os.environ.pop(PARENT, None):
            ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)
            if os.getppid() != int(parent):
                self._ask(signal.SIGTERM, None)

    def _ask(self, number: int, _: FrameType | None) -> None:
        if self.signal is None:
            self.signal = number
            signal.alarm(self._grace)

    def _quit(self, _number: int, _: FrameType | None) -> None:
        for name in shared_memory.owned_by(os.getpid()):
            shared_memory.remove(name)
        os._exit(0)
