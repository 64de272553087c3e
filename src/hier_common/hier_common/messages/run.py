"""Messages about the run as a whole."""

from dataclasses import dataclass

BAG_FORMAT = 1


@dataclass(slots=True)
class RunInfo:
    """The scenario: all that a node on another computer, or a reader of a bag, needs."""

    stamp: float
    format: int
    settings: str
    roadmap: str


@dataclass(slots=True)
class RunSummary:
    """The run's results, sent once as it ends."""

    stamp: float
    summary: str
    trips: str
    pedestrians: str = ""
