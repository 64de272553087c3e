"""Warnings about signal programs that are unsafe as they stand."""

import logging

from hier_common.dilemma_zone import short_yellow, yellow_for_road
from hier_common.roadmap import Crossing, Junction, RoadMap
from hier_common.settings import Drivers, Settings
from hier_scenario.programs.signal_program import Step
from hier_scenario.programs.timings import Gaps

log = logging.getLogger(__name__)

NAMED = 5  # signals, before the rest are only counted


def warn_of_short_yellows(roadmap: RoadMap, drivers: Drivers) -> None:
    """Name the signals at which some drivers can neither stop nor clear."""
    found = [(j.id, short) for j in roadmap.junctions if (short := short_yellow(j, drivers))]
    for signal, (yellow, speed) in found[:NAMED]:
        log.warning(
            "signal %s: a yellow of %g s is too short for %.0f km/h, where it takes %.1f s "
            "for every driver to stop or clear",
            *(signal, yellow, 3.6 * speed, yellow_for_road(speed, drivers)),
        )
    if len(found) > NAMED:
        log.warning("%d more signals have a yellow too short for their road", len(found) - NAMED)


def warn_of_short_walks(roadmap: RoadMap, settings: Settings) -> None:
    """Name the signals whose programs send traffic at somebody who stepped off last."""
    speed, found = settings.signals.walking_speed, []
    for junction in (each for each in roadmap.junctions if each.crossings):
        steps = [Step(s.state, s.duration, s.next[0], s.next[1:]) for s in junction.lines]
        gaps = Gaps(steps, {crossing.signal for crossing in junction.crossings})
        given = [(_clearance(junction, each, gaps), each.length) for each in junction.crossings]
        seconds, length = min(given, key=lambda each: each[0] - each[1] / speed)
        if seconds < round(length / speed, 1):
            found.append((junction.id, length, seconds))
    for signal, length, seconds in found[:NAMED]:
        outcome = (
            "it keeps its own times" if settings.keeps_own_times(signal) else "hier gives that"
        )
        log.warning(
            "signal %s: its program gives a crossing of %.1f m a clearance of %g s, where it takes "
            "%.1f s at signals.walking_speed; %s",
            *(signal, length, seconds, length / speed, outcome),
        )
    if len(found) > NAMED:
        log.warning("%d more signals have too short a clearance for walkers", len(found) - NAMED)


def _clearance(junction: Junction, crossing: Crossing, gaps: Gaps) -> float:
    """From the end of the walk until traffic that does not give way to it starts."""
    own, reds = crossing.signal, []
    for foe in (junction.movements[number].signal for number in crossing.foes):
        is_apart = (min(own, foe), max(own, foe)) in junction.conflicts
        reds.append(gaps.least(own, foe, "Gg" if is_apart else "G"))
    return min(reds, default=float("inf"))
