"""Reads an MCAP file from front to back.

The libraries' readers either need the summary section, which a crash leaves unwritten, or build an
object for every message, wanted or not.
"""

import struct
import zlib
from collections.abc import Iterator
from typing import IO

import lz4.frame
from zstandard import ZstdDecompressor, ZstdError

from hier_analysis.bags.channel import Channel, CutShort, Damaged, Stored, Wanted

MAGIC = b"\x89MCAP0\r\n"
FOOTER, SCHEMA, CHANNEL, MESSAGE, CHUNK, DATA_END = 2, 3, 4, 5, 6, 15
LARGEST = 2**29  # bytes in a record or an unpacked chunk; recorders write a few MB

_RECORD = struct.Struct("<BQ")  # opcode, length
_MESSAGE = struct.Struct("<BQH")  # the same, and the channel if it is a message
_CHUNK = struct.Struct("<QQQI")  # first and last log time, unpacked size, checksum
_MESSAGE_HEAD = 31  # bytes before a message's data
_UNREADABLE = (struct.error, ValueError, RuntimeError, ZstdError)


def read_mcap(file: IO[bytes], wanted: Wanted) -> Stored:
    """The wanted channels' messages, in the order in which they were written."""
    schemas: dict[int, tuple[str, str]] = {}
    channels: dict[int, Channel | None] = {}  # None where it is not wanted
    head = _MESSAGE.unpack_from
    for place, block in _blocks(file):
        at, end = 0, len(block)
        try:
            while at < end:
                code, size, key = head(block, at)
                start, at = at, at + _RECORD.size + size
                if code == MESSAGE:
                    if channel := channels[key]:
                        yield channel, block[start + _MESSAGE_HEAD : at]
                elif code == SCHEMA:
                    name, _, definition = _strings(block, start + 11, 3)
                    schemas[key] = name, definition
                elif code == CHANNEL and key not in channels:
                    topic, encoding = _strings(block, start + 13, 2)
                    schema = int.from_bytes(block[start + 11 : start + 13], "little")
                    channel = Channel(topic, *schemas.get(schema, ("", "")))
                    channels[key] = channel if encoding == "cdr" and wanted(channel) else None
        except (KeyError, struct.error):
            raise Damaged(f"{place} cannot be read") from None


def _blocks(file: IO[bytes]) -> Iterator[tuple[str, bytes]]:
    """Runs of whole records, each with its place: an unpacked chunk, or one record outside any."""
    if (magic := file.read(len(MAGIC))) != MAGIC:
        raise CutShort if MAGIC.startswith(magic) else Damaged("it does not begin as MCAP does")
    offset = len(MAGIC)
    while len(head := file.read(_RECORD.size)) == _RECORD.size:
        code, size = _RECORD.unpack(head)
        place = f"the record at byte {offset}"
        if code in (DATA_END, FOOTER):
            return
        body = file.read(size) if code and size <= LARGEST else b""
        try:
            if not code or len(body) < size:
                raise ValueError
            if code == CHUNK:
                first, last = _CHUNK.unpack_from(body)[:2]
                place = f"the chunk from {first / 1e9:.1f} s to {last / 1e9:.1f} s"
                body = _unpack(body)
        except _UNREADABLE:
            if _ends_properly(file, body):
                raise Damaged(f"{place} cannot be read") from None
            break
        if code in (CHUNK, SCHEMA, CHANNEL, MESSAGE):
            yield place, body if code == CHUNK else head + body
        offset += _RECORD.size + size
    raise CutShort


def _unpack(chunk: bytes) -> bytes:
    _, _, size, checksum = _CHUNK.unpack_from(chunk)
    (compression,) = _strings(chunk, _CHUNK.size, 1)
    data = chunk[_CHUNK.size + 4 + len(compression) + 8 :]
    if size > LARGEST:
        raise ValueError
    if compression == "zstd":
        data = ZstdDecompressor().stream_reader(data).read(size + 1)
    elif compression == "lz4":
        data = lz4.frame.LZ4FrameDecompressor().decompress(data, size + 1)
    elif compression:
        raise Damaged(f"its chunks have the unknown compression {compression[:20]!r}")
    if len(data) != size or (checksum and zlib.crc32(data) != checksum):
        raise ValueError
    return data


def _ends_properly(file: IO[bytes], tail: bytes) -> bool:
    """Whether the file was finished, so that a bad record is damage and not the place of a cut."""
    while more := file.read(2**20):
        tail = tail[-len(MAGIC) :] + more
    return tail.endswith(MAGIC)


def _strings(data: bytes, at: int, count: int) -> list[str]:
    found = []
    for _ in range(count):
        (size,) = struct.unpack_from("<I", data, at)
        at += 4 + size
        found.append(data[at - size : at].decode(errors="replace"))
    return found
