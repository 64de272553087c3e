"""What the readers of both storage formats have in common."""

from collections.abc import Callable, Iterator
from typing import NamedTuple


class Channel(NamedTuple):
    """A recorded topic."""

    topic: str
    type: str  # such as hier_msgs/msg/SignalPlan
    definition: str  # empty where the bag has none


Wanted = Callable[[Channel], bool]  # asked once for each channel of a file
Stored = Iterator[tuple[Channel, bytes]]


class CutShort(Exception):
    """The file stops before its end, as after a crash. All that was read so far is sound."""


class Damaged(Exception):
    """The file cannot be read on; the message says where or why."""
