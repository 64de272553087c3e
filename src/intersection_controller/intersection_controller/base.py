"""What a signal controller is: one class with one method."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from hier_common.settings import Settings


class Green(NamedTuple):
    """A phase, and the simulation time at which it should end."""

    phase: int
    end: float


class Arrival(NamedTuple):
    """A vehicle that a neighbour has released: when it is due, and the lanes that it may use."""

    time: float
    lanes: tuple[int, ...]


@dataclass(slots=True)
class Schedule:
    """A controller's decision.

    `greens` are served in order; those that have ended are skipped, and the last one rests.
    The first `promised` of them are promised: later schedules cannot change them, and they are
    broadcast as certain as far as no rule of the signals can have to.
    `crossings` may give each observed vehicle's estimated crossing time, or -1.
    """

    greens: list[Green]
    promised: int = 0
    crossings: list[float] | None = None


class SignalController(ABC):
    """Chooses phases. The junction adds the clearances, and keeps the rules of the signals."""

    def __init__(self, junction: Junction, settings: Settings) -> None:
        self.junction = junction
        self.settings = settings

    @abstractmethod
    def plan(self, zone: ZoneObservation, signal: Sequencer, expected: list[Arrival]) -> Schedule:
        """Decide, once per `signals.period`.

        `signal.phase` is green from `signal.green_start`, which lies ahead during a clearance.
        `signal.intergreen[a][b]` is the time from the end of phase a to the start of phase b,
        and `signal.min_greens[b]` is the least that phase b then shows.
        """
