"""How a process ends: when it is asked to, promptly, and never later than what started it."""

import atexit
import ctypes
import os
import signal
from types import FrameType

from hier_common.ros import shared_memory

PARENT = "HIER_PARENT"  # in the environment: the ID of the process not to outlive
ABORT = signal.SIGUSR1  # stop because another process has died
STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, ABORT)
EXIT_LIMIT = 20  # s for Python's own exit, which is slow on a busy computer
PR_SET_PDEATHSIG = 1


def ending(name: str, code: int) -> str:
    """How a process ended, in words."""
    if code < 0:
        return f"process {name} was killed by signal {-code} ({signal.strsignal(-code)})"
    return f"process {name} exited with status {code}"


def shielded(command: list[str]) -> list[str]:
    """The same, with a Ctrl-C that comes during its imports held back until it has a `Lifetime`."""
    return ["env", "--block-signal=INT", *command]


def _ignore_stops() -> None:
    """Python drops its handlers as it exits, and a second request would then kill the process."""
    for number in STOPS:
        signal.signal(number, signal.SIG_IGN)
    if signal.alarm(0):  # and so would the end of its grace
        signal.alarm(EXIT_LIMIT)


class Lifetime:
    """Notes the signal that asks the process to stop; `grace` seconds later, it ends regardless."""

    def __init__(self, grace: int) -> None:
        self.signal: int | None = None
        self._grace = grace
        for number in STOPS:
            signal.signal(number, self._ask)
        signal.signal(signal.SIGALRM, self._quit)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOPS)  # see `shielded`
        atexit.register(_ignore_stops)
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
