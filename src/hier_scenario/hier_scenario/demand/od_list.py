"""An OD table with one pair to a row: which column is which, and what its numbers count."""

import logging
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hier_common.errors import InputError
from hier_common.settings.validation import quoted
from hier_scenario.demand.flows import Interval
from hier_scenario.demand.sheets import Row
from hier_scenario.demand.units import Times, is_clock, mentioned_period, stated_period, two_ends
from hier_scenario.text.decimals import readings

NOTHING = ("", "-", "–", "—")

_RATES = r"rate|flow|flow rate|vph"
_COUNTS = r"trips|volume|counts?|vehicles|veh|amount"
_HEADINGS = {
    "origin": r"o|from|source|orig(in)?s?",
    "destination": r"d|to|target|dest(ination)?s?",
    "rate": rf"{_RATES}|{_COUNTS}|demand|vpd|a?adt|veh ?h(r|our)?",
    "begin": r"((time|interval|period|t) ?)?(begin|start)( ?time)?|from ?time|time ?from|t0",
    "end": r"((time|interval|period|t) ?)?(end|stop|until)( ?time)?|to ?time|time ?to|t1",
    "length": r"duration|interval length",
    "time": r"time|interval|period|hour|time (of day|interval|period|slice|slot)|timestamp",
    "unit": r"units?",
}
_UNIT_AFTER = r"(?: ?(?=/)| (?=veh|vp[hd]|per|in |[0-9]|(?:s|sec|min|h)$))(?P<unit>.*)"
_UNIT_BEFORE = r"(?:hourly|daily|[0-9]+ ?min(?:ute)?) "

_log = logging.getLogger(__name__)


class Column(NamedTuple):
    """A heading that has a role."""

    at: int
    name: str
    unit: str


class Entry(NamedTuple):
    """A number of the table, as it is written."""

    line: int
    origin: str
    destination: str
    amount: str
    period: float | None = None  # s in which so many depart; None if the table does not say
    interval: Interval | None = None


