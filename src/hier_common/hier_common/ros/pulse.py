"""How whatever started the plant learns that it has frozen. It needs no ROS, and no disk."""

import os
import socket
from contextlib import suppress
from time import monotonic
from uuid import uuid4

VARIABLE = "HIER_PULSE"  # in the environment: the name of the socket that listens
EVERY = 0.25  # s
BEAT, REST = b"1", b"0"
LONGEST_LOOK = 1.0  # s; a longer gap between two looks means that the watcher itself was paused


class Pulse:
    """Beats from the main loop, where a thread would go on beating beside one that is stuck."""

    def __init__(self) -> None:
        self._address = ""
        self._sent = 0.0

    def start(self) -> None:
        """Be watched from now on, if anybody is there to do it."""
        self._address = os.environ.get(VARIABLE, "")
        self._send(BEAT)

    def beat(self) -> None:
        """Call as often as is convenient."""
        if self._address and monotonic() - self._sent > EVERY:
            self._send(BEAT)

    def rest(self) -> None:
        """Stop being watched, before work that may take long."""
        self._send(REST)
        self._address = ""

    def _send(self, word: bytes) -> None:
        self._sent = monotonic()
        if self._address:
            with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as line:
                line.sendto(word, socket.MSG_DONTWAIT, f"\0{self._address}")


class PulseListener:
    """Give the plant `environment`, and ask for the `silence` every so often."""

    def __init__(self) -> None:
        self.environment = {VARIABLE: f"hier-pulse-{uuid4().hex}"}
        self._line = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)
        self._line.bind(f"\0{self.environment[VARIABLE]}")
        self._watching = False
        self._silence, self._looked = 0.0, monotonic()

    def silence(self) -> float:
        """Since the last beat, s; 0 while the plant is not watched."""
        now = monotonic()
        self._silence += min(now - self._looked, LONGEST_LOOK)
        self._looked = now
        with suppress(BlockingIOError):
            while True:
                self._watching, self._silence = self._line.recv(1) == BEAT, 0.0
        return self._silence if self._watching else 0.0

    def close(self) -> None:
        """Free the socket."""
        self._line.close()
