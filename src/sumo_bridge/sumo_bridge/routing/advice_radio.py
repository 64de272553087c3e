"""Route advice on its way to vehicles. It goes by a mobile network, so distance plays no part."""

from typing import NamedTuple

from sumo_bridge.radio import Channel
from sumo_bridge.simulation import Simulation


class Advice(NamedTuple):
    """One vehicle's new route."""

    route: tuple[int, ...]
    stamp: float  # of the request


class AdviceRadio:
    """In use under `v2x.advice`."""

    def __init__(self, sim: Simulation) -> None:
        self._sim = sim
        self.channel: Channel[Advice] = Channel(sim.settings, "advice")
        self.too_late = 0  # advice that the radio delayed until it no longer fitted

    def carry(self, advice: dict[str, Advice]) -> dict[str, Advice]:
        """Send this step's advice, and return what arrives within the step."""
        sim = self._sim
        for vehicle, each in advice.items():
            self.channel.send(sim.time, vehicle, 0.0, each)
        return self.channel.receive(sim.time + sim.settings.sim.step)

    def figures(self) -> dict[str, int]:
        """For the summary."""
        return {
            "advice_sent": self.channel.sent,
            "advice_lost": self.channel.lost,
            "advice_too_late": self.too_late,
        }
