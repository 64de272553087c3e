"""A run's signals and detectors as the Indiana high-resolution event log.

That is what American signal controllers record, and what tools such as `atspm` read.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import count
from math import isnan
from typing import NamedTuple

import pandas as pd

from hier_analysis.performance.greens import Green, Shown, greens_of
from hier_analysis.performance.layout import Approach, StopLane, Turn
from hier_analysis.performance.measures import Performance
from hier_common.roadmap import RoadMap

# The codes of the events.
BEGIN_GREEN, END_GREEN, BEGIN_YELLOW, END_YELLOW = 1, 7, 8, 9
BEGIN_RED_CLEARANCE, END_RED_CLEARANCE = 10, 11
DETECTOR_OFF, DETECTOR_ON = 81, 82

# NEMA's numbers for the through phase and the left turn, with the main street from west to east.
PHASES = {"eastbound": (2, 5), "westbound": (6, 1), "southbound": (4, 7), "northbound": (8, 3)}
FIRST_SPARE_PHASE = 9
PULSE = 0.1  # s for which an advance detector is on; the log has no finer time
USUAL_START = datetime(2024, 1, 1)

CHANNELS = ("DeviceId", "Phase", "Parameter", "Function", "junction", "approach", "lane", "turns")

Event = tuple[float, int, int]  # when, its code, and its phase or detector


class EventLog(NamedTuple):
    """In the columns that `atspm` takes."""

    events: pd.DataFrame
    detectors: pd.DataFrame  # a row for each detector, and each phase that it serves


class _Phase(NamedTuple):
    """The turns of one approach that always have green together."""

    number: int
    approach: Approach
    turns: list[Turn]
    greens: tuple[Green, ...]


def event_log(
    performance: Performance, roadmap: RoadMap, junctions: Iterable[int], start: datetime
) -> EventLog:
    """For those junctions, each a device that is numbered from 1. `start` is simulation time 0."""
    events, channels = [], []
    for index in junctions:
        junction, shown, device = roadmap.junctions[index], performance.shown(index), index + 1
        phases = list(_phases([a for a in performance.layout if a.junction == index], shown))
        starts = sorted(green.start for phase in phases for green in phase.greens)
        own = [event for phase in phases for event in _phase_events(phase, shown, starts)]
        for lane in range(junction.stop_lanes):
            own += _detector_events(performance, StopLane(index, lane))
        events += [(round(time, 1), device, code, number) for time, code, number in own]
        for phase in phases:
            turns = ", ".join(turn.name for turn in phase.turns)
            for lane in sorted({m.lane for turn in phase.turns for m in turn.movements}):
                where = junction.id, phase.approach.edge, junction.lanes[lane].id, turns
                for use, channel in zip(("Presence", "Advance"), _channels(lane), strict=True):
                    channels.append((device, phase.number, channel, use, *where))
    table = pd.DataFrame(sorted(events), columns=["TimeStamp", "DeviceId", "EventId", "Parameter"])
    tenths = pd.to_timedelta((table.TimeStamp.astype(float) * 10).round() * 100, unit="ms")
    table["TimeStamp"] = start + tenths
    return EventLog(table, pd.DataFrame(channels, columns=list(CHANNELS)))


def _channels(lane: int) -> tuple[int, int]:
    """The numbers of a lane's stop-line detector and of its advance detector."""
    return 2 * lane + 1, 2 * lane + 2


def _phases(approaches: Sequence[Approach], shown: Sequence[Shown]) -> Iterator[_Phase]:
    spare, taken = count(FIRST_SPARE_PHASE), {0}
    for approach in approaches:
        together: dict[tuple[Green, ...], list[Turn]] = {}
        for turn in sorted(approach.turns, key=lambda turn: turn.name != "through"):
            greens = greens_of(shown, {movement.signal for movement in turn.movements})
            together.setdefault(tuple(greens), []).append(turn)
        through, left = PHASES.get(approach.direction, (0, 0))
        for own, turns in together.items():
            only_left = all("left" in turn.name or turn.name == "U-turn" for turn in turns)
            usual = left if only_left and len(together) > 1 else through
            number = next(spare) if usual in taken else usual
            taken.add(number)
            yield _Phase(number, approach, turns, own)


def _phase_events(phase: _Phase, shown: Sequence[Shown], starts: list[float]) -> Iterator[Event]:
    """The red clearance ends when the next green of the junction begins."""
    for green in phase.greens:
        times = {BEGIN_GREEN: green.start}
        if green.end < shown[-1].end:
            times |= {END_GREEN: green.end, BEGIN_YELLOW: green.end}
        if green.red <= shown[-1].end:
            times |= {END_YELLOW: green.red, BEGIN_RED_CLEARANCE: green.red}
            if (after := bisect_left(starts, green.red)) < len(starts):
                times[END_RED_CLEARANCE] = starts[after]
        yield from ((time, code, phase.number) for code, time in times.items())


def _detector_events(performance: Performance, lane: StopLane) -> Iterator[Event]:
    presence, advance = _channels(lane.lane)
    for on, off in performance.detector(lane).spells():
        if round(off, 1) > round(on, 1):
            yield from ((on, DETECTOR_ON, presence), (off, DETECTOR_OFF, presence))
    free = float("-inf")  # two may have passed abreast, before they came into this lane
    for time in sorted(p.advance for p in performance.passages(lane) if not isnan(p.advance)):
        on = max(round(time, 1), free)
        free = on + 2 * PULSE
        yield from ((on, DETECTOR_ON, advance), (on + PULSE, DETECTOR_OFF, advance))
