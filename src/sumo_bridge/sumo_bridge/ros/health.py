"""What the plant knows of the other processes' health, and tells /diagnostics."""

import logging
from collections import Counter
from time import monotonic

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus

from hier_common import topics
from hier_common.ros import qos
from hier_common.ros.host import RUNNING, Host, status
from hier_common.ros.namespace import in_namespace
from sumo_bridge.plant import Plant

SILENT = 2.0  # s without a heartbeat

log = logging.getLogger(__name__)


class Health:
    """Follows each controller process by its heartbeat and by the answers that it misses."""

    def __init__(self, host: Host, processes: list[str]) -> None:
        self._heard = dict.fromkeys(processes, monotonic())
        self._pids: dict[str, str] = {}  # of the processes that have said they are running
        self._restarts: Counter[str] = Counter()
        self._missed: Counter[str] = Counter()
        self._missing: set[str] = set()  # since the last report
        self._silent: set[str] = set()  # as of the last report
        self._fallen_back: set[int] = set()
        host.node.create_subscription(
            DiagnosticArray, in_namespace(topics.DIAGNOSTICS), self._hear, qos.HEALTH
        )

    def absent(self) -> list[str]:
        """The processes that have yet to start."""
        return [name for name in self._heard if name not in self._pids]

    def silence(self, process: str) -> float:
        """The time since a process's last heartbeat, s."""
        return monotonic() - self._heard[process]

    def miss(self, owing: dict[str, list[str]]) -> None:
        """Count the answers that a real-time step went without."""
        self._missed.update({process: len(nodes) for process, nodes in owing.items()})
        self._missing.update(owing)

    def figures(self) -> dict[str, dict[str, object]]:
        """Each process's health, for the summary."""
        return {
            name: {
                "alive": name in self._pids and self.silence(name) < SILENT,
                "missed_answers": self._missed[name],
                "restarts": self._restarts[name],
            }
            for name in self._heard
        }

    def log_changes(self, plant: Plant) -> None:
        """Tell the user, once, who has been lost and who is back."""
        silent = {name for name in self._heard if self.silence(name) > SILENT}
        for name in sorted(silent ^ self._silent):
            log.warning("process %s is %s", name, "silent" if name in silent else "back")
        for index in sorted(self._fallen_back - plant.signals.fallen_back):
            log.warning(
                "junction %s has its controller back", plant.sim.roadmap.junctions[index].id
            )
        self._silent, self._fallen_back = silent, set(plant.signals.fallen_back)

    def statuses(self, plant: Plant, pace: dict[str, float]) -> list[DiagnosticStatus]:
        """The run, each process, and each junction that is on fixed time."""
        found = []
        for name, values in self.figures().items():
            level, message = DiagnosticStatus.OK, "answering"
            if not values["alive"]:
                level, message = DiagnosticStatus.ERROR, "silent"
            elif name in self._missing:
                level, message = DiagnosticStatus.WARN, "missing deadlines"
            found.append(status(f"run/{name}", level, message, values))
        self._missing.clear()
        for index in sorted(plant.signals.fallen_back):
            name = f"run/junction/{plant.sim.roadmap.junctions[index].id}"
            found.append(status(name, DiagnosticStatus.WARN, "on fixed time", {}))
        worst = max((entry.level for entry in found), default=DiagnosticStatus.OK)
        values = {"vehicles": plant.traffic.running, "commanded_cavs": len(plant.fleet.commanded)}
        message = "healthy" if worst == DiagnosticStatus.OK else "degraded"
        return [status("run", worst, message, {**values, **pace, **plant.counts}), *found]

    def _hear(self, message: DiagnosticArray) -> None:
        for entry in message.status:
            name = entry.hardware_id
            if name not in self._heard:
                continue
            self._heard[name] = monotonic()
            pid = next((pair.value for pair in entry.values if pair.key == "pid"), "")
            if entry.message == RUNNING and self._pids.setdefault(name, pid) != pid:
                self._pids[name] = pid
                self._restarts[name] += 1
