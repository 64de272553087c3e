"""Every setting, declared once. Validation, ROS parameters and the reference page come from here.

The defaults are the `lookahead` preset.
"""

from collections.abc import Mapping
from functools import reduce

from pydantic import Field

from hier_common.settings.deployment import Ros, Testbed
from hier_common.settings.people import BusLine, People
from hier_common.settings.section import Section
from hier_common.settings.sensors import Sensors
from hier_common.settings.signals import Signals
from hier_common.settings.traffic import Corridor, Demand, Drivers, Incident, Network, Sim, Zones
from hier_common.settings.vehicles import Cav, Routing, V2x

SCENARIO_FORMAT = 1
SUMO_CONTROLLERS = ("actuated", "actuated-skip", "delay-based", "own")
FILE_KEYS = (
    "network.file",
    "demand.file",
    "demand.counts",
    "zones.file",
    "testbed.file",
    "signals.intergreens",
)


class Settings(Section):
    """A whole scenario."""

    format: int = Field(
        SCENARIO_FORMAT, ge=1, le=SCENARIO_FORMAT, description="Version of the scenario format"
    )
    name: str = Field("scenario", description="Shown in reports")
    preset: str = Field("lookahead", description="The preset that the other settings start from")
    network: Network = Network()
    demand: Demand = Demand()
    zones: Zones = Zones()
    drivers: Drivers = Drivers()
    sim: Sim = Sim()
    signals: Signals = Signals()
    sensors: Sensors = Sensors()
    cav: Cav = Cav()
    routing: Routing = Routing()
    incidents: list[Incident] = Field([], description="Timed closures and speed limits")
    people: People = People()
    bus_lines: list[BusLine] = Field([], description="Buses that run besides the demand")
    v2x: V2x = V2x()
    testbed: Testbed = Testbed()
    ros: Ros = Ros()
    corridors: list[Corridor] = Field([], description="Streets that get figures of their own")

    @property
    def files(self) -> dict[str, str]:
        """The files that the settings name, by key."""
        names = {key: reduce(getattr, key.split("."), self) for key in FILE_KEYS}
        return {key: str(name) for key, name in names.items() if name}

    def with_files(self, files: Mapping[str, str]) -> "Settings":
        """The same settings with other files under those keys."""
        changed = self
        for key, file in files.items():
            section, name = key.split(".")
            moved = getattr(changed, section).model_copy(update={name: file})
            changed = changed.model_copy(update={section: moved})
        return changed

    @property
    def sumo_runs_signals(self) -> bool:
        """Whether SUMO's own logic times all the signals, so that there are no junction nodes."""
        return self.signals.controller in SUMO_CONTROLLERS and all(
            map(self.sumo_runs, self.signals.chosen)
        )

    def sumo_runs(self, signal: str) -> bool:
        """Whether SUMO's own logic times the signal with this ID."""
        return self.controller_of(signal) in SUMO_CONTROLLERS

    def controller_of(self, signal: str) -> str:
        """The name of the controller of the signal with this ID. A retimed plan is a fixed one."""
        return "fixed" if self.retimes(signal) else self._named_for(signal)

    def keeps_own_times(self, signal: str) -> bool:
        """Whether the signal goes through its program's own lines, and not hier's clearances."""
        controller = self.controller_of(signal)
        skips = controller == "actuated-skip" and not self.signals.keep_order
        return controller in ("fixed", *SUMO_CONTROLLERS) and not skips

    def retimes(self, signal: str) -> bool:
        """Whether the signal gets a new fixed plan before the run."""
        return self._named_for(signal) == "retimed"

    def _named_for(self, signal: str) -> str:
        signals = self.signals
        return signals.chosen_controller if signal in signals.chosen else signals.controller

    def at(self, signal: str) -> "Settings":
        """The settings as one signal sees them: `signals.controller` names its own."""
        if not (self.signals.chosen or self.retimes(signal)):
            return self
        own = {"controller": self.controller_of(signal), "chosen": [], "chosen_controller": ""}
        return self.model_copy(update={"signals": self.signals.model_copy(update=own)})

    @property
    def decision_steps(self) -> int:
        """The time between signal decisions, in whole steps."""
        return max(1, round(self.signals.period / self.sim.step))

    @property
    def decision_period(self) -> float:
        """The same in seconds."""
        return round(self.decision_steps * self.sim.step, 3)
