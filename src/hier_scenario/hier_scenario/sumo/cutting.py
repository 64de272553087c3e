"""Removes what SUMO would stop at because it lies outside the part of a scenario that is run."""

import logging
from xml.etree.ElementTree import Element

from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.route_files import FLOWS, TRAVELLERS, seconds

MEAN_DATA = ("edgeData", "laneData")

log = logging.getLogger(__name__)


def drop_outside(root: Element, begin: float, end: float, files: SumoFiles) -> None:
    """SUMO takes a missing time from the run's, and refuses an end that comes before its begin."""

    def is_outside(element: Element) -> bool:
        if element.tag not in (*FLOWS, *MEAN_DATA):
            return False
        first, last = seconds(element, "begin", files), seconds(element, "end", files)
        if element.tag in FLOWS:
            return last is None and first is not None and first > end
        outside = (first is not None and first >= end) or (last is not None and 0 <= last <= begin)
        if outside:
            log.warning("%s: not written, since the run is at another time", files.where(element))
        return outside

    for parent in (root, *root.iterfind("interval")):
        parent[:] = [each for each in parent if not is_outside(each)]


def drop_later(root: Element, end: float, files: SumoFiles) -> int:
    """Remove the travellers that set out after the run's end, and count them."""

    def is_later(element: Element) -> bool:
        key = "begin" if element.tag in FLOWS else "depart"
        return element.tag in TRAVELLERS and (seconds(element, key, files) or 0.0) > end

    before = len(root)
    root[:] = [each for each in root if not is_later(each)]
    return before - len(root)
