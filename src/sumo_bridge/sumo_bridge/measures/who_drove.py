"""Who drove the CAVs, over each line and for how long: a controller, or SUMO's driver, and why."""

from collections import Counter
from collections.abc import Set
from typing import Any

from hier_common.messages.fleet import (
    DECLINED,
    NO_COMMAND,
    NO_PLANNER,
    NOT_SURVEYED,
    REASONS,
    SUMO_SIGNAL,
    CavCommand,
)
from sumo_bridge.simulation import Simulation
from sumo_bridge.traffic import Traffic
from sumo_bridge.world.streets import Link


class WhoDrove:
    """Finds the crossings in the world, so that those which the fleet misses count too."""

    def __init__(self, sim: Simulation, traffic: Traffic, commanded: Set[str]) -> None:
        self._sim, self._traffic, self._commanded = sim, traffic, commanded
        self._reason: dict[str, str] = {}  # why a CAV was with its driver in the last step
        self._under_command = self._steps = self._commanded_steps = 0
        self._unsignalised: Counter[bool] = Counter()  # by whether under command
        self._with_driver: Counter[str] = Counter()

    def note(self, vehicle: str, command: CavCommand | None) -> None:
        """Keep the reason that a controller has given for leaving a CAV to its driver."""
        given = NO_COMMAND if command is None else command.reason
        self._reason[vehicle] = given if given in REASONS else DECLINED

    def measure(self) -> None:
        """Count the crossings of the step that has just been driven."""
        for vehicle, link in self._sim.world.crossed:
            if vehicle.name not in self._traffic.cavs:
                continue
            if link.signalised:
                self._count(vehicle.name, link)
            elif link.crossings or any(foe.source is not link.source for foe in link.foes):
                self._unsignalised[vehicle.name in self._commanded] += 1
        self._steps += len(self._traffic.cavs)
        self._commanded_steps += len(self._commanded)
        self._reason.clear()

    def figures(self) -> dict[str, Any]:
        """The summary's entries."""
        total = self._under_command + self._with_driver.total()
        return {
            "cav_crossings": total,
            "cav_commanded_share": _share(self._under_command, total),
            "cav_uncommanded_crossings": dict(self._with_driver.most_common()),
            "cav_unsignalised_crossings": (others := self._unsignalised.total()),
            "cav_unsignalised_commanded_share": _share(self._unsignalised[True], others),
            "cav_commanded_time_share": _share(self._commanded_steps, self._steps),
        }

    def _count(self, vehicle: str, link: Link) -> None:
        settings, junctions = self._sim.settings, self._sim.roadmap.junctions
        if vehicle in self._commanded:
            self._under_command += 1
        elif link.junction < 0 or settings.sumo_runs(junctions[link.junction].id):
            self._with_driver[SUMO_SIGNAL] += 1
        elif settings.cav.planner in ("none", "glosa"):
            self._with_driver[NO_PLANNER] += 1
        else:
            self._with_driver[self._reason.get(vehicle, NOT_SURVEYED)] += 1


def _share(part: int, whole: int) -> float | None:
    return round(part / whole, 3) if whole else None
