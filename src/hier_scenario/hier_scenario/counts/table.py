"""Counts in CSV or Excel. Each shape is rewritten as an OD list, to share its times and units."""

import logging
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from hier_common.errors import InputError
from hier_common.settings.validation import quoted
from hier_scenario.counts.words import is_bare_point, movement_of, turn_of
from hier_scenario.demand.flows import Flow
from hier_scenario.demand.od_list import NOTHING, ListHeader
from hier_scenario.demand.od_table import HEADER_WITHIN, Table, table_flows
from hier_scenario.demand.sheets import SEPARATORS, Row, csv_rows, is_workbook, workbook_rows
from hier_scenario.text.decimals import readings
from hier_scenario.text.files import read_bytes, read_text

# What a count's two places are, as `Flow.kind`.
AT_JUNCTION = "junction"  # a junction, and a direction with its turn, as `N L`, or `N` for all
BETWEEN = "between"  # two edges, or the two nodes of a road
ON_ROAD = "road"  # an edge, twice
THE_ONLY_ONE = "?"  # in place of a junction that the table does not name

_ROLES = {
    "junction": r"junction|intersection|int|node|signal|site|location",
    "direction": r"direction|dir|approach|bound",
    "turn": r"turn|movement|turning movement|man(oe|e)uv(re|er)",
    "road": r"edge|link|road",
    "from": r"from( edge| link| road| node)?",
    "to": r"to( edge| link| road| node)?",
}
_SUMS = re.compile(r"(?i)(\w+ ){0,2}(totals?|sum)|phf|peak hour( factor)?")
_UNCOUNTED = (*NOTHING, "*")
_SHAPES = (
    "found no header; counts have the columns junction, time, NBL, NBT and so on, "
    "or from, to and count, or edge and count"
)

log = logging.getLogger(__name__)


class _Found(NamedTuple):
    """A header, and what lies around it."""

    source: str
    separator: str
    above: list[Row]
    header: Row
    body: list[Row]
    roles: dict[str, int]  # the column of each
    movements: dict[int, str]  # by column, as `N L`


def has_counts(path: Path) -> bool:
    """Whether a table can be nothing else: no OD table has turns, or roads but no origins."""

    def is_plain(found: _Found) -> bool:
        if found.movements:
            return sum(" " in way for way in found.movements.values()) > 1
        may_be_title = found.separator == " "
        return not (may_be_title or ListHeader(found.header, found.source).has_pairs)

    return any(map(is_plain, _tables(path, HEADER_WITHIN)))


def table_counts(path: Path) -> list[Flow]:
    """Of every sheet that holds some."""
    tables = list(_tables(path))
    if not tables:
        raise InputError(f"{path}: {_SHAPES}")
    return [flow for found in tables for flow in _counts(found)]


def _tables(path: Path, most_rows: int | None = None) -> Iterator[_Found]:
    content = read_bytes(path)
    if is_workbook(content):
        for name, rows in workbook_rows(content, path).items():
            yield from islice(_headers(rows, f"{path}, sheet {name}", ""), 1)
        return
    text = read_text(path)
    for mark in (mark for mark in SEPARATORS if mark in text):
        rows = list(islice(csv_rows(text, mark, path), most_rows))
        for found in _headers(rows, str(path), mark):
            yield found
            return


def _headers(rows: list[Row], source: str, separator: str) -> Iterator[_Found]:
    for at, row in enumerate(rows[:HEADER_WITHIN]):
        if row.is_comment:
            continue
        if at and sum(bool(turn_of(cell)) for cell in row.cells) > 1:
            row = _joined(rows[at - 1], row)
        roles: dict[str, int] = {}
        for column, cell in reversed(list(enumerate(row.cells))):
            words = re.sub(r"[\s_.-]+", " ", cell.casefold())
            words = re.sub(r" ?(id|name|no|number|#) ?$", "", words).strip()
            roles |= {role: column for role, name in _ROLES.items() if re.fullmatch(name, words)}
        named = {column: movement_of(cell) for column, cell in enumerate(row.cells)}
        movements = {column: " ".join(way).strip() for column, way in named.items() if way}
        unclear = [cell for n, cell in enumerate(row.cells) if not named[n] and is_bare_point(cell)]
        if sum(bool(turn_of(cell.split()[-1])) for cell in unclear) > 1:
            raise _unclear(unclear[0], f"{source}, line {row.line}")
        listed = ListHeader(row, source)
        is_placed = "junction" in roles or listed.time_columns  # else it may be a title
        is_wide = len(movements) > (not is_placed) and not any(map(readings, row.cells))
        is_long = roles.keys() & {"direction", "turn", "road"} or roles.keys() >= {"from", "to"}
        if is_wide or (is_long and listed.has_amounts):
            body = [each for each in rows[at + 1 :] if each.cells != rows[at].cells]
            body = [each for each in body if not each.is_comment]
            yield _Found(
                source, separator, rows[:at], row, body, roles, movements if is_wide else {}
            )


