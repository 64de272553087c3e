"""How a launch file reaches hier's own Python. It imports the standard library alone."""

import json
import os
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from hier_common.errors import InputError, RunError
from hier_common.ros.lifetime import PARENT

PYTHON = "HIER_PYTHON"  # in the environment: the Python that has hier's libraries
SCRIPT = "lib/hier_bringup/steward"  # colcon writes the Python that built it into its first line


class Order(NamedTuple):
    """The run that a launch asks for."""

    scenario: str
    preset: str
    overrides: list[str]
    out: str
    record: bool
    gui: bool
    markers: bool
    live: bool = False
    live_port: int = 0


class Program(NamedTuple):
    """One process to start."""

    name: str
    command: list[str]
    restart: bool
    grace: float  # s to stop


class Plan(NamedTuple):
    """A prepared run."""

    introduction: str
    programs: list[Program]  # the plant first
    environment: dict[str, str]
    restart_delay: float
    summary: str  # the file that appears as the run ends
    timeout: float
    realtime: bool


def hier_python() -> str:
    """The one that the user names; else the one that built the workspace; else this one."""
    if named := os.environ.get(PYTHON):
        return named
    for prefix in filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep)):
        with suppress(OSError):
            first_line = Path(prefix, SCRIPT).read_text(encoding="utf-8").partition("\n")[0]
            return first_line.removeprefix("#!").strip().strip('"')
    return sys.executable


class StewardLink:
    """Prepares a run as it is made. The run keeps its domain until `conclude`, or until we die."""

    def __init__(self, order: Order) -> None:
        ours, theirs = socket.socketpair()
        command = [hier_python(), "-P", "-m", "hier_bringup.steward", str(theirs.fileno())]
        with ours, theirs:
            try:  # in a session of its own, so that it outlives Ctrl-C and can give the results
                self._steward = subprocess.Popen(
                    command,
                    stdin=subprocess.DEVNULL,
                    pass_fds=[theirs.fileno()],
                    start_new_session=True,
                )
            except OSError as error:
                raise RunError(
                    f"cannot start {command[0]}: {error.strerror}; set {PYTHON}"
                ) from None
            self._line = ours.makefile("rw", 1)
        plan = Plan(**self._ask(order._asdict())["plan"])
        self.plan = plan._replace(
            programs=[Program(*program) for program in plan.programs],
            environment=plan.environment | {PARENT: str(os.getpid())},
        )

    def conclude(self) -> None:
        """Once its processes have ended: print the results, and write the report."""
        self._ask({})
        self._close()

    def _ask(self, question: dict[str, Any]) -> dict[str, Any]:
        answer: dict[str, Any] = {"error": "hier's Python ended early", "bad_input": False}
        with suppress(OSError, ValueError):
            print(json.dumps(question), file=self._line, flush=True)
            answer = json.loads(self._line.readline())
        if "error" in answer:
            self._close()
            raise (InputError if answer["bad_input"] else RunError)(answer["error"])
        return answer

    def _close(self) -> None:
        with suppress(OSError):
            self._line.close()
        self._steward.wait()
