"""What a policy is shown. Gymnasium is imported only where a space is asked for."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hier_common.errors import InputError
from hier_gym.traffic_signal import TrafficSignal

if TYPE_CHECKING:
    from gymnasium import Space

ObservationFn = Callable[[TrafficSignal], ArrayLike]
ObservationClass = Callable[[TrafficSignal], "ObservationFunction"]


class ObservationFunction(ABC):
    """One is made for each junction and episode, and called once at each decision."""

    def __init__(self, ts: TrafficSignal) -> None:
        self.ts = ts

    @abstractmethod
    def __call__(self) -> Any:
        """The observation."""

    @abstractmethod
    def observation_space(self) -> "Space[Any]":
        """The space that holds every observation."""


class DefaultObservationFunction(ObservationFunction):
    """The phase as one-hot, whether it has had its minimum, and each lane's density and queue."""

    def __call__(self) -> NDArray[np.float32]:
        ts = self.ts
        signal = [*ts.get_phase_one_hot(), float(ts.min_green_passed)]
        return np.array(signal + ts.get_lanes_density() + ts.get_lanes_queue(), np.float32)

    def observation_space(self) -> "Space[Any]":
        from gymnasium.spaces import Box

        return Box(0.0, 1.0, (self.ts.pad.phases + 1 + 2 * self.ts.pad.lanes,), np.float32)


class _FromFunction(ObservationFunction):
    """A plain function's numbers. Its shape is the one that it gives for an empty junction."""

    def __init__(self, function: ObservationFn, ts: TrafficSignal) -> None:
        super().__init__(ts)
        self._function = function

    def __call__(self) -> NDArray[np.float32]:
        return np.array(self._function(self.ts), np.float32, ndmin=1)

    def observation_space(self) -> "Space[Any]":
        from gymnasium.spaces import Box

        return Box(-np.inf, np.inf, self().shape, np.float32)


def choose_observation(
    observation_fn: ObservationFn | None, observation_class: ObservationClass | None
) -> ObservationClass:
    """What makes each junction's observation, from whichever of the two the user gave."""
    if observation_fn and observation_class:
        raise InputError("give observation_fn or observation_class, not both")
    if observation_fn:
        return partial(_FromFunction, observation_fn)
    return observation_class or DefaultObservationFunction
