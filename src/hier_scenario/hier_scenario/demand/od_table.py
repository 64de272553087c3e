"""An OD table in CSV or Excel: one pair to a row, or a matrix with origins as rows."""

import csv
import logging
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from hier_common.errors import InputError
from hier_common.settings.validation import quoted
from hier_scenario.demand.flows import HOUR, Flow, Places
from hier_scenario.demand.od_list import NOTHING, Entry, ListHeader
from hier_scenario.demand.sheets import SEPARATORS, Row, csv_rows, workbook_rows
from hier_scenario.demand.units import mentioned_period, usable
from hier_scenario.text.decimals import Numbers, readings

Rates = dict[tuple[str, str], float]
Readings = Mapping[str, Callable[[], Iterable[Row]]]  # a table's rows, by each possible separator

HEADER_WITHIN = 50  # rows
_CLOCK_RANGE = re.compile(r"(\d\d?):(\d\d) ?(?:[ap]m ?)?(?:[-–—]|to) ?(\d\d?):(\d\d)", re.I)
_NO_HEADER = (
    "found no header; an OD table has the columns origin, destination and rate, or is a matrix "
    "with a corner cell and then the network's nodes in its first row"
)
_log = logging.getLogger(__name__)


class Table(NamedTuple):
    """The numbers of a table, and the words around them."""

    source: str  # the file, and the sheet
    separator: str
    notes: list[tuple[str, str]]  # each text around the numbers after its place, nearest first
    entries: list[Entry]


def csv_flows(text: str, path: Path, places: Places) -> list[Flow]:
    """The flows of a table in text."""
    ways = {mark: partial(csv_rows, text, mark, path) for mark in SEPARATORS if mark in text}
    if (table := _find_table(ways, str(path), places)) is None:
        raise InputError(f"{path}, line 1: {_NO_HEADER}")
    return list(table_flows(table))


def workbook_flows(content: bytes, path: Path, places: Places) -> list[Flow]:
    """The flows of the one sheet that is an OD table."""
    tables = {}
    for name, rows in workbook_rows(content, path).items():
        if table := _find_table({"": rows.copy}, f"{path}, sheet {name}", places):
            table.notes.append((table.source, name))
            tables[name] = table
    if len(tables) > 1:
        raise InputError(
            f"{path}: the sheets {', '.join(tables)} are all OD tables; hide all but one"
        )
    if not tables:
        raise InputError(f"{path}: {_NO_HEADER}")
    return list(table_flows(*tables.values()))


def write_od_table(rates: Mapping[tuple[str, str], float], path: Path) -> None:
    """Save rates one pair to a row."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["origin", "destination", "veh/h"])
        writer.writerows([*pair, f"{rate:.10g}"] for pair, rate in rates.items())


def table_flows(table: Table) -> Iterator[Flow]:
    """Its entries as rates."""
    numbers = Numbers((each.amount for each in table.entries), table.separator != ";")
    unstated = [entry for entry in table.entries if entry.period is None]
    noted = _noted_period(table, any(entry.interval for entry in unstated)) if unstated else None
    converted = set()
    for entry in table.entries:
        where = f"{table.source}, line {entry.line}"
        amount = numbers.read(entry.amount, where, "the rate")
        if amount < 0:
            raise InputError(f"{where}: the rate {entry.amount} is negative")
        period = entry.period or noted or (entry.interval.length if entry.interval else HOUR)
        if period != HOUR and not entry.interval:
            converted.add(period)
        yield Flow(entry.origin, entry.destination, amount * (HOUR / period), entry.interval, where)
    for period in sorted(converted):
        message = "%s: counts in %g min are multiplied by %g, to give veh/h"
        _log.warning(message, table.source, period / 60, HOUR / period)


def _noted_period(table: Table, is_timed: bool) -> float | None:
    """The unit that the corner, a title or the sheet's name gives."""
    for where, text in table.notes:
        period = mentioned_period(text)
        if period and not (is_timed and period > HOUR):  # "daily" may be said of all the intervals
            return usable(period, text, where)
    for where, text in table.notes:
        if not is_timed and (found := _CLOCK_RANGE.search(text)):
            hour, minute, last_hour, last_minute = map(int, found.groups())
            if (last_hour - hour) * 60 + last_minute - minute != 60:
                _log.warning(
                    "%s: the table is read as veh/h, not as the count of %s; to change that, "
                    "state its unit, as in veh/15min",
                    where,
                    quoted(found[0]),
                )
    return None


def _find_table(ways: Readings, source: str, places: Places) -> Table | None:
    """The header is the first row that reads as one."""
    heads = [
        (row, mark)
        for mark, rows in ways.items()
        for row in islice((row for row in rows() if not row.is_comment), HEADER_WITHIN)
    ]
    heads.sort(key=lambda head: head[0].line)
    for top, separator in heads:
        header, cells = ListHeader(top, source), top.cells
        is_list = header.is_header()
        known = [at for at, cell in enumerate(cells) if places.find(cell)]
        if not is_list and (not known or (separator == " " and len(known) < len(cells) - 1)):
            continue
        rows = list(ways[separator]())
        around = [row for row in rows if row.line < top.line][::-1]
        around += [row for row in rows if row.line > top.line and row.is_comment]
        notes = [(f"{source}, line {row.line}", " ".join(row.cells)) for row in around]
        body = [row for row in rows if row.line > top.line and not row.is_comment]
        body = [row for row in body if row.cells != cells and not places.is_total(_first(row))]
        if is_list:
            return Table(source, separator, notes, list(header.entries(body)))
        width = max((len(row.cells) for row in body), default=0)
        if len(known) == len(cells) == width - 1 > 1:
            top = Row(top.line, ["", *cells])  # R writes no corner cell
        elif known[0] == 0 and len(cells) > 1:
            break  # data, with no header above it
        elif known[0] == 0 or not body:
            continue
        below = body[0].cells
        if places.find(_first(body[0])) or (len(below) <= len(top.cells) and readings(below[-1])):
            corner = (f"{source}, line {top.line}", " ".join(cells[: known[0]]))
            entries = list(_matrix(source, top, body, places))
            return Table(source, separator, [corner, *notes], entries)
    return None


def _first(row: Row) -> str:
    return next(cell for cell in row.cells if cell)


def _matrix(source: str, header: Row, body: list[Row], places: Places) -> Iterator[Entry]:
    top, headings = header
    label = min(row.cells.index(_first(row)) for row in body)  # past an empty margin
    corner = headings[label].casefold() if label < len(headings) else ""
    if re.match(r"(dest\w*|to|d)\s*([\\/]|$)", corner):
        raise InputError(f"{source}, line {top}: origins must be the rows; transpose the matrix")
    columns = [at for at in range(label + 1, len(headings)) if not places.is_total(headings[at])]
    for at in columns:
        places.require(headings[at], f"{source}, line {top}")
    for line, cells in body:
        if len(cells) > len(headings):
            raise InputError(f"{source}, line {line}: more cells than the header on line {top}")
        places.require(cells[label], f"{source}, line {line}")
        for at in columns:
            if at < len(cells) and cells[at] not in NOTHING:
                yield Entry(line, cells[label], headings[at], cells[at])
