"""Message definitions, and decoding by a bag's own, so that old bags outlive new fields."""

from collections.abc import Callable
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from importlib.util import find_spec
from operator import methodcaller
from typing import Any, get_args, get_origin, get_type_hints

from rosbags.typesys import Stores, get_types_from_idl, get_types_from_msg, get_typestore
from rosbags.typesys.store import Typestore

from hier_common.errors import RunError
from hier_common.paths import message_dir

PACKAGE = "hier_msgs/msg/"
ACKERMANN = "ackermann_msgs"
LITTLE_ENDIAN = b"\0\1"  # how such a message begins
HEADER, PADDING = 4, 3  # bytes before a message, and at most after it
_SEPARATOR = "=" * 80 + "\n"

Convert = Callable[[Any], Any]


@cache
def installed() -> Typestore:
    """ROS 2's standard types, and hier's as they are now."""
    store = get_typestore(Stores.ROS2_JAZZY)
    types: dict[str, Any] = {}
    for path in (message_dir() / "msg").glob("*.msg"):
        types |= get_types_from_msg(path.read_text(encoding="utf-8"), PACKAGE + path.stem)
    if find_spec(ACKERMANN):  # the one kind of robot command that is not standard
        from ament_index_python import get_package_share_path

        for path in (get_package_share_path(ACKERMANN) / "msg").glob("*.msg"):
            text = path.read_text(encoding="utf-8")
            types |= get_types_from_msg(text, f"{ACKERMANN}/msg/{path.stem}")
    store.register(types)
    return store


@cache
def typestore(name: str, definition: str) -> Typestore:
    """The types that a bag defines for one message; the installed ones where it defines none."""
    if not definition.strip():
        return installed()
    store = get_typestore(Stores.EMPTY)
    types: dict[str, Any] = {}
    if definition.startswith(f"{_SEPARATOR}IDL: "):
        for part in definition.split(_SEPARATOR)[1:]:
            types |= get_types_from_idl(part.partition("\n")[2])
    else:
        types = get_types_from_msg(definition, name)
    store.register(types)
    return store


@cache
def is_current(name: str, definition: str) -> bool:
    """Whether a bag's message has the very layout of the installed one."""
    return typestore(name, definition).hash_rihs01(name) == installed().hash_rihs01(name)


def seconds(sec: int, nanosec: int) -> float:
    """A stamp as twins hold it: a whole number of milliseconds."""
    return (sec * 1000 + round(nanosec / 1e6)) / 1000


def field_names(store: Typestore, kind: type) -> list[str]:
    """The fields that a store defines for a twin's message."""
    return [name for name, _ in store.fielddefs[PACKAGE + kind.__name__][1]]


@cache
def decoder(kind: type, definition: str, arrays: bool) -> Callable[[bytes], Any]:
    """From bytes to a twin. With `arrays`, numbers stay in NumPy arrays, which is quicker."""
    name = PACKAGE + kind.__name__
    store = typestore(name, definition)
    convert, deserialize = _converter(store, kind, arrays), store.deserialize_cdr

    def by_definition(raw: bytes) -> Any:
        return convert(deserialize(raw, name))

    read = None if arrays or not is_current(name, definition) else _quick_reader(kind)
    if read is None:
        return by_definition

    def quickly(raw: bytes) -> Any:
        """Anything unusual is left to the library."""
        if raw[:2] == LITTLE_ENDIAN:
            twin, end = read(raw, HEADER)
            if 0 <= len(raw) - end <= PADDING:
                return twin
        return by_definition(raw)

    return quickly


def _quick_reader(kind: type) -> Callable[[bytes, int], tuple[Any, int]] | None:
    """The nodes' own decoder, if the messages are built, and from today's definitions."""
    try:
        from hier_common.ros.cdr import reader

        return reader(kind)
    except (ImportError, RunError):
        return None


def _converter(store: Typestore, kind: Any, arrays: bool) -> Convert:
    """Fields are matched by name. One that the bag lacks gets its default, or else zero."""
    stored, hints = field_names(store, kind), get_type_hints(kind)
    kept = [field.name for field in fields(kind) if field.name in stored]
    changed = [(name, to) for name in kept if (to := _change(store, name, hints[name], arrays))]
    blank = [
        (field.name, get_origin(hints[field.name]) or hints[field.name])
        for field in fields(kind)
        if field.name not in stored and field.default is field.default_factory is MISSING
    ]

    def convert(message: Any) -> Any:
        values = {name: getattr(message, name) for name in kept}
        for name, change in changed:
            values[name] = change(values[name])
        for name, make in blank:
            values[name] = make()
        return kind(**values)

    return convert


def _change(store: Typestore, name: str, hint: Any, arrays: bool) -> Convert | None:
    if name == "stamp":
        return lambda stamp: seconds(stamp.sec, stamp.nanosec)
    if is_dataclass(hint):
        return _converter(store, hint, arrays)
    if get_origin(hint) is not list or get_args(hint)[0] is str:
        return None
    if is_dataclass(item := get_args(hint)[0]):
        convert = _converter(store, item, arrays)
        return lambda items: list(map(convert, items))
    return None if arrays else methodcaller("tolist")
