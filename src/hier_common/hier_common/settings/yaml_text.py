"""YAML text as plain data, with the line of every key.

PyYAML does the parsing, but not the typing: its rules turn a node named `no` into False, `010` into
8 and `1e3` into text. A value stays as it was typed until a model says what it should be.
"""

import re
from dataclasses import dataclass
from typing import Any

import yaml

from hier_common.errors import InputError
from hier_common.settings.validation import Key, dotted, quoted

MAX_DEPTH = 32
MAX_VALUES = 2_000_000  # counted with aliases expanded

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_FLOAT = re.compile(r"-?[0-9]+\.[0-9]+")


@dataclass(frozen=True)
class Document:
    """What a text holds, and where."""

    source: str
    data: Any
    lines: dict[Key, int]

    def locate(self, key: Key) -> str:
        """The start of a message about a key: the source, and the nearest line known."""
        key = _folded(key)
        while key and key not in self.lines:
            key = key[:-1]
        return f"{self.source}, line {self.lines[key]}: " if key else f"{self.source}: "


def parse_yaml(text: str, source: str) -> Document:
    """The one document in a text. `source` names the text in errors."""
    # Text copied from a web page has no-break spaces where YAML needs real ones.
    text = re.sub(r"(?m)(?:^|(?<=[:-]))[ \xa0]+", lambda gap: " " * len(gap[0]), text)
    try:
        return _Reader(text, source).document()
    except yaml.MarkedYAMLError as error:
        marks = [mark for mark in (error.problem_mark, error.context_mark) if mark]
        line, rows = marks[0].line, text.split("\n")
        cause = f"not valid YAML: {error.problem}"
        if len(marks) > 1 and marks[1].line != line:
            cause += f" ({error.context} that starts on line {marks[1].line + 1})"
        if line < len(rows) and rows[line].lstrip(" ").startswith("\t"):
            cause = "YAML is indented with spaces, not tabs"
        elif "escape" in cause or "hexdecimal" in cause:
            cause += "; put text that holds a backslash in single quotes"
        elif "mapping values" in cause:
            cause += "; check the indentation, and start a title or a remark with #"
        raise InputError(f"{source}, line {line + 1}: {cause}") from None
    except (yaml.YAMLError, UnicodeError):
        bad = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = text.count("\n", 0, bad.start() if bad else 0) + 1
        raise InputError(f"{source}, line {line}: a character that YAML does not allow") from None


def _folded(key: Key) -> Key:
    return tuple(p.casefold().replace("-", "_") if isinstance(p, str) else p for p in key)


def _scalar(event: Any) -> Any:
    """A number only where it prints back as typed, so that it can still serve as a name."""
    text = event.value
    if event.style:
        return text
    if text in ("", "~", "null", "Null", "NULL"):
        return None
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _FLOAT.fullmatch(text) and repr(float(text)) == text else text


class _Reader:
    """Builds data from the parser's events, and stops as soon as a limit is passed."""

    def __init__(self, text: str, source: str) -> None:
        self._events = yaml.parse(text, Loader=_LOADER)
        self._source = source
        self._lines: dict[Key, int] = {}
        self._anchors: dict[str, tuple[Any, int, int]] = {}  # value, size, depth
        self._values = self._deepest = 0

    def document(self) -> Document:
        data = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                value = self._value(event, ())
                if data is not None and value is not None:
                    raise self._error(event, "a second document; a file holds one")
                data = data if value is None else value
        return Document(self._source, data, self._lines)

    def _error(self, event: Any, cause: str) -> InputError:
        return InputError(f"{self._source}, line {event.start_mark.line + 1}: {cause}")

    def _count(self, event: Any, values: int, depth: int) -> None:
        self._values += values
        self._deepest = max(self._deepest, depth)
        if self._values > MAX_VALUES:
            raise self._error(event, f"more than {MAX_VALUES:,} values, with aliases expanded")
        if depth > MAX_DEPTH:
            raise self._error(event, f"nested more than {MAX_DEPTH} deep")

    def _value(self, event: Any, key: Key) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(event, f"unknown alias {quoted(event.anchor)}")
            value, size, depth = self._anchors[event.anchor]
            self._count(event, size, len(key) + depth)
            return value
        if event.tag and not re.fullmatch(r"!|tag:yaml.org,2002:[a-z]+", event.tag):
            raise self._error(event, f"the tag {quoted(event.tag)} is not supported")
        before, deepest, self._deepest = self._values, self._deepest, 0
        self._count(event, 1, len(key))
        if isinstance(event, yaml.ScalarEvent):
            value = _scalar(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(key)
        else:
            value = self._mapping(key)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - before, self._deepest - len(key)
        self._deepest = max(self._deepest, deepest)
        return value

    def _sequence(self, key: Key) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            assert event.start_mark
            self._lines[_folded((*key, len(items)))] = event.start_mark.line + 1
            items.append(self._value(event, (*key, len(items))))
        return items

    def _mapping(self, key: Key) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self._error(event, "a key must be a plain name")
            name = event.value
            if name in own:
                first = self._lines[_folded((*key, name))]
                cause = f"{quoted(dotted((*key, name)))} is repeated; it is also on line {first}"
                raise self._error(event, cause)
            self._lines[_folded((*key, name))] = event.start_mark.line + 1  # type: ignore[union-attr]
            value = self._value(next(self._events), (*key, name))
            if name != "<<" or event.style:
                own[name] = value
                continue
            for part in value if isinstance(value, list) else [value]:
                if not isinstance(part, dict):
                    raise self._error(event, "<< takes `name: value` entries")
                merged = part | merged
        return merged | own
