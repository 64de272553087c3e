"""A controller that is shown each observation before it is asked to plan."""

from abc import abstractmethod

from hier_common.messages.signals import ZoneObservation
from intersection_controller.base import Arrival, SignalController
from intersection_controller.rules.rulebook import Rulebook


class StagedController(SignalController):
    """Between `look` and `plan` a learning environment can stop, and wait for an action."""

    @abstractmethod
    def look(self, zone: ZoneObservation, rules: Rulebook, expected: list[Arrival]) -> None:
        """Take in what `plan` is about to be given. `rules` is only to be read."""
