"""From actions to schedules. Training and deployment both go through this one class."""

from math import isfinite
from operator import index
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hier_common.errors import InputError
from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from hier_common.settings import Settings
from hier_gym.traffic_signal import Padding, TrafficSignal
from intersection_controller.base import Arrival, Green, Schedule
from intersection_controller.rules.rulebook import Rulebook
from intersection_controller.staged import StagedController

DELTA_TIME = 5.0  # s


class DecisionClock:
    """Actions are due at the multiples of `delta_time`, so a node that starts late agrees."""

    def __init__(self, delta_time: float, settings: Settings) -> None:
        self._period = round(settings.decision_period * 1000)  # ms
        is_number = isinstance(delta_time, int | float) and isfinite(delta_time)
        self._every = round(delta_time * 1000) if is_number else 0  # ms
        if self._every <= 0 or self._every % self._period:
            raise InputError(
                f"delta_time: {delta_time!r} is not a multiple of {self._period / 1000:g} s, "
                "which is signals.period in whole steps"
            )

    def is_due(self, stamp: float) -> bool:
        """Whether the observation with this stamp is answered by a new action."""
        return round(stamp * 1000) % self._every < self._period


class PhaseChooser(StagedController):
    """Asks the rules for the phase that was last chosen, until the phase changes."""

    def __init__(
        self, junction: Junction, settings: Settings, delta_time: float, pad: Padding | None
    ) -> None:
        super().__init__(junction, settings)
        self.ts = TrafficSignal(junction, settings, pad)
        self.due = False  # whether the last look calls for an action
        self._clock, self._delta_time = DecisionClock(delta_time, settings), delta_time
        self._allowed = [phase == 0 for phase in range(len(junction.phases))]
        self._leaving = self._wanted = -1
        self._until = 0.0

    def look(self, zone: ZoneObservation, rules: Rulebook, expected: list[Arrival]) -> None:
        self.ts.update(zone, rules.signal, expected)
        self.due = self._clock.is_due(zone.stamp)
        if self.due:
            self.ts.forget_the_gone()
            self._allowed = rules.allowed(zone)

    def mask(self) -> NDArray[np.int8]:
        """1 for each action that the rules allow at this decision."""
        padding = [False] * (self.ts.pad.phases - len(self._allowed))
        return np.array(self._allowed + padding, np.int8)

    def phase_of(self, action: Any) -> int:
        """An action as a plain number, if it is in the action space."""
        try:
            phase = index(action)
        except TypeError:
            phase = -1
        if not 0 <= phase < self.ts.pad.phases:
            raise InputError(
                f"signal {self.ts.id}: the action {action!r} is not a whole number "
                f"from 0 to {self.ts.pad.phases - 1}"
            )
        return phase

    def choose(self, phase: int) -> bool:
        """Ask for a phase, and say whether the mask allowed it.

        One that comes before the minimum green is over is dropped, as is a padded one.
        """
        ts, exists = self.ts, phase < len(self._allowed)
        self._leaving, self._until = ts.green_phase, ts.time + self._delta_time
        self._wanted = phase if exists and ts.min_green_passed else ts.green_phase
        return exists and self._allowed[phase]

    def plan(self, zone: ZoneObservation, signal: Sequencer, expected: list[Arrival]) -> Schedule:
        if signal.phase != self._leaving:
            self._leaving = self._wanted = signal.phase
        return Schedule([Green(self._wanted, self._until)])
