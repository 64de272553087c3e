"""The order in which requests are served: one class with one method that must be written."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from hier_common.plugins import load_class
from hier_common.roadmap import Junction
from hier_common.settings import Settings

ORDERS = {"first-come": "intersection_controller.grants.order:FirstCome"}


class Request(NamedTuple):
    """A CAV that faces a red or a yellow light, and asks to cross."""

    vehicle: str
    movement: int  # in `Junction.movements`
    distance: float  # m to the stop line
    speed: float
    earliest: float  # the time at which it could be at the line
    due: float  # the least that `earliest` has been since it first asked


class CrossingOrder(ABC):
    """One for each junction. It cannot make a grant unsafe, or let a CAV jump its lane's queue."""

    def __init__(self, junction: Junction, settings: Settings) -> None:
        self.junction, self.settings = junction, settings

    @abstractmethod
    def order(self, now: float, requests: list[Request]) -> list[Request]:
        """Each in turn gets the earliest time that is free. One left out waits for its green."""


class FirstCome(CrossingOrder):
    """First come, first served."""

    def order(self, now: float, requests: list[Request]) -> list[Request]:
        return sorted(requests, key=lambda request: request.due)


def order_class(settings: Settings) -> type[CrossingOrder]:
    """The class that `cav.crossing_order` names."""
    name = settings.cav.crossing_order
    found: type[CrossingOrder] = load_class("cav.crossing_order", name, ORDERS, CrossingOrder)
    return found
