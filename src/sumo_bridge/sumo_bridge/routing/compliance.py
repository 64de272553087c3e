"""How human drivers answer route advice. CAVs always follow it."""

from math import log
from typing import NamedTuple

from hier_common.plugins import load_class
from hier_common.population import draw, follows_advice
from hier_common.settings import Settings


class Offer(NamedTuple):
    """A change of route. Routes are edge IDs from the trip's start, and times are at free flow."""

    vehicle: str
    present: tuple[str, ...]
    advised: tuple[str, ...]
    first_time: float  # s, of the route that the driver first meant to take
    present_time: float
    advised_time: float


class Driver:
    """One object answers for all human drivers of cars. This one is `routing.driver: share`."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def listens(self, vehicle: str) -> bool:
        """Whether this driver asks for advice at all. It may be called more than once."""
        return follows_advice(self.settings, vehicle)

    def accepts(self, offer: Offer) -> bool:
        """Whether the driver takes the advised route. If not, the present one stays."""
        return True


class DetourAverse(Driver):
    """Each has a limit on detours, drawn from an exponential of mean `routing.tolerance`."""

    def accepts(self, offer: Offer) -> bool:
        """Yes to a route within the limit, or no longer than the present one."""
        chance = draw(self.settings.sim.seed, "tolerance", offer.vehicle)
        limit = -self.settings.routing.tolerance * log(1 - chance)
        return offer.advised_time <= max(offer.present_time, offer.first_time * (1 + limit))


DRIVERS = {"share": f"{__name__}:Driver", "detour-averse": f"{__name__}:DetourAverse"}


def driver_class(settings: Settings) -> type[Driver]:
    """The class that `routing.driver` names."""
    found: type[Driver] = load_class("routing.driver", settings.routing.driver, DRIVERS, Driver)
    return found
