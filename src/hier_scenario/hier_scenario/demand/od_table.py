"""Demand as an OD table in CSV, in veh/h: one pair to a row, or a matrix with origins as rows."""

import csv
import io
import logging
import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from hier_common.errors import InputError
from hier_common.settings.validation import quoted, suggestion
from hier_scenario.text.decimals import Numbers, readings
from hier_scenario.text.files import read_text

Rates = dict[tuple[str, str], float]
Row = tuple[int, list[str]]  # its line, and its cells

_HEADINGS = {
    "origin": r"o|from|source|orig(in)?s?",
    "destination": r"d|to|target|dest(ination)?s?",
    "rate": r"rate|flow|demand|trips|volume|count|vehicles|vph|veh ?(/|per)? ?h(r|our)?",
}
_PER_HOUR = re.compile(r"((veh|vehicles|trips|cars|1)? ?(/|per)? ?h(r|our)?|vph)?")
_TOTALS = ("total", "totals", "sum", "grand total")
_NOTHING = ("", "-", "–", "—")
_HEADER_WITHIN = 50  # rows
_log = logging.getLogger(__name__)


class _Entry(NamedTuple):
    line: int
    origin: str
    destination: str
    rate: str


def read_od_table(path: Path, nodes: Collection[str]) -> Rates:
    """The positive rates between different nodes, in the order of the file."""
    names = _Names(nodes)
    separator, entries = _entries(path, names)
    numbers = Numbers((entry.rate for entry in entries), point_by_default=separator != ";")
    rates: Rates = {}
    lines: dict[tuple[str, str], int] = {}
    for entry in entries:
        where = f"{path}, line {entry.line}"
        pair = names.require(entry.origin, where), names.require(entry.destination, where)
        rate = numbers.read(entry.rate, where, "the rate")
        if rate < 0:
            raise InputError(f"{where}: the rate {entry.rate} is negative")
        if pair in lines:
            raise InputError(
                f"{where}: the pair {pair[0]} to {pair[1]} is repeated; "
                f"it is also on line {lines[pair]}"
            )
        lines[pair], rates[pair] = entry.line, rate
    if within := sum(rate for (origin, end), rate in rates.items() if origin == end):
        _log.warning("%s: left out %g veh/h from a node to itself", path, within)
    rates = {pair: rate for pair, rate in rates.items() if rate and pair[0] != pair[1]}
    if not rates:
        raise InputError(f"{path}: the table holds no trips")
    return rates


def locate_pair(path: Path, nodes: Collection[str], pair: tuple[str, str]) -> str:
    """The file and line of a pair that `read_od_table` returned."""
    names = _Names(nodes)
    entries = _entries(path, names)[1]
    line = next(
        e.line for e in entries if (names.find(e.origin), names.find(e.destination)) == pair
    )
    return f"{path}, line {line}"


