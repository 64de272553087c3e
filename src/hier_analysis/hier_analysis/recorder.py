"""Records a run from inside the plant's process, so that no message is lost to discovery."""

import struct
from contextlib import suppress
from math import inf
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Any, NoReturn

from rclpy.serialization import serialize_message
from rosbags.interfaces import (
    Connection,
    Qos,
    QosDurability,
    QosHistory,
    QosLiveliness,
    QosReliability,
    QosTime,
)
from rosbags.rosbag2 import WriterError

from hier_analysis.bags.definitions import PACKAGE, installed
from hier_analysis.bags.writing import BagWriter, uninterrupted
from hier_common import topics
from hier_common.errors import InputError, RunError
from hier_common.messages.run import BAG_FORMAT, RunInfo
from hier_common.messages.step import Answers, Sensed
from hier_common.roadmap import RoadMap
from hier_common.ros import cdr
from hier_common.ros.codec import to_bytes
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings

if TYPE_CHECKING:
    from hier_analysis.bags.drawing import Drawing

# What is pending goes to disk after this much time, by either clock.
FLUSH_WALL = 1.0  # s
FLUSH_SIMULATED = 5.0  # s

CLOCK_TYPE = "rosgraph_msgs/msg/Clock"
_CLOCK = struct.Struct("<4siI")
# What `ros2 bag play` will offer. It suits volatile subscribers too.
_OFFERED = Qos(
    QosHistory.KEEP_LAST,
    1000,
    QosReliability.RELIABLE,
    QosDurability.TRANSIENT_LOCAL,
    QosTime(0, 0),
    QosTime(0, 0),
    QosLiveliness.AUTOMATIC,
    QosTime(0, 0),
    False,
)


class Recorder:
    """Writes RunInfo and /clock by itself. Once a write has failed, the rest are ignored."""

    def __init__(
        self,
        folder: RunFolder,
        settings: Settings,
        roadmap: RoadMap,
        drawing: "Drawing | None" = None,
        path: Path | None = None,
    ) -> None:
        self._path, self._drawing = path or folder.bag, drawing
        self._info = RunInfo(0.0, BAG_FORMAT, settings.model_dump_json(), roadmap.to_json())
        self._names = [junction.name for junction in roadmap.junctions]
        self._connections: dict[str, Connection] = {}
        self._types: dict[str, tuple[str, str]] = {}  # definition and hash
        self._now = self._flushed = -inf  # simulation time
        self._flush_by = inf  # wall time
        installed()  # now, not in the first step
        try:
            self._writer = BagWriter(self._path)
            self._writer.open()
        except WriterError:
            raise InputError(f"{self._path} exists already, and is never overwritten") from None
        if drawing:
            drawing.write_layouts(self._path)

    def write(
        self, topic: str, message: Any, stamp: float, raw: bytes | None = None, later: float = 0.0
    ) -> None:
        """Record a twin or a ROS message at a simulation time; `raw` saves serializing it again.

        One from outside the run came `later` s into the step that began at that time.
        """
        storage = self._writer.storage
        if storage is None:
            return
        try:
            if stamp > self._now:
                self._tick(stamp)
            if topic == topics.CLOCK:
                return
            connection = self._connections.get(topic) or self._connect(topic, _type_name(message))
            if raw is None:
                twin = hasattr(message, "__dataclass_fields__")
                raw = to_bytes(message) if twin else serialize_message(message)
            logged = round(stamp * 1000) * 1_000_000 + round(later * 1e9)
            storage.write(connection, max(logged, 0), raw)
            if monotonic() > self._flush_by:
                self._flush()
        except OSError as error:
            self._fail(error)
        if self._drawing and topic == topics.TRAFFIC:
            for drawn_topic, drawn in self._drawing.messages(message):
                self.write(drawn_topic, drawn, stamp)

    def step(self, sensed: Sensed, answers: Answers) -> None:
        """Record one step of a `direct` run, on the topics that it would have used over ROS 2."""
        write, now, names = self.write, sensed.stamp, self._names
        write(topics.CLOCK, None, now)
        if sensed.fleet:
            write(topics.fleet(0), sensed.fleet, now)
        if sensed.routing:
            write(topics.ROUTE_REQUEST, sensed.routing, now)
        for zone in sensed.zones:
            write(topics.zone(names[zone.junction]), zone, now)
        for outflow in answers.outflows:
            write(topics.outflow(names[outflow.junction]), outflow, now)
        for plan in answers.plans:
            write(topics.plan(names[plan.junction]), plan, now)
        for command in answers.commands:
            write(topics.CAV_COMMAND, command, now)
        for advice in answers.advice:
            write(topics.ROUTE_ADVICE, advice, now)

    def close(self) -> None:
        """Finish the bag with its index and metadata.yaml."""
        if not self._connections:
            self.write(topics.CLOCK, None, 0.0)
        if self._writer.storage is not None:
            try:
                self._writer.close()
            except OSError as error:
                self._fail(error)

    def _tick(self, stamp: float) -> None:
        """Begin a step. RunInfo waits for the first, or a player would idle until `begin`."""
        first = not self._connections
        if not first and stamp >= self._flushed + FLUSH_SIMULATED:
            self._flush()
        self._now = stamp
        if first:
            self.write(topics.RUN_INFO, self._info, stamp)
        clock = self._connections.get(topics.CLOCK) or self._connect(topics.CLOCK, CLOCK_TYPE)
        nanoseconds = round(stamp * 1000) * 1_000_000
        raw = _CLOCK.pack(cdr.HEADER, *divmod(nanoseconds, 10**9))
        self._writer.storage.write(clock, nanoseconds, raw)
        if first:
            self._flush()

    def _flush(self) -> None:
        self._writer.storage.close_chunk()
        self._flushed, self._flush_by = self._now, monotonic() + FLUSH_WALL

    def _connect(self, topic: str, name: str) -> Connection:
        if name not in self._types:
            store = installed()
            self._types[name] = store.generate_msgdef(name, 2)[0], store.hash_rihs01(name)
        definition, digest = self._types[name]
        with uninterrupted():
            self._connections[topic] = self._writer.add_connection(
                topic, name, msgdef=definition, rihs01=digest, offered_qos_profiles=[_OFFERED]
            )
        return self._connections[topic]

    def _fail(self, error: OSError) -> NoReturn:
        with suppress(OSError):
            self._writer.abort()
        kept = f"; it holds the run up to {self._flushed:g} s" if self._flushed > -inf else ""
        cause = error.strerror or error
        raise RunError(f"cannot write the bag {self._path}: {cause}{kept}") from error


def _type_name(message: Any) -> str:
    kind = type(message)
    if hasattr(message, "__dataclass_fields__"):
        return PACKAGE + kind.__name__
    return f"{kind.__module__.partition('.')[0]}/msg/{kind.__name__}"
