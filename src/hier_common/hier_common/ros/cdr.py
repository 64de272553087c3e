"""Twins straight to and from little-endian CDR, the bytes that ROS 2 sends and stores.

Going through rclpy's message objects costs several times as much, and would be most of a step.
The tests hold these bytes to rclpy's own serializer, in both directions, for every message.
"""

from array import array
from collections.abc import Callable, Iterator
from functools import cache
from struct import Struct, calcsize, unpack_from
from typing import Any, NamedTuple, get_args, get_type_hints

from hier_msgs import msg

HEADER = b"\0\1\0\0"  # alignment counts from its end
CODES = {"double": "d", "float": "f", "int32": "i", "uint32": "I", "uint8": "B", "boolean": "?"}
TIME = "builtin_interfaces/Time"

Write = Callable[[bytearray, Any], None]  # appends a value
Read = Callable[[bytes, int], tuple[Any, int]]  # from a position: the value, and the next position


class Run(NamedTuple):
    """Fields of fixed size, packed in one call, and the string, array or message after them."""

    fixed: list[tuple[str, str]]  # name and ROS type
    name: str = ""
    ros: str = ""

    @property
    def counted(self) -> bool:
        """Whether the field after them begins with its length, which is then packed with them."""
        return self.ros == "string" or self.ros.startswith("sequence<")

    @property
    def item(self) -> str:
        """The ROS type of that field, or of its items."""
        return self.ros.removeprefix("sequence<").removesuffix(">")

    def layouts(self) -> list[Struct]:
        """With the padding for each position in the buffer, modulo 8."""
        codes = "".join("iI" if ros == TIME else CODES[ros] for _, ros in self.fixed)
        layouts = []
        for position in range(len(HEADER), len(HEADER) + 8):
            text = "<"
            for code in codes + "I" * self.counted:
                text += "x" * (-(position + calcsize(text)) % calcsize(code)) + code
            layouts.append(Struct(text))
        return layouts


def _runs(twin: type, count: int | None = None) -> Iterator[Run]:
    fixed: list[tuple[str, str]] = []
    for name, ros in [*getattr(msg, twin.__name__).get_fields_and_field_types().items()][:count]:
        if ros in CODES or ros == TIME:
            fixed.append((name, ros))
        else:
            yield Run(fixed, name, ros)
            fixed = []
    yield Run(fixed)


def _nested(twin: type, field: str) -> type:
    kind = get_type_hints(twin)[field]
    found: type = (get_args(kind) or (kind,))[0]
    return found


def _write_string(out: bytearray, text: str) -> None:
    raw = text.encode()
    out += b"%s%s%s\0" % (bytes(-len(out) % 4), (len(raw) + 1).to_bytes(4, "little"), raw)


def _read_string(raw: bytes, at: int) -> tuple[str, int]:
    at += -at % 4 + 4
    end = at + unpack_from("<I", raw, at - 4)[0]
    return raw[at : end - 1].decode(), end


def _read_many(read: Read, raw: bytes, at: int, count: int) -> tuple[list[Any], int]:
    values = []
    for _ in range(count):
        value, at = read(raw, at)
        values.append(value)
    return values, at


def _compile(signature: str, lines: list[str], scope: dict[str, Any]) -> Any:
    exec(f"def function({signature}):\n " + "\n ".join(lines), scope)
    return scope["function"]


@cache
def writer(twin: type) -> Write:
    """Compile the function that appends a twin of this class."""
    scope: dict[str, Any] = {"array": array}
    lines = []
    for number, run in enumerate(_runs(twin)):
        values = []
        for name, ros in run.fixed:
            if ros == TIME:
                lines.append(f"ms = round(twin.{name} * 1000)")
            values.append("ms // 1000, ms % 1000 * 1000000" if ros == TIME else f"twin.{name}")
        if run.name:
            lines.append(f"value = twin.{run.name}" + ".encode() + b'\\0'" * (run.ros == "string"))
        if values := values + ["len(value)"] * run.counted:
            scope[f"pack{number}"] = [layout.pack for layout in run.layouts()]
            lines.append(f"out += pack{number}[len(out) & 7]({', '.join(values)})")
        if run.ros == "string":
            lines.append("out += value")
        elif code := CODES.get(run.item):
            items = "array('B', map(bool, value))" if code == "?" else f"array('{code}', value)"
            padding = "out += bytes(4 - len(out) & 7); " * (code == "d")
            lines.append(f"if len(value): {padding}out += {items}")
        elif run.name:
            write = _write_string if run.item == "string" else writer(_nested(twin, run.name))
            scope[f"write{number}"] = write
            lines.append(f"for item in {'value' if run.counted else '[value]'}:")
            lines.append(f" write{number}(out, item)")
    compiled: Write = _compile("out, twin", lines, scope)
    return compiled


@cache
def reader(twin: type, count: int | None = None) -> Read:
    """Compile the function that reads a twin of this class, or only its first `count` fields."""
    scope: dict[str, Any] = {"twin": twin, "unpack": unpack_from, "many": _read_many}
    lines, arguments = [], []
    for number, run in enumerate(_runs(twin, count)):
        targets = [f"_{name}" + ", nanos" * (ros == TIME) for name, ros in run.fixed]
        if targets := targets + ["n"] * run.counted:
            scope[f"layouts{number}"] = run.layouts()
            lines.append(f"layout = layouts{number}[at & 7]")
            lines.append(f"{', '.join(targets)}, = layout.unpack_from(raw, at); at += layout.size")
        for name, ros in run.fixed:
            time = f"(_{name} * 1000 + round(nanos / 1e6)) / 1000"
            arguments.append(time if ros == TIME else f"_{name}")
        target = f"_{run.name}"
        if run.ros == "string":
            lines.append(f"{target} = raw[at : at + n - 1].decode(); at += n")
        elif code := CODES.get(run.item):
            padding = "at += 4 - at & 7; " * (code == "d")
            items = f"list(unpack('<%d{code}' % n, raw, at))"
            lines.append(f"if n: {padding}{target} = {items}; at += n * {calcsize(code)}")
            lines.append(f"else: {target} = []")
        elif run.name:
            read = _read_string if run.item == "string" else reader(_nested(twin, run.name))
            scope[f"read{number}"] = read
            call = f"many(read{number}, raw, at, n)" if run.counted else f"read{number}(raw, at)"
            lines.append(f"{target}, at = {call}")
        arguments += [target] * bool(run.name)
    lines.append(f"return twin({', '.join(arguments)}), at")
    compiled: Read = _compile("raw, at", lines, scope)
    return compiled
