"""Cheap reading from SUMO: each question is put once a step, however many parts ask it."""

from collections.abc import Callable
from functools import cache
from types import SimpleNamespace
from typing import Any, TypeVar, cast

Question = TypeVar("Question", bound=Callable[..., Any])

BUSY_DOMAINS = ("vehicle", "lane", "edge", "person", "trafficlight")


def without_wrappers(sumo: Any) -> Any:
    """libsumo, with the compiled functions in place of the Python ones that only call them."""
    if not sumo.isLibsumo():
        return sumo
    direct = SimpleNamespace(**vars(sumo))
    for domain in BUSY_DOMAINS:
        wrapped = getattr(sumo, domain)
        functions = {name: getattr(wrapped, name) for name in dir(wrapped) if name[0] != "_"}
        for name, function in functions.items():
            if _only_calls(function, f"{domain}_{name}"):
                functions[name] = getattr(sumo._libsumo, f"{domain}_{name}")
        setattr(direct, domain, SimpleNamespace(**functions))
    return direct


def _only_calls(function: Any, compiled: str) -> bool:
    code = getattr(function, "__code__", None)
    return bool(code and code.co_names == ("_libsumo", compiled) and not function.__defaults__)


class Readings:
    """The answers of this step. Whoever moves a vehicle between steps must call `forget`."""

    def __init__(self, sumo: Any) -> None:
        self._forgetters: list[Callable[[], None]] = []
        vehicle, once = sumo.vehicle, self.once_a_step
        # The vehicles whose fronts are on a lane, from the back.
        self.on_lane: Callable[[str], tuple[str, ...]] = once(sumo.lane.getLastStepVehicleIDs)
        self.position: Callable[[str], float] = once(vehicle.getLanePosition)
        self.speed: Callable[[str], float] = once(vehicle.getSpeed)
        self.acceleration: Callable[[str], float] = once(vehicle.getAcceleration)

    def once_a_step(self, question: Question) -> Question:
        """The same function, which keeps each answer until SUMO's next step."""
        remembering = cache(question)
        self._forgetters.append(remembering.cache_clear)
        return cast(Question, remembering)

    def forget(self) -> None:
        """Drop every answer."""
        for forget in self._forgetters:
            forget()
