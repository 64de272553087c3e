"""What every kind of OD table comes to: rates between places, for all the time or a part of it."""

import logging
import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from hier_common.errors import InputError
from hier_common.settings.validation import quoted, suggestion

HOUR = 3600.0  # s

_TOTALS = ("total", "totals", "sum", "grand total", "all", "σ", "∑", "row total", "column total")
_log = logging.getLogger(__name__)


class Interval(NamedTuple):
    """A part of the simulation's time, s."""

    begin: float
    end: float

    @property
    def length(self) -> float:
        """In seconds."""
        return self.end - self.begin


class Flow(NamedTuple):
    """Traffic from one node or zone to another."""

    origin: str
    destination: str
    rate: float  # veh/h
    interval: Interval | None = None  # None for as long as vehicles depart
    where: str = "demand"  # the file and line, for messages
    kind: str = ""  # the type of vehicle, where the file has types


class Places:
    """Finds a node or zone by a cell that a spreadsheet may have reformatted: 1.0 or 01 for 1."""

    def __init__(self, names: Collection[str], are_zones: bool = False) -> None:
        self.are_zones = are_zones
        self._exact = {str(name) for name in names}
        self._loose: dict[str, list[str]] = {}
        for name in sorted(self._exact):
            self._loose.setdefault(self._fold(name), []).append(name)

    @staticmethod
    def _fold(name: str) -> str:
        whole = re.fullmatch(r"'?([0-9]+)(?:[.,]0{1,2})?", name)
        return whole[1].lstrip("0") or "0" if whole else name.casefold()

    def find(self, cell: str) -> str | None:
        """The place that a cell names, if any."""
        if cell in self._exact:
            return cell
        alike = self._loose.get(self._fold(cell), [])
        return alike[0] if len(alike) == 1 else None

    def require(self, cell: str, where: str) -> str:
        """The same, or else an error."""
        if (name := self.find(cell)) is None:
            hint = suggestion(cell, sorted(self._exact)) if cell else ""
            if self.are_zones:
                raise InputError(f"{where}: unknown zone {quoted(cell)}{hint}")
            if not hint and cell.replace("_", "").isalnum():
                hint = "; if it is a zone, name SUMO's file of zones as zones.file"
            raise InputError(f"{where}: unknown node {quoted(cell)}{hint}")
        return name

    def is_total(self, cell: str) -> bool:
        """Whether a cell heads a row or column of sums."""
        return cell.casefold() in _TOTALS and self.find(cell) is None


def checked(flows: Iterable[Flow], path: Path, places: Places) -> list[Flow]:
    """The flows that make trips, under their places' own names, in the order of the file."""
    named = [
        flow._replace(
            origin=places.require(flow.origin, flow.where),
            destination=places.require(flow.destination, flow.where),
        )
        for flow in flows
    ]
    _refuse_repeats(named)
    kept = [flow for flow in named if flow.rate]
    if not places.are_zones:  # a zone has room for trips of its own
        within = [flow for flow in kept if flow.origin == flow.destination]
        kept = [flow for flow in kept if flow.origin != flow.destination]
        if within:
            _log.warning("%s: left out %s from a node to itself", path, _amount(within))
    if len(kinds := sorted({flow.kind for flow in kept})) > 1:
        _log.warning("%s: its types (%s) are added up, and all drive cars", path, ", ".join(kinds))
    if not kept:
        raise InputError(f"{path}: the table holds no trips")
    return kept


def _amount(flows: list[Flow]) -> str:
    trips = sum(flow.rate * flow.interval.length / HOUR for flow in flows if flow.interval)
    return f"{trips:g} trips" if trips else f"{sum(flow.rate for flow in flows):g} veh/h"


def _refuse_repeats(flows: list[Flow]) -> None:
    """A pair given twice for the same time may be a sum with its parts, or a slip."""
    by_pair = defaultdict(list)
    for flow in flows:
        by_pair[flow.origin, flow.destination, flow.kind].append(flow)
    for same in by_pair.values():
        for one, other in pairwise(sorted(same, key=lambda flow: flow.interval or ())):
            if not (one.interval and other.interval) or other.interval.begin < one.interval.end:
                when = " for the same time" if one.interval else ""
                raise InputError(
                    f"{other.where}: the pair {one.origin} to {one.destination} is repeated{when}; "
                    f"it is also on {one.where.rpartition(', ')[2]}"
                )
