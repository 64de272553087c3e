"""Cheap reading from SUMO: each question is put once a step, however many parts ask it."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

Question = TypeVar("Question", bound=Callable[..., Any])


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
