"""Warnings about signal programs that are unsafe as they stand."""

import logging

from hier_common.dilemma_zone import short_yellow, yellow_for_road
from hier_common.roadmap import RoadMap
from hier_common.settings import Drivers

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
