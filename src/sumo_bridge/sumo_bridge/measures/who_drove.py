"""Who drove each CAV over each signal's stop line: its controller, or SUMO's driver, and why."""

from collections import Counter
from collections.abc import Set
from math import inf
from typing import Any

from hier_common.messages.fleet import (
    DECLINED,
    NO_COMMAND,
    NO_PLANNER,
    NOT_SURVEYED,
    REASONS,
    SUMO_SIGNAL,
    CavCommand,
    CavObservation,
)
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic

FASTEST = 60.0  # m/s; no CAV gets to a line sooner than at this speed
LONGEST_PAUSE = 5.0  # s between looks at a CAV, since its route may change
AT_THE_LINE = 1e-6  # m


class WhoDrove:
    """Finds the crossings from SUMO alone, so that those which the fleet misses count too."""

    def __init__(self, sim: Simulation, traffic: Traffic, commanded: Set[str]) -> None:
        self._sim, self._traffic, self._commanded = sim, traffic, commanded
        self._ours = {junction.id for junction in sim.roadmap.junctions}
        self._due: dict[int, list[str]] = {}  # the CAVs to look at in each step
        self._lines: dict[str, list[tuple[float, str]]] = {}  # odometer and signal, of those near
        self._reason: dict[str, str] = {}  # why a CAV was with its driver in the last step
        self._under_command = 0
        self._with_driver: Counter[str] = Counter()

    def note(self, seen: CavObservation, command: CavCommand | None) -> None:
        """Keep the reason that a controller has given in this step."""
        if seen.vehicle not in self._commanded:
            given = NO_COMMAND if command is None else command.reason
            self._reason[seen.vehicle] = given if given in REASONS else DECLINED

    def measure(self) -> None:
        """Count the crossings of the step that has just been driven."""
        sim, cavs = self._sim, self._traffic.cavs
        get, dt = sim.sumo.vehicle, sim.settings.sim.step
        for vehicle in (*self._traffic.arrived, *sim.sumo.simulation.getStartingTeleportIDList()):
            self._lines.pop(vehicle, None)
        due = self._due.pop(sim.steps, []) + [v for v in self._traffic.departed if v in cavs]
        for vehicle in dict.fromkeys(due):
            if vehicle not in cavs:
                continue
            odometer = get.getDistance(vehicle)
            for line, signal in self._lines.pop(vehicle, ()):
                if odometer > line + AT_THE_LINE:
                    self._count(vehicle, signal)
            signals = get.getNextTLS(vehicle) if odometer >= 0 else ()
            nearest = signals[0][2] if signals else inf
            if nearest < FASTEST * dt:
                self._lines[vehicle] = [(odometer + at, name) for name, _, at, _ in signals[:3]]
            steps = max(int(min(nearest / FASTEST, LONGEST_PAUSE) / dt), 1)
            self._due.setdefault(sim.steps + steps, []).append(vehicle)
        self._reason = {}

    def figures(self) -> dict[str, Any]:
        """The summary's entries."""
        total = self._under_command + self._with_driver.total()
        return {
            "cav_crossings": total,
            "cav_commanded_share": round(self._under_command / total, 3) if total else None,
            "cav_uncommanded_crossings": dict(self._with_driver.most_common()),
        }

    def _count(self, vehicle: str, signal: str) -> None:
        settings = self._sim.settings
        if vehicle in self._commanded:
            self._under_command += 1
        elif settings.sumo_runs(signal) or signal not in self._ours:
            self._with_driver[SUMO_SIGNAL] += 1
        elif settings.cav.planner in ("none", "glosa"):
            self._with_driver[NO_PLANNER] += 1
        else:
            self._with_driver[self._reason.get(vehicle, NOT_SURVEYED)] += 1
