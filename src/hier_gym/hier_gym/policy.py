"""A trained policy as a signal controller."""

from abc import abstractmethod
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from hier_common.errors import InputError
from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction
from hier_common.settings import Settings
from hier_gym.chooser import DELTA_TIME, PhaseChooser
from hier_gym.observations import ObservationClass, ObservationFn, choose_observation
from hier_gym.traffic_signal import Padding
from intersection_controller.base import Arrival
from intersection_controller.rules.rulebook import Rulebook


class PolicyController(PhaseChooser):
    """Write `act`, and give the class attributes the values that the environment was given."""

    delta_time: ClassVar[float] = DELTA_TIME
    observation_fn: ClassVar[ObservationFn | None] = None
    observation_class: ClassVar[ObservationClass | None] = None
    pad: ClassVar[tuple[int, int] | None] = None

    def __init__(self, junction: Junction, settings: Settings) -> None:
        own = type(self)
        if own.pad and isinstance(own.pad, bool):
            raise InputError(
                f"{own.__name__}.pad: a junction does not know the others' shapes; "
                "give the (phases, lanes) that the environment has as env.pad"
            )
        super().__init__(junction, settings, own.delta_time, Padding(*own.pad) if own.pad else None)
        self._observe = choose_observation(own.observation_fn, own.observation_class)(self.ts)

    @abstractmethod
    def act(self, observation: Any, mask: NDArray[np.int8]) -> int:
        """The action of the signal `self.ts.id`, as it would be given to `step`."""

    def look(self, zone: ZoneObservation, rules: Rulebook, expected: list[Arrival]) -> None:
        super().look(zone, rules, expected)
        if self.due:
            self.choose(self.phase_of(self.act(self._observe(), self.mask())))


class Learner(PolicyController):
    """What an episode's settings name in place of the user's agents."""

    def act(self, observation: Any, mask: NDArray[np.int8]) -> int:
        raise InputError(
            "this scenario is an episode of hier_gym, whose actions came from outside; "
            "name a PolicyController in place of hier_gym.policy:Learner"
        )
