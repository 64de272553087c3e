"""Prepares a launch file's run, holds its ROS domain, and concludes it: all under hier's Python.

`ros2 launch` may run under a Python that has none of hier's libraries. `StewardLink` is its end.
"""

import json
import os
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hier_bringup.steward_link import PYTHON, Order, Plan, Program
from hier_common.errors import InputError, RunError

if TYPE_CHECKING:
    from hier_bringup.running import Run


def main() -> int:
    """Usage: steward SOCKET_DESCRIPTOR. A launch file starts it; it is not for users."""
    if len(sys.argv) != 2 or not sys.argv[1].isdecimal():
        sys.exit(main.__doc__)
    with socket.socket(fileno=int(sys.argv[1])) as link, link.makefile("rw", 1) as line:

        def answer(**words: Any) -> None:
            print(json.dumps(words), file=line, flush=True)

        try:
            with _prepared(Order(**json.loads(line.readline()))) as run:
                answer(plan=_plan(run)._asdict())
                asked = line.readline()  # empty if the launch has died
            if asked:
                from hier_bringup.outcome import conclude

                conclude(run)
                answer()
        except (InputError, RunError, OSError) as error:
            answer(error=str(error), bad_input=isinstance(error, InputError))
        except ModuleNotFoundError as error:
            cure = f"build the workspace with `.venv/bin/python -m colcon build`, or set {PYTHON}"
            answer(error=f"{sys.executable} has no module {error.name}; {cure}", bad_input=False)
    return 0


@contextmanager
def _prepared(order: Order) -> Iterator["Run"]:
    from hier_bringup.running import prepared
    from hier_bringup.topology import Options
    from hier_scenario.load import load_settings

    if not os.environ.get("ROS_DOMAIN_ID", "").strip():
        os.environ["ROS_DOMAIN_ID"] = "0"  # where the launch's other nodes are
    settings = load_settings(order.scenario, order.preset or None, order.overrides)
    options = Options(
        record=order.record,
        gui=order.gui,
        markers=order.markers,
        live=order.live,
        live_port=order.live_port,
    )
    out = Path(order.out).expanduser() if order.out else None
    with prepared(settings, out, "ros", options) as run:
        yield run


def _plan(run: "Run") -> Plan:
    from hier_bringup.supervisor import grace_of
    from hier_bringup.topology import RESTART_DELAY

    return Plan(
        introduction=run.introduction(),
        programs=[
            Program(each.name, each.command, each.restart, grace_of(each))
            for each in run.processes()
        ],
        environment=run.environment(),
        restart_delay=RESTART_DELAY,
        summary=str(run.folder.summary.absolute()),
        timeout=run.settings.ros.timeout,
        realtime=run.settings.sim.realtime,
    )


if __name__ == "__main__":
    sys.exit(main())
