"""Between the plain twins and the messages of hier_msgs, for any twin, field by field.

Each converter is compiled once from its twin's annotations, as `dataclasses` compiles `__init__`.
"""

import pkgutil
import struct
from collections.abc import Callable
from contextlib import suppress
from dataclasses import is_dataclass
from functools import cache
from importlib import import_module
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

from builtin_interfaces.msg import Time
from hier_msgs import msg
from rclpy.serialization import deserialize_message

from hier_common import messages
from hier_common.ros import cdr

Twin = TypeVar("Twin")

# The number of fields in each release's answers. A node that was built then sends just those.
RELEASED = {"SignalPlan": (17, 20), "Outflow": (4, 7), "CavCommand": (13, 17)}
PADDING = 3  # bytes that DDS may add to a message


@cache
def twins() -> dict[str, type]:
    """The twin of each message, by name."""
    found = pkgutil.iter_modules(messages.__path__, f"{messages.__name__}.")
    return {
        name: kind
        for module in found
        for name, kind in vars(import_module(module.name)).items()
        if isinstance(kind, type) and is_dataclass(kind) and hasattr(msg, name)
    }


def ros_type(twin: type) -> Any:
    """The message class of a twin class."""
    return getattr(msg, twin.__name__)


def to_time(seconds: float) -> Time:
    """Simulation time as a ROS stamp, to the millisecond."""
    whole, milliseconds = divmod(round(seconds * 1000), 1000)
    return Time(sec=whole, nanosec=milliseconds * 1_000_000)


def from_time(stamp: Time) -> float:
    """The inverse of `to_time`: exactly the float that `round(seconds, 3)` gives."""
    return float((stamp.sec * 1000 + round(stamp.nanosec / 1e6)) / 1000)


def to_ros(twin: Any) -> Any:
    """The ROS message with the twin's content."""
    return _converter(type(twin).__name__, True)(twin)


def from_ros(message: Any) -> Any:
    """The twin with the ROS message's content."""
    return _converter(type(message).__name__, False)(message)


def to_bytes(twin: Any) -> bytes:
    """The twin as it travels on a topic, and as a bag stores it."""
    out = bytearray(cdr.HEADER)
    cdr.writer(twin.__class__)(out, twin)
    return bytes(out)


def from_bytes(kind: type[Twin], raw: bytes) -> Twin:
    """The inverse of `to_bytes`. Raises ValueError for bytes that are no such message."""
    twin: Twin
    try:
        if raw[:2] == b"\0\0":  # from a big-endian computer
            twin, end = from_ros(deserialize_message(raw, ros_type(kind))), len(raw)
        else:
            twin, end = cdr.reader(cast(type, kind))(raw, len(cdr.HEADER))
    except (struct.error, RuntimeError, UnicodeDecodeError, MemoryError) as error:
        if (older := _as_released(kind, raw)) is not None:
            return older
        raise ValueError(f"not a {kind.__name__}: {error}") from error
    if end > len(raw):
        raise ValueError(f"not a whole {kind.__name__}")
    return twin


def _as_released(kind: type[Twin], raw: bytes) -> Twin | None:
    for fields in RELEASED.get(kind.__name__, ()):
        with suppress(struct.error, ValueError):
            twin, end = cdr.reader(cast(type, kind), fields)(raw, len(cdr.HEADER))
            if 0 <= len(raw) - end <= PADDING:
                return cast(Twin, twin)
    return None


@cache
def _converter(name: str, outward: bool) -> Callable[[Any], Any]:
    twin = twins()[name]
    scope: dict[str, Any] = {"make": ros_type(twin) if outward else twin}
    arguments = []
    for field, kind in get_type_hints(twin).items():
        many = get_origin(kind) is list
        item = get_args(kind)[0] if many else kind
        nested = item.__name__ in twins()
        # Scalars are cast, as the C side aborts on an int or a NumPy scalar in place of a float.
        change = _converter(item.__name__, outward) if nested else item
        scope[f"as_{field}"] = (to_time if outward else from_time) if field == "stamp" else change
        if not many:
            arguments.append(f"{field}=as_{field}(source.{field})")
        elif nested or (outward and item in (str, bool)):
            arguments.append(f"{field}=list(map(as_{field}, source.{field}))")
        else:
            arguments.append(f"{field}=list(source.{field})")
    convert: Callable[[Any], Any] = eval(f"lambda source: make({', '.join(arguments)})", scope)
    return convert
