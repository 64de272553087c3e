"""Reading a user's file: gzip, encodings, line ends and the limit on size, all in one place."""

import codecs
import gzip
import io
import logging
import re
import unicodedata
import zlib
from pathlib import Path

from hier_common.errors import InputError

MEGABYTE = 2**20
MAX_TEXT_BYTES = 256 * MEGABYTE
MAX_LINES = 5_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_WINDOWS_1252 = {  # for each byte that is not UTF-8, since files get edited in both
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
}
_log = logging.getLogger(__name__)


def read_bytes(path: Path, limit: int = MAX_TEXT_BYTES) -> bytes:
    """A file's content, unpacked if it is gzip, and refused past `limit` bytes."""
    too_large = InputError(f"{path}: larger than the limit of {limit // MEGABYTE} MB")
    try:
        if path.is_dir():
            raise InputError(f"{path}: a folder, where a file is needed")
        if path.stat().st_size > limit:
            raise too_large
        with path.open("rb") as file:
            data = file.read(limit + 1)
        if data.startswith(b"\x1f\x8b"):
            with gzip.open(io.BytesIO(data)) as packed:  # measured first, so a bomb costs no memory
                if packed.seek(limit + 1) > limit:
                    raise too_large
            data = gzip.decompress(data)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}: damaged gzip: {error}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', error)}") from None
    if len(data) > limit:
        raise too_large
    return data


def read_text(path: Path, limit: int = MAX_TEXT_BYTES) -> str:
    """A text file however it was saved, with `\\n` for line ends and accents composed."""
    text = decode(read_bytes(Path(path), limit), path)
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{path}: more than the limit of {MAX_LINES:,} lines")
    return unicodedata.normalize("NFC", text)


def decode(data: bytes, path: Path, quiet: bool = False) -> str:
    """Text by its byte-order mark, its XML declaration, UTF-8 or else Windows-1252."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: a workbook or an archive, not text; save a table as CSV")
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except (UnicodeError, LookupError) as error:
        start = getattr(error, "start", 0)
        where = f"{path}, line {len(data[: start + 1].splitlines()) or 1}"
        if encoding:
            raise InputError(f"{where}: not valid {encoding}; save the file as UTF-8") from None
        text = data.decode("utf-8", "surrogateescape").translate(_WINDOWS_1252)
        if "\0" not in text and not quiet:
            _log.warning("%s: not UTF-8, so read as Windows-1252; check its accents", where)
    if "\0" in text:
        raise InputError(f"{path}: not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:1000]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.6 * len(high_bytes):
            return encoding
    declared = _DECLARED.match(start)
    name = declared[1].decode() if declared else "utf"
    # Editors save in another encoding and leave a declaration of UTF-8 or UTF-16 as it was.
    return None if name.lower().startswith("utf") else name
