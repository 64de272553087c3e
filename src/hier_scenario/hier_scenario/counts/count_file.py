"""Reads a file of counts, in any format, with its places as they are written."""

import re
from collections.abc import Iterator
from pathlib import Path

from hier_common.errors import InputError
from hier_scenario.counts.table import BETWEEN, ON_ROAD, has_counts, table_counts
from hier_scenario.demand.flows import HOUR, Flow, Interval
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.route_files import seconds
from hier_scenario.text.files import read_bytes
from hier_scenario.text.xml_input import MAX_XML_BYTES, is_xml, line_of


def holds_counts(path: Path) -> bool:
    """Whether a demand file is one of counts, rather than of trips."""
    content = read_bytes(path, MAX_XML_BYTES)
    if not is_xml(content):
        return has_counts(path)
    start = content[:100_000].replace(b"\0", b"")
    return bool(re.search(rb"<interval\b[^>]*>\s*(<!--.*?-->\s*)*<edge(Relation)?\b", start))


def read_counts(path: Path) -> list[Flow]:
    """Each count as a rate. `Flow.kind` says what its places are."""
    is_sumos = is_xml(read_bytes(path, MAX_XML_BYTES))
    counts = list(_xml_counts(path)) if is_sumos else table_counts(path)
    if not any(count.rate for count in counts):
        raise InputError(f"{path}: no vehicle is counted in it")
    return counts


def _xml_counts(path: Path) -> Iterator[Flow]:
    """SUMO's edgeRelation and edgeData formats."""
    files = SumoFiles(path.parent)
    for interval in files.parse(path).iter("interval"):
        begin, end = (seconds(interval, key, files) for key in ("begin", "end"))
        if begin is None or end is None or not 0 <= begin < end:
            raise InputError(f"{files.where(interval)}: an interval needs a begin, and a later end")
        for element in (each for each in interval if each.tag in ("edge", "edgeRelation")):
            where = f"{path}, line {line_of(element)}"
            keys = ("count",) if "count" in element.attrib else ("entered", "departed")
            amounts = [seconds(element, key, files) or 0.0 for key in keys if key in element.attrib]
            if not amounts or min(amounts) < 0:
                raise InputError(f"{where}: needs a `count` or `entered`, of 0 or more")
            first, last, kind = element.get("id", ""), element.get("id", ""), ON_ROAD
            if element.tag == "edgeRelation":
                first, kind = element.get("from", ""), BETWEEN
                last = f"{element.get('via', '')} {element.get('to', '')}".strip()
            rate = sum(amounts) * HOUR / (end - begin)
            if not first.startswith(":"):  # SUMO's own output may have the insides of junctions
                yield Flow(first, last, rate, Interval(begin, end), where, kind)
