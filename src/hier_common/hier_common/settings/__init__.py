"""Every setting, declared once. Validation, ROS parameters and the reference page come from here.

The defaults are the `lookahead` preset.
"""

from pydantic import Field

from hier_common.settings.deployment import Ros, Testbed
from hier_common.settings.section import Section
from hier_common.settings.sensors import Sensors
from hier_common.settings.signals import Signals
from hier_common.settings.traffic import Demand, Drivers, Incident, Network, Sim, Zones
from hier_common.settings.vehicles import Cav, Routing, V2x

SCENARIO_FORMAT = 1
SUMO_CONTROLLERS = ("actuated", "actuated-skip", "delay-based")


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
    v2x: V2x = V2x()
    testbed: Testbed = Testbed()
    ros: Ros = Ros()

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
        """The name of the controller of the signal with this ID."""
        signals = self.signals
        return signals.chosen_controller if signal in signals.chosen else signals.controller

    def at(self, signal: str) -> "Settings":
        """The settings as one signal sees them: `signals.controller` names its own."""
        if not self.signals.chosen:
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
