"""Tells the kinds of `demand.file` apart by their content, and reads the OD tables among them."""

import logging
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from hier_common.errors import InputError
from hier_common.settings import Settings
from hier_common.settings.overrides import with_overrides
from hier_scenario.counts.count_file import holds_counts, read_counts
from hier_scenario.demand.flows import Flow, Places, checked
from hier_scenario.demand.od_formats import is_ptv, is_tntp, ptv_flows, tntp_flows, xml_flows
from hier_scenario.demand.od_table import csv_flows, workbook_flows
from hier_scenario.demand.sheets import is_workbook
from hier_scenario.text.files import read_bytes, read_text
from hier_scenario.text.xml_input import MAX_XML_BYTES, is_xml


def is_route_file(file: str) -> bool:
    """Whether it holds SUMO's own vehicles, rather than an OD table."""
    content = read_bytes(Path(file), MAX_XML_BYTES) if file else b""
    return _is_markup(content) and not re.search(
        rb"<(tazRelation|odPair)\b", content[:1_000_000].replace(b"\0", b"")
    )


def _is_markup(content: bytes) -> bool:
    """TNTP starts with `<` too."""
    start = content[:2000].replace(b"\0", b"")
    return is_xml(content) and not re.search(rb"(?i)<(number of \w+|total od flow|end of m)", start)


def read_od_table(path: Path, places: Places) -> list[Flow]:
    """The flows of an OD table in any format."""
    return checked(_as_written(path, places), path, places)


def _as_written(path: Path, places: Places) -> Iterable[Flow]:
    content = read_bytes(path)
    if is_workbook(content):
        return workbook_flows(content, path, places)
    if _is_markup(content):
        return xml_flows(path)
    text = read_text(path)
    if is_ptv(text):
        return ptv_flows(text, path)
    return tntp_flows(path) if is_tntp(text) else csv_flows(text, path, places)


def with_counts_first(settings: Settings) -> Settings:
    """Counts take the place of any other demand, and may be given as `demand.file` too."""
    demand = settings.demand
    if demand.file and not demand.counts:
        with quietly():
            if not holds_counts(Path(demand.file)):
                return settings
    elif demand.file:
        _warn_once(f"{demand.file} is not used, since demand.counts gives the demand")
    changes = {
        "counts": demand.counts or demand.file,
        "file": "",
        "origins": [],
        "destinations": [],
    }
    if not changes["counts"]:
        return settings
    return settings.model_copy(update={"demand": demand.model_copy(update=changes)})


@cache  # a comparison loads its scenario once for each variant
def _warn_once(message: str) -> None:
    logging.getLogger(__name__).warning("%s", message)


def with_times_of_table(settings: Settings, chosen: Collection[str]) -> Settings:
    """Vehicles depart when a table with intervals says, but for the settings that were `chosen`."""
    demand, intervals = settings.demand, []
    if not (demand.file or demand.counts) or {"demand.begin", "demand.duration"} <= set(chosen):
        return settings
    with suppress(InputError), quietly():  # preparing the run reads it again, and says all that
        if demand.counts:
            intervals = [c.interval for c in read_counts(Path(demand.counts)) if c.interval]
        elif not is_route_file(demand.file):
            flows = _as_written(Path(demand.file), Places(()))
            intervals = [flow.interval for flow in flows if flow.interval and flow.rate]
    if not intervals:
        return settings
    begin = demand.begin if "demand.begin" in chosen else min(each.begin for each in intervals)
    duration = max(each.end for each in intervals) - begin
    if "demand.duration" in chosen or duration <= 0:
        duration = demand.duration
    return with_overrides(settings, [f"demand.begin={begin}", f"demand.duration={duration}"])


@contextmanager
def quietly() -> Iterator[None]:
    """Without warnings, for a second reading of a file."""
    before = logging.root.manager.disable
    logging.disable(logging.WARNING)
    try:
        yield
    finally:
        logging.disable(before)
