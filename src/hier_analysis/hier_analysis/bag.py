"""A bag of a run, read as a stream of hier's messages."""

import heapq
import logging
import struct
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from functools import cached_property
from math import inf
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from zstandard import ZstdDecompressor, ZstdError

from hier_analysis.bags.channel import Channel, CutShort, Damaged, Stored, Wanted
from hier_analysis.bags.definitions import PACKAGE, decoder, field_names, seconds, typestore
from hier_analysis.bags.files import BagFile, bag_files
from hier_analysis.bags.mcap_file import LARGEST
from hier_common import topics
from hier_common.errors import InputError
from hier_common.messages.run import BAG_FORMAT, RunInfo

Twin = TypeVar("Twin")

ZSTD_MAGIC = b"\x28\xb5\x2f\xfd"  # no CDR message begins so
WINDOW = 2**25  # bytes of messages that are held back to put them in order
_OVERHEAD = 250  # bytes that holding one costs
_LITTLE, _BIG = struct.Struct("<iI"), struct.Struct(">iI")

log = logging.getLogger(__name__)


def stamp_of(raw: bytes) -> float:
    """The stamp of a serialized message that begins with one, as all of hier's do."""
    try:
        return seconds(*(_LITTLE if raw[1] else _BIG).unpack_from(raw, 4))
    except (struct.error, IndexError, TypeError):
        raise InputError("the bag is damaged: it has a message too short for a stamp") from None


class Record(NamedTuple):
    """A message that has not been decoded yet."""

    stamp: float  # its own simulation time, whichever clock the recorder used
    kind: type  # its twin class
    channel: Channel
    raw: bytes

    @property
    def fields(self) -> list[str]:
        """The twin's fields that the bag has."""
        stored = field_names(typestore(self.channel.type, self.channel.definition), self.kind)
        return [name for name in stored if name in self.kind.__annotations__]

    def decode(self, arrays: bool = False) -> Any:
        """The twin. With `arrays`, numbers come in NumPy arrays in place of lists: quicker."""
        try:
            return decoder(self.kind, self.channel.definition, arrays)(self.raw)
        except Exception as error:  # whatever rosbags or NumPy make of wrong bytes
            whose = "the bag's" if self.channel.definition else "the installed"
            raise InputError(
                f"the {self.kind.__name__} at {self.stamp:g} s on {self.channel.topic} is damaged, "
                f"or does not fit {whose} definition"
            ) from error


class Bag:
    """Each reading goes through the files again, and holds one chunk at a time."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._files = [BagFile(file) for file in bag_files(path)]
        self.cut_short: set[Path] = set()  # the files found so far to stop before their end
        self.info = self._read_info()

    def stored(self, wanted: Wanted) -> Stored:
        """The serialized messages of any channel, hier's or not, as they were recorded."""
        unpack = ZstdDecompressor().stream_reader
        for file in self._files:
            try:
                for channel, raw in file.read(wanted):
                    if raw[:4] == ZSTD_MAGIC:
                        raw = _unpack(unpack(raw), channel)
                    yield channel, raw
            except CutShort:
                if file.path not in self.cut_short:
                    self.cut_short.add(file.path)
                    log.warning("%s was cut short; its last moments are missing", file.path)
            except (Damaged, ZstdError) as error:
                raise InputError(f"{file.path} is damaged: {error}") from None

    def records(self, *kinds: type, topic: str = "*") -> Iterator[Record]:
        """The messages of those twin classes, as recorded. `topic` may hold wildcards."""
        by_name = {PACKAGE + kind.__name__: kind for kind in kinds}
        for channel, raw in self.stored(
            lambda c: c.type in by_name and fnmatchcase(c.topic, topic)
        ):
            yield Record(stamp_of(raw), by_name[channel.type], channel, raw)

    def messages(
        self,
        kind: type[Twin],
        topic: str = "*",
        begin: float = -inf,
        end: float = inf,
        arrays: bool = False,
    ) -> Iterator[Twin]:
        """The twins of one class with `begin <= stamp <= end`. Others are not decoded."""
        for record in self.records(kind, topic=topic):
            if begin <= record.stamp <= end:
                yield record.decode(arrays)

    @cached_property
    def channels(self) -> list[Channel]:
        """Every recorded topic."""
        found: dict[Channel, None] = {}
        for _ in self.stored(lambda channel: bool(found.setdefault(channel))):
            pass
        return list(found)

    def _read_info(self) -> RunInfo:
        info = next(self.messages(RunInfo), None)
        if info is None:
            names = sorted({channel.topic for channel in self.channels})
            held = ", ".join(names[:5]) + (f" and {len(names) - 5} more" if names[5:] else "")
            raise InputError(
                f"{self.path} has no message on {topics.RUN_INFO}, which holds the network and "
                f"the settings of a run of hier; its topics: {held or 'none'}"
            )
        if info.format > BAG_FORMAT:
            raise InputError(
                f"{self.path} has format {info.format}, and this version of hier reads up to "
                f"{BAG_FORMAT}; upgrade hier"
            )
        return info


def in_order(records: Iterable[Record], window: int = WINDOW) -> Iterator[Record]:
    """By stamp, as far as the window reaches: a recorder keeps order only within a topic."""
    held: list[tuple[float, int, Record]] = []
    size = 0
    for number, record in enumerate(records):
        heapq.heappush(held, (record.stamp, number, record))
        size += len(record.raw) + _OVERHEAD
        while size > window:
            oldest = heapq.heappop(held)[2]
            size -= len(oldest.raw) + _OVERHEAD
            yield oldest
    while held:
        yield heapq.heappop(held)[2]


def _unpack(stream: Any, channel: Channel) -> bytes:
    data = b""
    while more := stream.read(2**17 + len(data)):
        data += more
        if len(data) > LARGEST:
            raise Damaged(f"a message on {channel.topic} is larger than {LARGEST} bytes")
    return data
