"""What the plant knows of the other processes' health, and tells /diagnostics."""

import logging
import re
from collections import Counter
from collections.abc import Mapping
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
        self._said: dict[str, dict[str, str]] = {}  # the values in each one's last heartbeat
        self._refused: Counter[tuple[str, str]] = Counter()  # by process and its ID
        self._gate = host.gate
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

    def beats(self, process: str) -> bool:
        """Whether a process has ever sent a heartbeat."""
        return process in self._said

    def is_ours(self, process: str) -> bool:
        """Whether its heartbeat is that of hier's own hosts."""
        return "refused_messages" in self._said.get(process, ())

    def admit(self, process: str) -> None:
        """Take a process that has no heartbeat as started."""
        self._pids[process] = ""
        self.vouch(process)

    def vouch(self, process: str) -> None:
        """Take an answer for a heartbeat, from a process that has none."""
        if not self.beats(process):
            self._heard[process] = monotonic()

    def last_refused(self, process: str) -> str:
        """The last message that a process refused, in words."""
        return self._said.get(process, {}).get("last_refused", "")

    def refused_messages(self) -> int:
        """Malformed messages so far, at the plant and at the other processes."""
        return self._gate.total + self._refused.total()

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
                "refused_messages": sum(n for key, n in self._refused.items() if key[0] == name),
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

    def statuses(self, plant: Plant, figures: Mapping[str, float]) -> list[DiagnosticStatus]:
        """The run, each process, each junction that is on fixed time, and each failed sensor."""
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
        for alarms in plant.signals.alarms.standing.values():
            for junction, edge, fault in alarms:
                name, values = f"run/junction/{junction}/sensor/{edge}", {"edge": edge}
                found.append(status(name, DiagnosticStatus.WARN, f"sensor {fault}", values))
        worst = max((entry.level for entry in found), default=DiagnosticStatus.OK)
        values = {"vehicles": plant.traffic.running, "commanded_cavs": len(plant.fleet.commanded)}
        message = "healthy" if worst == DiagnosticStatus.OK else "degraded"
        return [status("run", worst, message, {**values, **plant.counts, **figures}), *found]

    def _hear(self, message: DiagnosticArray) -> None:
        for entry in message.status:
            name = entry.hardware_id
            if name not in self._heard:
                continue
            self._heard[name] = monotonic()
            said = self._said[name] = {pair.key: pair.value for pair in entry.values}
            pid = said.get("pid", "")
            if re.fullmatch(r"[0-9]{1,15}", count := said.get("refused_messages", "")):
                self._refused[name, pid] = int(count)
            if entry.message == RUNNING and self._pids.setdefault(name, pid) != pid:
                self._pids[name] = pid
                self._restarts[name] += 1
