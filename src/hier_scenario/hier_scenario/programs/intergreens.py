"""A user's intergreen matrices, from a CSV file."""

import logging
from pathlib import Path
from typing import NamedTuple

from hier_common.clearance import shortest_yellow
from hier_common.errors import InputError
from hier_common.roadmap import Junction
from hier_scenario.demand.sheets import Row, csv_rows
from hier_scenario.text.decimals import readings
from hier_scenario.text.files import read_text

log = logging.getLogger(__name__)

LONGEST = 60.0  # s
EMPTY = ("", "-", "–", "x", "X")


class Intergreen(NamedTuple):
    """The time from one signal's end of green to another's start of green."""

    ending: int
    starting: int
    seconds: float
    where: str  # the file and the line


def read_intergreens(path: Path) -> dict[str, list[Intergreen]]:
    """By the junction's ID. Each matrix begins with a row of that ID and the starting signals."""
    text = read_text(path)
    separator = next((each for each in "\t;" if each in text), ",")
    found: dict[str, list[Intergreen]] = {}
    rows = csv_rows(text, separator, path)
    for head in rows:
        name, columns = head.cells[0], [_signal(cell, head, path) for cell in head.cells[1:]]
        if name in found or len(set(columns)) < max(len(columns), 2):
            raise InputError(
                f"{path}, line {head.line}: a matrix begins with a row of a junction's ID and two "
                "or more of its signals; each may be named only once"
            )
        found[name], missing = [], set(columns)
        while missing:
            row = next(rows, None)
            if row is None or not row.cells[0].isdecimal() or int(row.cells[0]) not in missing:
                raise InputError(
                    f"{path}, line {(row or head).line}: the matrix of {name} still needs a row "
                    f"for signal {min(missing)}"
                )
            missing.remove(int(row.cells[0]))
            found[name] += _entries(row, columns, path)
    if not found:
        raise InputError(f"{path}: holds no matrix")
    return found


def _signal(cell: str, row: Row, path: Path) -> int:
    if not cell.isdecimal():
        raise InputError(f"{path}, line {row.line}: {cell!r} is not a signal's number (linkIndex)")
    return int(cell)


def _entries(row: Row, columns: list[int], path: Path) -> list[Intergreen]:
    where, entries = f"{path}, line {row.line}", []
    if len(row.cells) > len(columns) + 1:
        raise InputError(f"{where}: more times than the matrix has columns")
    for starting, cell in zip(columns, row.cells[1:], strict=False):
        if cell not in EMPTY and starting != int(row.cells[0]):
            seconds = min(readings(cell).values(), default=-1.0)
            if not 0 <= seconds <= LONGEST:
                raise InputError(f"{where}: {cell!r} is not a time from 0 to {LONGEST:g} s")
            entries += [Intergreen(int(row.cells[0]), starting, seconds, where)] * (seconds > 0)
    return entries


def enter_intergreens(
    junction: Junction,
    table: list[list[float]],
    stated: set[tuple[int, int]],
    given: list[Intergreen],
) -> None:
    """Put them in a table of red clearances. They replace a guess, but shorten no `stated` time."""
    walks, raised = {crossing.signal for crossing in junction.crossings}, 0
    apart = {*junction.conflicts, *junction.yields}
    for ending, starting, seconds, where in given:
        if max(ending, starting) >= len(table):
            raise InputError(f"{where}: {junction.id} has only the signals 0 to {len(table) - 1}")
        if (min(ending, starting), max(ending, starting)) not in apart:
            raise InputError(
                f"{where}: signals {ending} and {starting} can have no intergreen, since the "
                f"program of {junction.id} shows them green together"
            )
        yellow = 0.0 if ending in walks else shortest_yellow(junction, ending)
        red = round(max(seconds - yellow, 0.0), 3)
        if (ending, starting) in stated and red < table[ending][starting]:
            raised += 1
        else:
            table[ending][starting] = red
    if raised:
        message = "signal %s: %d of your intergreens are shorter than its program's, which are kept"
        log.warning(message, junction.id, raised)