def _joined(upper: Row, lower: Row) -> Row:
    """A header of two rows, where a direction spans the turns under it."""
    cells, group = [], ""
    for column, cell in enumerate(lower.cells):
        above = _cell(upper, column)
        group = above or group
        cells.append(f"{group} {cell}".strip() if turn_of(cell) else cell or above)
    return Row(lower.line, cells)


def _unclear(text: str, where: str) -> InputError:
    return InputError(
        f"{where}: the direction {quoted(text)} is ambiguous; for traffic that travels north, "
        "write `NB`, `northbound` or `from south`"
    )


def _cell(row: Row, column: int | None) -> str:
    return row.cells[column] if column is not None and column < len(row.cells) else ""


def _counts(found: _Found) -> Iterator[Flow]:
    header, roles = found.header, found.roles
    others = [n for n in range(len(header.cells)) if n not in (*roles.values(), *found.movements)]
    headings = ["origin", "destination", *(header.cells[column] for column in others)]
    if found.movements:  # of its other columns, only those of times matter
        times = ListHeader(Row(header.line, headings), found.source).time_columns
        if unread := [cell for at, cell in enumerate(headings) if at > 1 and at not in times]:
            log.warning(
                "%s: %d columns are not used: %s", found.source, len(unread), ", ".join(unread)
            )
        others = [others[at - 2] for at in times]
        headings = [*headings[:2], *(headings[at] for at in times), "count"]
    rows = [
        Row(row.line, [*place, *(_time(_cell(row, n), header.cells[n]) for n in others), *amount])
        for row, place, amount in _entries(found)
    ]
    listed = ListHeader(Row(header.line, headings), found.source)
    listed.is_header()  # it refuses a column that is given twice
    notes = [(f"{found.source}, line {row.line}", " ".join(row.cells)) for row in found.above[::-1]]
    entries = [entry for entry in listed.entries(rows) if entry.amount not in _UNCOUNTED]
    if any(entry.interval and not entry.period for entry in entries):
        notes = []  # a count is of its interval, whatever hour a title speaks of
    kind = _kind(found)
    for flow in table_flows(Table(found.source, found.separator, notes, entries)):
        yield flow._replace(kind=kind)


def _kind(found: _Found) -> str:
    if found.movements:
        return AT_JUNCTION
    if found.roles.keys() >= {"from", "to"}:
        return BETWEEN
    return ON_ROAD if "road" in found.roles else AT_JUNCTION


def _time(cell: str, heading: str) -> str:
    """Counting firms and Synchro write 7:15 as 0715 or ="0715"."""
    clock = re.fullmatch(r'=?"?([01]?[0-9]|2[0-3])(00|15|30|45)"?', cell)
    is_marked = cell.startswith(("=", "0")) or heading == "TIME"
    is_time = re.search(r"(?i)time|start|begin|end", heading) and "(" not in heading
    return f"{clock[1]}:{clock[2]}" if clock and is_marked and is_time else cell


def _entries(found: _Found) -> Iterator[tuple[Row, tuple[str, str], list[str]]]:
    """Each count's row, its two places, and its amount if that has no column to itself."""
    roles, kind, junction = found.roles, _kind(found), _junction_in_title(found)
    for row in found.body:
        where = f"{found.source}, line {row.line}"
        if any(_SUMS.fullmatch(cell) for cell in row.cells) or len(row.cells) == 1:
            continue
        if row is found.body[0] and not row.cells[0] and not any(map(readings, row.cells)):
            yield (
                row,
                ("", ""),
                [_cell(row, column) for column in list(found.movements)[:1]],
            )  # units
            continue
        if len(row.cells) > len(found.header.cells):
            raise InputError(f"{where}: more cells than the header on line {found.header.line}")
        junction = _cell(row, roles.get("junction")) or junction  # a merged cell names it once
        if kind == ON_ROAD:
            yield row, (_cell(row, roles["road"]),) * 2, []
        elif kind == BETWEEN:
            yield row, (_cell(row, roles["from"]), _cell(row, roles["to"])), []
        elif found.movements:
            for column, movement in found.movements.items():
                yield row, (junction, movement), [_cell(row, column) or "-"]
        else:
            text = " ".join(_cell(row, roles.get(role)) for role in ("direction", "turn")).strip()
            if (way := movement_of(text)) is None:
                if is_bare_point(text):
                    raise _unclear(text, where)
                raise InputError(f"{where}: {quoted(text)} is no movement, such as NBL or NB left")
            yield row, (junction, " ".join(way).strip()), []


def _junction_in_title(found: _Found) -> str:
    """As `Intersection: A` above the header, or else as the name of the sheet."""
    for row in found.above:
        text = " ".join(filter(None, row.cells))
        if named := re.fullmatch(r"(?i)(?:junction|intersection)(?: id| name)? ?[: ] *(.+)", text):
            return named[1]
    return THE_ONLY_ONE + found.source.partition(", sheet ")[2]
