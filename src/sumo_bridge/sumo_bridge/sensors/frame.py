"""What the roadside sensors made of one moment."""

from typing import NamedTuple

from hier_common.messages.signals import ZoneObservation
from hier_common.messages.zone_rows import Body


class Frame(NamedTuple):
    """It reaches the junction `sensors.latency` later."""

    tracks: dict[str, Body]
    rest: ZoneObservation  # with no vehicles
