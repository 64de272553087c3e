"""Supervising some of a run's processes, away from its plant."""

import json
import os
from time import monotonic
from uuid import uuid4

from diagnostic_msgs.msg import DiagnosticArray

from hier_bringup.discovery import check_discovery, describe, environment
from hier_bringup.supervisor import POLL, Supervisor
from hier_bringup.topology import controllers
from hier_common import topics
from hier_common.errors import InputError, RunError
from hier_common.layout import PLANT
from hier_common.messages.run import RunSummary
from hier_common.ros import qos
from hier_common.ros.host import Host, Stopped
from hier_common.ros.lifetime import PARENT, ending
from hier_common.ros.namespace import in_namespace
from hier_common.settings import Ros

GRACE = 15  # s for the processes to stop


class PlantWatch:
    """Whether the distant plant is still there, and how its run ended."""

    def __init__(self, host: Host) -> None:
        self.status: str | None = None
        self.heard = monotonic()
        host.listen(RunSummary, topics.RUN_SUMMARY, qos.LATCHED, self._on_summary)
        host.node.create_subscription(
            DiagnosticArray, in_namespace(topics.DIAGNOSTICS), self._on_beat, qos.HEALTH
        )

    def _on_summary(self, message: RunSummary) -> None:
        self.status = json.loads(message.summary)["status"]

    def _on_beat(self, message: DiagnosticArray) -> None:
        if any(entry.hardware_id == PLANT for entry in message.status):
            self.heard = monotonic()


def join(names: list[str], ros: Ros) -> None:
    """Find the run, and run its named processes here. Returns only if the run finishes."""
    check_discovery(ros)
    children = environment(ros, ros.domain)
    os.environ.clear()
    os.environ.update({name: value for name, value in children.items() if name != PARENT})
    print(f"Looking for a run: {describe(ros, ros.domain)}", flush=True)
    try:
        with Host(f"join_{uuid4().hex[:8]}", GRACE) as host:
            settings, roadmap = host.wait_for_run(ros.startup)
            for name in names:
                if name not in settings.ros.remote:
                    listed = ", ".join(settings.ros.remote) or "nothing"
                    raise InputError(f"{name!r} is not in the run's ros.remote, which has {listed}")
            print(f"Joining {settings.name} with {', '.join(names)}", flush=True)
            processes = [p for p in controllers(settings, roadmap) if p.name in names]
            with Supervisor(processes, children) as supervisor:
                _serve(host, supervisor, settings.ros.timeout)
    except Stopped:
        raise KeyboardInterrupt from None
    print("The run has finished.")


def _serve(host: Host, supervisor: Supervisor, timeout: float) -> None:
    plant = PlantWatch(host)
    while not host.spin_until(lambda: plant.status, monotonic() + POLL):
        if ended := supervisor.check():
            raise RunError(ending(*ended))
        if monotonic() - plant.heard > timeout:
            raise RunError(f"the plant has been silent for {timeout:g} s (ros.timeout)")
    if plant.status != "finished":
        raise RunError(f"the run ended early: {plant.status}")
