"""The MCAP writer of rosbags, made to survive a crash and to run for hours."""

import signal
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryFile
from threading import current_thread, main_thread
from typing import Any, ClassVar

from rosbags.interfaces import Connection
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer
from rosbags.rosbag2.storage_mcap import McapWriter
from zstandard import ZstdCompressor

from hier_analysis.bags.mcap_file import MESSAGE

CHUNK_SIZE = 2**22  # bytes before compression, at most
_HEAD = struct.Struct("<BQHIQQ")  # opcode, length, channel, sequence, log time, publish time


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold back KeyboardInterrupt, which would leave half a record in the file."""
    handler = signal.getsignal(signal.SIGINT)
    if handler is not signal.default_int_handler or current_thread() is not main_thread():
        yield
        return
    caught = []
    signal.signal(signal.SIGINT, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    if caught:
        raise KeyboardInterrupt


class Spool:
    """A list of index records that waits on disk, so that memory stays level."""

    def __init__(self, folder: Path) -> None:
        self.file = TemporaryFile(dir=folder)  # noqa: SIM115
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[BytesIO]:
        self.file.seek(0)
        for _ in range(self._count):
            record = BytesIO()
            record.write(self.file.read(int.from_bytes(self.file.read(4))))
            yield record

    def append(self, record: BytesIO) -> None:
        """Keep one more."""
        self.file.write(record.tell().to_bytes(4) + record.getvalue())
        self._count += 1


class Storage(McapWriter):
    """Each chunk carries a checksum, and goes to the operating system as soon as it is closed."""

    def __init__(self, path: Path, compression: CompressionMode) -> None:
        super().__init__(path, compression)
        self.compressor = ZstdCompressor(level=1, write_checksum=True).compress
        self._spool = Spool(path)
        self.chunks = self._spool  # type: ignore[assignment]

    def write(self, connection: Connection, timestamp: int, data: bytes | memoryview) -> None:
        """As the base class does, but in one piece, which is quicker and cannot be torn."""
        chunk, channel = self.chunk, connection.id
        offset = chunk.bio.tell()
        if timestamp < chunk.message_start_time:
            chunk.message_start_time = timestamp
        if timestamp > chunk.message_end_time:
            chunk.message_end_time = timestamp
        chunk.bio.write(
            _HEAD.pack(MESSAGE, len(data) + 22, channel, 0, timestamp, timestamp) + data
        )
        chunk.msgs[channel].append((timestamp, offset))
        self.channel_stats[channel] += 1
        if offset > CHUNK_SIZE:
            self.close_chunk()

    def close_chunk(self) -> None:
        """Write what is pending, if anything."""
        if self.chunk.msgs:
            with uninterrupted():
                self.message_start_time = min(
                    self.message_start_time, self.chunk.message_start_time
                )
                self.message_end_time = max(self.message_end_time, self.chunk.message_end_time)
                super().close_chunk()
                self.bio.flush()

    def close(self, version: int, metadata: str) -> None:
        """Write the summary section."""
        with self._spool.file:
            super().close(version, metadata)

    def abort(self) -> None:
        """Leave the file as it is."""
        with self._spool.file:
            super().abort()


class BagWriter(Writer):
    """A rosbag2 in MCAP with zstd chunks. Write to its `storage`."""

    STORAGE_PLUGINS: ClassVar[Any] = {StoragePlugin.MCAP: Storage}  # type: ignore[misc]
    storage: Any

    def __init__(self, path: Path) -> None:
        super().__init__(path, version=9, storage_plugin=StoragePlugin.MCAP)
        self.set_compression(CompressionMode.STORAGE, CompressionFormat.ZSTD)

    def close(self) -> None:
        """Write the summary section and metadata.yaml."""
        with uninterrupted():
            storage = self.storage
            storage.close_chunk()
            self.counts = storage.channel_stats
            self.min_timestamp = storage.message_start_time
            self.max_timestamp = storage.message_end_time
            super().close()