def write_od_table(rates: Mapping[tuple[str, str], float], path: Path) -> None:
    """Save rates one pair to a row."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["origin", "destination", "veh/h"])
        writer.writerows([*pair, f"{rate:.10g}"] for pair, rate in rates.items())


class _Names:
    """Finds a node by a cell that a spreadsheet may have reformatted: 1.0 or 01 for 1."""

    def __init__(self, nodes: Collection[str]) -> None:
        self._exact = {str(node) for node in nodes}
        self._loose: dict[str, list[str]] = {}
        for node in sorted(self._exact):
            self._loose.setdefault(self._fold(node), []).append(node)

    @staticmethod
    def _fold(name: str) -> str:
        whole = re.fullmatch(r"'?([0-9]+)(?:[.,]0{1,2})?", name)
        return whole[1].lstrip("0") or "0" if whole else name.casefold()

    def find(self, cell: str) -> str | None:
        if cell in self._exact:
            return cell
        alike = self._loose.get(self._fold(cell), [])
        return alike[0] if len(alike) == 1 else None

    def require(self, cell: str, where: str) -> str:
        if (node := self.find(cell)) is None:
            hint = suggestion(cell, sorted(self._exact)) if cell else ""
            raise InputError(f"{where}: unknown node {quoted(cell)}{hint}")
        return node

    def is_total(self, cell: str) -> bool:
        return cell.casefold() in _TOTALS and self.find(cell) is None


def _rows(text: str, separator: str, path: Path) -> Iterator[Row]:
    """The rows that hold something, without their empty last cells."""
    if separator == " ":
        text = text.replace("\t", " ")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            cells = [cell.replace("\u200b", "").strip() for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not re.match(r"#(\s|$)", cells[0]):
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: not valid CSV: {error}") from None


def _entries(path: Path, names: _Names) -> tuple[str, list[_Entry]]:
    """The separator and the entries. The header is the first row that reads as one."""
    text = read_text(path)
    heads = [
        (row, separator)
        for separator in ",;\t| "
        if separator in text
        for row, _ in zip(_rows(text, separator, path), range(_HEADER_WITHIN), strict=False)
    ]
    heads.sort(key=lambda head: head[0][0])
    for (line, cells), separator in heads:
        columns = _long_columns(cells, f"{path}, line {line}")
        known = [at for at, cell in enumerate(cells) if names.find(cell)]
        if not columns and (not known or (separator == " " and len(known) < len(cells) - 1)):
            continue
        body = [row for row in _rows(text, separator, path) if row[0] > line]
        body = [row for row in body if row[1] != cells and not names.is_total(_first(row[1]))]
        if columns:
            return separator, list(_long(path, len(cells), columns, body))
        width = max((len(row) for _, row in body), default=0)
        if len(known) == len(cells) == width - 1 > 1:
            cells = ["", *cells]  # R writes no corner cell
        elif known[0] == 0 and len(cells) > 1:
            break  # data, with no header above it
        elif known[0] == 0 or not body:
            continue
        below = body[0][1]
        if names.find(_first(below)) or (len(below) <= len(cells) and readings(below[-1])):
            return separator, list(_matrix(path, (line, cells), body, names))
    raise InputError(
        f"{path}, line 1: found no header; an OD table has the columns origin, destination and "
        "rate, or is a matrix with a corner cell and then the network's nodes in its first row"
    )


def _first(cells: list[str]) -> str:
    return next(cell for cell in cells if cell)


def _long_columns(cells: list[str], where: str) -> list[int]:
    """The columns of origin, destination and rate, if this row is such a header."""
    found: dict[str, list[int]] = {role: [] for role in _HEADINGS}
    units = {}
    for at, cell in enumerate(cells):
        name, *unit = re.split(r"[(\[]", re.sub(r"[\s_.-]+", " ", cell.casefold()), maxsplit=1)
        name = re.sub(r"\b(node|zone|taz|id)\b", "", name).strip()
        for role, pattern in _HEADINGS.items():
            if match := re.fullmatch(rf"(?:{pattern})(?P<unit> (?:veh|vph|per).*)?", name):
                found[role].append(at)
                if role == "rate":
                    units[cell] = "".join(unit or match["unit"] or "")
    if not (found["origin"] and found["destination"]):
        return []
    if not found["rate"] and sum(map(bool, cells)) == 2:
        return []
    for cell, stated in units.items():
        _require_per_hour(stated, cell, where)
    for role, columns in found.items():
        if len(columns) > 1:
            raise InputError(f"{where}: more than one column could be the {role}; keep one")
    if not found["rate"]:
        if any(cell.isdigit() for cell in cells) or len(cells) > 6:
            return []
        raise InputError(f"{where}: no column of rates; name it `rate`, and give it in veh/h")
    return [columns[0] for columns in found.values()]


def _require_per_hour(unit: str, cell: str, where: str) -> None:
    if not _PER_HOUR.fullmatch(unit.casefold().strip(" ()[]")):
        raise InputError(f"{where}: {quoted(cell)}: rates must be in veh/h")


def _long(path: Path, width: int, columns: list[int], body: list[Row]) -> Iterator[_Entry]:
    for line, cells in body:
        if len(cells) > width:
            raise InputError(
                f"{path}, line {line}: {len(cells)} cells under {width} headings; "
                "a number with a comma needs quotes, or semicolons between the cells"
            )
        values = [cells[at] if at < len(cells) else "" for at in columns]
        if line == body[0][0] and not (values[0] or values[1]) and not readings(values[2]):
            _require_per_hour(values[2], values[2], f"{path}, line {line}")
            continue  # a row of units
        for role, value in zip(_HEADINGS, values, strict=True):
            if not value:
                raise InputError(f"{path}, line {line}: the {role} is missing")
        yield _Entry(line, *values)


def _matrix(path: Path, header: Row, body: list[Row], names: _Names) -> Iterator[_Entry]:
    top, headings = header
    label = min(cells.index(_first(cells)) for _, cells in body)  # past an empty margin
    corner = headings[label].casefold() if label < len(headings) else ""
    if re.match(r"(dest\w*|to|d)\s*([\\/]|$)", corner):
        raise InputError(f"{path}, line {top}: origins must be the rows; transpose the matrix")
    columns = [at for at in range(label + 1, len(headings)) if not names.is_total(headings[at])]
    for at in columns:
        names.require(headings[at], f"{path}, line {top}")
    for line, cells in body:
        if len(cells) > len(headings):
            raise InputError(f"{path}, line {line}: more cells than the header on line {top}")
        names.require(cells[label], f"{path}, line {line}")
        for at in columns:
            if at < len(cells) and cells[at] not in _NOTHING:
                yield _Entry(line, cells[label], headings[at], cells[at])
