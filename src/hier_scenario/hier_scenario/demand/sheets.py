"""The cells of a table, from CSV or from an Excel workbook."""

import csv
import io
import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

from hier_common.errors import InputError
from hier_scenario.text.files import MAX_LINES, MAX_TEXT_BYTES, MEGABYTE

SEPARATORS = ",;\t| "


class Row(NamedTuple):
    """A row that holds something, without its empty last cells."""

    line: int
    cells: list[str]

    @property
    def is_comment(self) -> bool:
        """Whether it starts with `# `."""
        return bool(re.match(r"#(\s|$)", self.cells[0]))


def _filled(rows: Iterable[tuple[int, Iterable[str]]]) -> Iterator[Row]:
    for line, row in rows:
        cells = [cell.replace("\u200b", "").strip() for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells)


def csv_rows(text: str, separator: str, path: Path) -> Iterator[Row]:
    """The rows of a text, if this is its separator."""
    if separator == " ":
        text = text.replace("\t", " ")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        yield from _filled((reader.line_num, row) for row in reader)
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: not valid CSV: {error}") from None


def is_workbook(content: bytes) -> bool:
    """Whether a file is packed as .xlsx is."""
    return content.startswith(b"PK\x03\x04")


def workbook_rows(content: bytes, path: Path) -> dict[str, list[Row]]:
    """The rows of each sheet that is not hidden, by its name."""
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise InputError(f"{path}: a workbook needs: pip install 'hier[excel]'") from None
    try:
        if sum(part.file_size for part in ZipFile(io.BytesIO(content)).filelist) > MAX_TEXT_BYTES:
            raise InputError(f"{path}: larger than the limit of {MAX_TEXT_BYTES // MEGABYTE} MB")
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions
            values, formulas = (
                load_workbook(io.BytesIO(content), read_only=True, data_only=computed)
                for computed in (True, False)
            )
            sheets = {}
            for sheet, written in zip(values.worksheets, formulas.worksheets, strict=True):
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()  # some programs state wrong ones
                    written.reset_dimensions()
                    rows = zip(range(1, MAX_LINES), sheet.values, written.values, strict=False)
                    cells = ((line, map(_text, row, source)) for line, row, source in rows)
                    sheets[sheet.title] = list(_filled(cells))
            return sheets
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise InputError(f"{path}: not a readable .xlsx workbook: {error}") from None


def _text(value: object, written: object) -> str:
    """A cell as CSV would have it. A formula that was never worked out stays, and is refused."""
    if value is None:
        return "" if written is None else str(written)
    if isinstance(value, float):  # a fourth decimal, so that 1.234 cannot be taken for 1234
        return re.sub(r"(\.[0-9]{3})$", r"\g<1>0", f"{value:.15g}")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return unicodedata.normalize("NFC", str(value))
