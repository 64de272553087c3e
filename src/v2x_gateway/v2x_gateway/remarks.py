"""What the messages leave out or show otherwise than the run has it, each with a count."""

from collections import Counter
from enum import Enum


class Remark(Enum):
    """The text of each reads on from a count's label."""

    UNMAPPED_SIGNALS = "Signals left out, because the road map does not describe them"
    UNUSED_HEADS = "Signal heads left out, because they control no lane"
    SPLIT_JUNCTIONS = "Junctions sent as several intersections, being too large for one"
    REPEATED_LANES = "Lanes listed more than once, having over 16 connections"
    LENGTHENED_LANES = "Lanes drawn 1 m long, being shorter"
    SHORTENED_LANES = "Lanes that end early, at their 18th node"
    COARSE_LANES = "Lanes drawn up to 0.8 m off their centre line, to fit 18 nodes"
    UNNUMBERED_APPROACHES = "Lanes with the approach number 0, for unknown, as there are only 15"
    UNKNOWN_USES = "Lanes closed to cars whose users are not given"
    TWO_WAY_SIGNALS = "Crossings with a signal for each direction, and no word of which is which"
    CHANGED_NAMES = "Names cut or changed to fit 63 ASCII characters"
    LONG_MESSAGES = "Messages too long for one ITS-G5 frame"
    UNTIMED = "SPATEMs with guessed end times, because the signals followed no junction's plan"
    MISSED_TIMES = "Announced end times that the signals did not keep"
    INTERPOLATED = "CAMs whose pose is interpolated between two that the run reported"
    UNKNOWN_VEHICLES = "CAMs without the vehicle's type and length, which were not yet known"
    MALFORMED = "Malformed plans, signal states and vehicle states ignored"
    GAPS = "Gaps of over 2 s in the signal states, in which nothing was sent"
    UNSENT = "Messages that could not be sent"
    CLOCK_RESETS = "Times that the clock was set again, the run having slipped by over 1 s"


Remarks = Counter[Remark]


def remark_lines(remarks: Remarks) -> list[str]:
    """One line for each remark that applies."""
    return [f"{remark.value}: {remarks[remark]}" for remark in Remark if remarks[remark]]
