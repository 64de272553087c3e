"""Reading a user's XML file, in any encoding and with no entities."""

from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from hier_common.errors import InputError
from hier_scenario.text.files import MEGABYTE, decode, read_bytes

MAX_XML_BYTES = 1024 * MEGABYTE
MAX_XML_DEPTH = 64
MAX_XML_TAGS = 20_000_000


class _Located(Element):
    """An element that knows its line."""

    __slots__ = ("line",)
    line: int


def line_of(element: Element) -> int:
    """The line on which an element from `parse_xml` starts; 0 for any other element."""
    return getattr(element, "line", 0)


def is_xml(content: bytes) -> bool:
    """Whether a file starts as XML does, in any encoding."""
    return content[:4096].lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n").startswith(b"<")


def parse_xml(path: Path) -> Element:
    """The root element. Names are left as written, prefixes included, as SUMO reads them."""
    text = decode(read_bytes(Path(path), MAX_XML_BYTES), path)
    if text.count("<") > MAX_XML_TAGS:
        raise InputError(f"{path}: more than the limit of {MAX_XML_TAGS:,} tags")
    body = text.lstrip()  # an empty row above the declaration is harmless, but not XML
    skipped = text.count("\n", 0, len(text) - len(body))
    builder, parser, depth = TreeBuilder(element_factory=_Located), expat.ParserCreate(), 0

    def refuse(cause: str) -> InputError:
        return InputError(f"{path}, line {parser.CurrentLineNumber + skipped}: {cause}")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_XML_DEPTH:
            raise refuse(f"nested more than {MAX_XML_DEPTH} deep")
        element: Any = builder.start(tag, attributes)
        element.line = parser.CurrentLineNumber + skipped

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def declaration(*_: object) -> None:
        raise refuse("XML entities and attribute defaults are not supported; write the values out")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.AttlistDeclHandler = declaration
    parser.SkippedEntityHandler = declaration
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"{path}, line {error.lineno + skipped}: not valid XML: {cause}") from None
    except UnicodeError:
        raise InputError(f"{path}: not valid text; save the file as UTF-8") from None
    return builder.close()