class ListHeader:
    """The first row of such a table."""

    def __init__(self, row: Row, source: str) -> None:
        self._source, self._where = source, f"{source}, line {row.line}"
        self._cells = row.cells
        self._found: dict[str, list[Column]] = {role: [] for role in _HEADINGS}
        for at, cell in enumerate(row.cells):
            words = re.sub(r"[\s_.-]+", " ", cell.casefold())
            name, *unit = re.split(r"[(\[]", words, maxsplit=1)
            name = re.sub(r"\b(node|zone|taz|id)\b", "", name).strip()
            name = re.sub(rf"^{_UNIT_BEFORE}", "", name)
            for role, pattern in _HEADINGS.items():
                if match := re.fullmatch(rf"(?P<name>{pattern})(?:{_UNIT_AFTER})?", name):
                    stated = "".join(unit).strip(" )]") or match["unit"] or ""
                    self._found[role].append(Column(at, match["name"], stated))
        # Counts side by side, one column to an interval.
        self._timed = [at for at, cell in enumerate(row.cells) if is_clock(cell) or two_ends(cell)]

    @property
    def time_columns(self) -> list[int]:
        """Those that may tell when."""
        roles = ("begin", "end", "length", "time")
        return sorted(column.at for role in roles for column in self._found[role])

    @property
    def has_pairs(self) -> bool:
        """Whether it has columns of origins and of destinations."""
        return bool(self._found["origin"] and self._found["destination"])

    @property
    def has_amounts(self) -> bool:
        """Whether some column holds numbers of vehicles."""
        return bool(self._found["rate"] or self._timed)

    def is_header(self) -> bool:
        """Whether the row is one. Raises if it nearly is."""
        found, cells = self._found, self._cells
        if not self.has_pairs:
            return False
        if not found["rate"] and sum(map(bool, cells)) == 2:
            return False
        for role in ("origin", "destination", "rate", "begin", "end"):
            if len(found[role]) > 1:
                raise InputError(
                    f"{self._where}: more than one column could be the {role}; keep one"
                )
        if found["rate"] or self._timed:
            return True
        if any(cell.isdigit() for cell in cells) or len(cells) > 6:
            return False
        raise InputError(f"{self._where}: no column of rates; name it `rate`, and give it in veh/h")

    def entries(self, body: list[Row]) -> Iterator[Entry]:
        """The numbers in the rows below."""
        for line, cells in body:
            if len(cells) > len(self._cells):
                raise InputError(
                    f"{self._source}, line {line}: {len(cells)} cells under {len(self._cells)} "
                    "headings; a number with a comma needs quotes, or semicolons between the cells"
                )
        if body and self._take_units(body[0]):
            body = body[1:]
        if not self._found["rate"]:
            yield from self._side_by_side(body)
            return
        rate = self._found["rate"][0]
        stated = stated_period(rate.unit, self._where) if rate.unit else None
        heading = self._cells[rate.at]
        if stated is None and mentioned_period(heading):
            stated = stated_period(heading, self._where)
        if re.fullmatch(r"veh ?h(r|our)?", rate.name):
            stated = stated_period(rate.name, self._where)
        for row, interval in zip(body, self._intervals(body), strict=True):
            own = stated_period(self._cell(row, "unit"), f"{self._source}, line {row.line}")
            period = own or stated or (interval and self._period_within(interval, rate))
            yield Entry(row.line, *self._pair(row), self._required(row, "rate"), period, interval)

    def _period_within(self, interval: Interval, rate: Column) -> float:
        """A count is of its interval, and a rate is per hour."""
        if re.fullmatch(_COUNTS, rate.name) or (rate.unit and re.fullmatch(_COUNTS, rate.unit)):
            return interval.length
        if re.fullmatch(_RATES, rate.name) or interval.length == 3600:
            return 3600.0
        raise InputError(
            f"{self._where}: {quoted(self._cells[rate.at])} is ambiguous; "
            "head it `count` for vehicles in each interval, or `veh/h`"
        )

    def _take_units(self, row: Row) -> bool:
        """A row under the header may hold the columns' units."""
        ends = (self._cell(row, role) for role in ("origin", "destination"))
        if any(end not in NOTHING for end in ends) or any(map(readings, row.cells)):
            return False
        for role, columns in self._found.items():
            if columns and (unit := self._cell(row, role)) not in NOTHING:
                columns[0] = columns[0]._replace(unit=unit)
        return True

    def _intervals(self, body: list[Row]) -> Sequence[Interval | None]:
        role = "begin" if self._found["begin"] else "time"
        starts = [self._cell(row, role) for row in body]
        if not any(starts) or not self._tells_when(role, starts, body):
            self._warn_of_unread_times(body)
            return [None] * len(body)
        column = self._found[role][0]
        times = Times(starts, column.unit or ("h" if column.name == "hour" else ""), self._where)
        wheres = [f"{self._source}, line {row.line}" for row in body]
        ranges = [two_ends(self._required(row, role)) for row in body]
        if self._found["end"]:
            ranges = [[self._cell(row, role), self._required(row, "end")] for row in body]
        elif self._found["length"]:
            lengths = Times([], self._found["length"][0].unit or column.unit, self._where)
            intervals = []
            for row, start, where in zip(body, starts, wheres, strict=True):
                first = times.seconds(start, where)
                length = lengths.seconds(self._required(row, "length"), where)
                intervals.append(lengths.between(first, first + length, False, where))
            return intervals
        if all(ranges):
            return [times.interval(a, b, at) for (a, b), at in zip(ranges, wheres, strict=True)]
        by_start = times.from_starts(starts, self._where)
        return [by_start[start] for start in starts]

    def _warn_of_unread_times(self, body: list[Row]) -> None:
        named = {column.at for role in ("time", "end", "length") for column in self._found[role]}
        first = body[0].cells if body else []
        for at, cell in enumerate(first):
            if is_clock(cell) or two_ends(cell) or (at in named and readings(cell)):
                _log.warning(
                    "%s: the column %s is not used; intervals need the columns begin and end",
                    self._where,
                    quoted(self._cells[at]),
                )

    def _tells_when(self, role: str, starts: list[str], body: list[Row]) -> bool:
        """A column `time` may as well hold travel times, and `period` a name such as AM."""
        if role == "begin" or self._found["end"]:
            return True
        if any(re.search(r"[0-9]:[0-9]", start) for start in starts) or all(map(two_ends, starts)):
            return True
        return all(map(readings, starts)) and len({self._pair(row) for row in body}) < len(body)

    def _side_by_side(self, body: list[Row]) -> Iterator[Entry]:
        headings = [self._cells[at] for at in self._timed]
        times = Times(headings, "", self._where)
        if all(ranges := [two_ends(heading) for heading in headings]):
            intervals = [times.interval(first, last, self._where) for first, last in ranges]
        else:
            by_start = times.from_starts(headings, self._where)
            intervals = [by_start[heading] for heading in headings]
        for row in body:
            for at, interval in zip(self._timed, intervals, strict=True):
                if at < len(row.cells) and row.cells[at] not in NOTHING:
                    yield Entry(row.line, *self._pair(row), row.cells[at], None, interval)

    def _pair(self, row: Row) -> tuple[str, str]:
        return self._required(row, "origin"), self._required(row, "destination")

    def _cell(self, row: Row, role: str) -> str:
        columns = self._found[role]
        return row.cells[columns[0].at] if columns and columns[0].at < len(row.cells) else ""

    def _required(self, row: Row, role: str) -> str:
        if not (cell := self._cell(row, role)):
            raise InputError(f"{self._source}, line {row.line}: the {role} is missing")
        return cell
