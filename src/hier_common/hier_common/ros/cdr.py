"""Twins straight to and from little-endian CDR, the bytes that ROS 2 sends and stores.

Going through rclpy's message objects costs several times as much, and would be most of a step.
The tests hold these bytes to rclpy's own serializer, in both directions, for every message.
"""

from array import array
from collections.abc import Callable, Iterator
from functools import cache
from struct import Struct, calcsize
from typing import Any, NamedTuple, get_args, get_type_hints

from hier_common.compiling import compile_function
from hier_common.ros.built_messages import built_fields

HEADER = b"\0\1\0\0"  # alignment counts from its end
CODES = {"double": "d", "float": "f", "int32": "i", "uint32": "I", "uint8": "B", "boolean": "?"}
TIME = "builtin_interfaces/Time"
KEPT_LENGTHS = 256  # the layouts of shorter arrays are made only once

_LENGTH = [Struct(f"<{-position % 4}xI").pack for position in range(4)]  # with its padding
_read_length = Struct("<I").unpack_from

Write = Callable[[bytearray, Any], None]  # appends a value
Read = Callable[[bytes, int], tuple[Any, int]]  # from a position: the value, and the next position


class Run(NamedTuple):
    """Fields of fixed size, packed in one call, and the string, array or message after them."""

    fixed: list[tuple[str, str]]  # name and ROS type
    name: str = ""
    ros: str = ""

    @property
    def is_array(self) -> bool:
        """Whether the field after them is an array."""
        return self.ros.startswith("sequence<")

    @property
    def counted(self) -> bool:
        """Whether that field begins with its length, which is then packed with them."""
        return self.ros == "string" or self.is_array

    @property
    def ends_aligned(self) -> bool:
        """Whether a length can follow that field with no padding."""
        return self.is_array and self.item in CODES and calcsize(CODES[self.item]) >= 4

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
    for name, ros in [*built_fields(twin).items()][:count]:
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


def _write_strings(out: bytearray, texts: list[str]) -> None:
    for text in texts:
        raw = text.encode()
        out += _LENGTH[len(out) & 3](len(raw) + 1) + raw + b"\0"


def _read_strings(raw: bytes, at: int, count: int) -> tuple[list[str], int]:
    texts = []
    for _ in range(count):
        start = at + 7 & ~3
        at = start + _read_length(raw, start - 4)[0]
        texts.append(raw[start : at - 1].decode())
    return texts, at


def _read_many(read: Read, raw: bytes, at: int, count: int) -> tuple[list[Any], int]:
    values = []
    for _ in range(count):
        value, at = read(raw, at)
        values.append(value)
    return values, at


class _Arrays(dict[int, Struct]):
    """The layout of an array of one type, by its length."""

    def __init__(self, code: str) -> None:
        self._code = code

    def __missing__(self, length: int) -> Struct:
        layout = Struct(f"<{length}{self._code}")
        if length < KEPT_LENGTHS:
            self[length] = layout
        return layout


_ARRAYS = {code: _Arrays(code) for code in CODES.values()}


@cache
def writer(twin: type) -> Write:
    """Compile the function that appends a twin of this class."""
    scope: dict[str, Any] = {"array": array, "strings": _write_strings}
    lines, aligned = [], False
    for number, run in enumerate(_runs(twin)):
        values = []
        for name, ros in run.fixed:
            if ros == TIME:
                lines.append(f"ms = round(twin.{name} * 1000)")
            values.append("ms // 1000, ms % 1000 * 1000000" if ros == TIME else f"twin.{name}")
        if run.name:
            lines.append(f"value = twin.{run.name}" + ".encode() + b'\\0'" * (run.ros == "string"))
        scope[f"pack{number}"] = [layout.pack for layout in run.layouts()]
        values += ["len(value)"] * run.counted
        head = f"out += pack{number}[len(out) & 7]({', '.join(values)})"
        items = _writing(twin, run, f"write{number}", scope)
        head_is_only_a_length = run.is_array and aligned and not run.fixed
        if head_is_only_a_length:  # most arrays are empty, and then cost little
            lines += ["if len(value):", *_indented([head, *items]), "else: out += b'\\0\\0\\0\\0'"]
        else:
            lines += [head] * bool(values)
            lines += ["if len(value):", *_indented(items)] if run.is_array else items
        aligned = run.ends_aligned
    compiled: Write = compile_function("out, twin", lines, scope)
    return compiled


def _writing(twin: type, run: Run, helper: str, scope: dict[str, Any]) -> list[str]:
    """The lines that append `value`, the field that ends a run."""
    if not run.name:
        return []
    if run.ros == "string":
        return ["out += value"]
    if run.item == "string":
        return ["strings(out, value)"]
    if code := CODES.get(run.item):
        items = "array('B', map(bool, value))" if code == "?" else f"array('{code}', value)"
        return ["if not len(out) & 4: out += b'\\0\\0\\0\\0'"] * (code == "d") + [f"out += {items}"]
    scope[helper] = writer(_nested(twin, run.name))
    return [f"for item in value: {helper}(out, item)" if run.is_array else f"{helper}(out, value)"]


@cache
def reader(twin: type, count: int | None = None) -> Read:
    """Compile the function that reads a twin of this class, or only its first `count` fields."""
    scope: dict[str, Any] = {"twin": twin, "many": _read_many, "strings": _read_strings}
    scope |= {"length": _read_length}
    lines, arguments, aligned = [], [], False
    for number, run in enumerate(_runs(twin, count)):
        targets = [f"_{name}" + ", nanos" * (ros == TIME) for name, ros in run.fixed]
        if aligned and run.counted and not run.fixed:
            lines.append("n, = length(raw, at); at += 4")
        elif targets := targets + ["n"] * run.counted:
            scope[f"layouts{number}"] = [(each.unpack_from, each.size) for each in run.layouts()]
            lines.append(f"unpack, size = layouts{number}[at & 7]")
            lines.append(f"{', '.join(targets)}, = unpack(raw, at); at += size")
        for name, ros in run.fixed:
            time = f"(_{name} * 1000 + round(nanos / 1e6)) / 1000"
            arguments.append(time if ros == TIME else f"_{name}")
        items = _reading(twin, run, f"read{number}", scope)
        lines += ["if n:", *_indented(items), f"else: _{run.name} = []"] if run.is_array else items
        arguments += [f"_{run.name}"] * bool(run.name)
        aligned = run.ends_aligned
    lines.append(f"return twin({', '.join(arguments)}), at")
    compiled: Read = compile_function("raw, at", lines, scope)
    return compiled


def _reading(twin: type, run: Run, helper: str, scope: dict[str, Any]) -> list[str]:
    """The lines that read the field that ends a run, whose length is `n`."""
    target = f"_{run.name}"
    if not run.name:
        return []
    if run.ros == "string":
        return [f"{target} = raw[at : at + n - 1].decode(); at += n"]
    if run.item == "string":
        return [f"{target}, at = strings(raw, at, n)"]
    if code := CODES.get(run.item):
        scope[helper] = _ARRAYS[code]
        items = f"{target} = [*{helper}[n].unpack_from(raw, at)]; at += n * {calcsize(code)}"
        return ["at += 4 - at & 7"] * (code == "d") + [items]
    scope[helper] = reader(_nested(twin, run.name))
    call = f"many({helper}, raw, at, n)" if run.is_array else f"{helper}(raw, at)"
    return [f"{target}, at = {call}"]


def _indented(lines: list[str]) -> list[str]:
    return [f" {line}" for line in lines]
