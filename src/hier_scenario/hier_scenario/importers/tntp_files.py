"""Parsers for the files of Transportation Networks for Research (TNTP). They convert no units."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import Any

from hier_common.errors import InputError
from hier_common.roadmap import Point
from hier_common.settings.validation import quoted
from hier_scenario.text.decimals import Numbers, readings
from hier_scenario.text.files import read_text

_LINK_HEADINGS = ("init|tail|from|a$", "term|head|to(_|$)", "cap", "len|dist", "free|f+t")
_NO_BREAK = "\xa0\u202f\u2009"
_NODE_HEADINGS = ("node|id$", "x|lon", "y|lat")


@dataclass(frozen=True)
class Link:
    """A one-way link."""

    line: int
    source: int
    target: int
    capacity: float
    length: float
    time: float  # 0 if unknown or none; infinite on a closed link


@dataclass(frozen=True)
class Links:
    """A network file."""

    links: list[Link]
    first_through_node: int  # lower numbers are zones, which no route may pass through
    headings: str  # the file's own words about its columns, which sometimes state units


@dataclass(frozen=True)
class Flow:
    """One entry of a trips file."""

    line: int
    origin: int
    destination: int
    trips: float


@dataclass(frozen=True)
class Positions:
    """A node file."""

    points: dict[int, Point]
    degrees: bool  # whether the file itself says so


def read_links(path: Path) -> Links:
    """The links of a `_net.tntp` file."""
    text = read_text(path)
    metadata, body = _split(text)
    rows = list(_table(body))
    order = _link_order(text)
    numbers = Numbers((cell for _, cells in rows for cell in cells), point_by_default=True)
    links = []
    for line, cells in rows:
        where = f"{path}, line {line}"
        if len(cells) <= max(order):
            raise InputError(
                f"{where}: a link needs two nodes, capacity, length and free-flow time"
            )
        values = [cells[at] for at in order]
        figures = [
            inf
            if name != "length" and cell.lower().lstrip("+") in ("inf", "infinity")
            else _amount(numbers, cell, where, f"the {name}")
            for name, cell in zip(("capacity", "length", "time"), values[2:], strict=True)
        ]
        if not figures[1] and figures[2] == inf:  # no length, divided by no speed or the like
            figures[2] = 0.0
        links.append(Link(line, _node(values[0], where), _node(values[1], where), *figures))
    if not links:
        raise InputError(f"{path}: found no links")
    if stated := metadata.get("NUMBER OF LINKS"):
        where = f"{path}, line {stated[0]}"
        if _node(stated[1], where) != len(links):
            raise InputError(f"{where}: {stated[1]} links are announced, but {len(links)} follow")
    line, first = metadata.get("FIRST THRU NODE", (0, "1"))
    headings = [row for row in text.split("\n")[: links[0].line] if "~" in row]
    return Links(links, _node(first, f"{path}, line {line}"), "\n".join(headings))


def read_flows(path: Path) -> tuple[list[Flow], float | None]:
    """The entries of a `_trips.tntp` file, and the total that it announces."""
    metadata, body = _split(read_text(path))
    entries: dict[tuple[int, int], tuple[int, str]] = {}
    origin = None
    for line, row in body:
        where = f"{path}, line {line}"
        if heading := re.match(r"origin[\s:;]*([0-9][^\s;]*)", row, re.IGNORECASE):
            origin, row = _node(heading[1], where), row[heading.end() :]
        elif origin is None and not re.match(r"[0-9]+\s*:", row):
            continue  # a title
        words = _words(row.replace(":", " : "))
        if origin is None or len(words) % 3 or set(words[1::3]) - {":"}:
            raise InputError(f"{where}: expected `Origin N`, then `destination : trips;` entries")
        for destination, trips in zip(words[::3], words[2::3], strict=True):
            pair = origin, _node(destination, where)
            if pair in entries:
                raise InputError(
                    f"{where}: the pair {pair[0]} to {pair[1]} is repeated; "
                    f"it is also on line {entries[pair][0]}"
                )
            entries[pair] = line, trips
    numbers = Numbers((trips for _, trips in entries.values()), point_by_default=True)
    flows = [
        Flow(line, *pair, _amount(numbers, trips, f"{path}, line {line}", "the demand"))
        for pair, (line, trips) in entries.items()
    ]
    if not any(flow.trips for flow in flows):
        raise InputError(f"{path}: found no trips")
    totals = readings(metadata.get("TOTAL OD FLOW", (0, ""))[1])
    return flows, next(iter(totals.values()), None)


def read_positions(path: Path) -> Positions:
    """The points of a `_node.tntp` file, or of GeoJSON."""
    text = read_text(path)
    if text.lstrip().startswith("{"):
        return _geojson(text, path)
    body = _split(text)[1]
    rows = list(_table(body))
    if not rows:
        raise InputError(f"{path}: found no nodes")
    header = next((row for row in text.split("\n")[: rows[0][0] - 1][::-1] if row.strip()), "")
    names = re.findall(r"\w+", header.casefold())
    order = _order(names, _NODE_HEADINGS) if len(names) == len(rows[0][1]) else None
    order = order or [0, 1, 2]
    numbers = Numbers((cell for _, cells in rows for cell in cells), point_by_default=True)
    points: dict[int, Point] = {}
    for line, cells in rows:
        where = f"{path}, line {line}"
        if len(cells) <= max(order):
            raise InputError(f"{where}: a node needs its number, x and y")
        if (node := _node(cells[order[0]], where)) in points:
            raise InputError(f"{where}: node {node} is repeated")
        x, y = (numbers.read(cells[at], where, "the coordinate") for at in order[1:])
        points[node] = x, y
    return Positions(points, degrees="lat" in names or "latitude" in names)


def _geojson(text: str, path: Path) -> Positions:
    try:
        content = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: nested too deep, or a number is too long") from None
    features = content.get("features")
    if not isinstance(features, list) or not features:
        raise InputError(f"{path}: expected a GeoJSON FeatureCollection of points")
    points: dict[int, Point] = {}
    for number, feature in enumerate(features, 1):
        where = f"{path}, feature {number}"
        try:
            node, point = _feature(feature, where)
        except (AttributeError, LookupError, TypeError, ValueError):
            raise InputError(f"{where}: expected a Point with the node's number as `id`") from None
        if node in points:
            raise InputError(f"{where}: node {node} is repeated")
        points[node] = point
    # GeoJSON is in degrees by its standard; older files may name another system.
    system = str(content.get("crs") or "CRS84")
    return Positions(points, degrees=bool(re.search(r"CRS84|\b4326\b", system)))


def _feature(feature: Any, where: str) -> tuple[int, Point]:
    properties = {key.casefold(): value for key, value in (feature.get("properties") or {}).items()}
    names = [properties[key] for key in ("id", "node", "node_id", "n") if key in properties]
    x, y = (readings(str(value))["."] for value in feature["geometry"]["coordinates"][:2])
    return _node(str(names[0] if names else feature["id"]), where), (x, y)


def _split(text: str) -> tuple[dict[str, tuple[int, str]], list[tuple[int, str]]]:
    """The `<NAME> value` lines by name, and the other lines without their `~` comments."""
    metadata, body = {}, []
    for line, whole in enumerate(text.split("\n"), 1):
        row = whole.partition("~")[0].replace('"', " ").strip().strip(";").strip()
        if tag := re.match(r"<([^<>]*)>(.*)", row):
            metadata[" ".join(tag[1].upper().split())] = line, tag[2].strip("; \t,")
        elif row.strip(",; \t") and not row.startswith("#"):
            body.append((line, row))
    return metadata, body


def _words(row: str) -> list[str]:
    """Split at semicolons and blanks, but not at a blank that groups a number's thousands.

    A no-break space does so wherever it can. An ordinary one does only between other separators.
    """
    row = re.sub(rf"(?<![^\s;:]){_grouped(_NO_BREAK)}(?![^\s;])", _joined, row)
    if len(re.findall(r"\S *[\t;]\s*(?=\S)", row)) > 1 or ":" in row:
        row = re.sub(rf"(?:^|(?<=[\t;:])) *{_grouped(' ')}(?= *([\t;]|$))", _joined, row)
    return row.replace(";", " ").split()


def _grouped(blanks: str) -> str:
    return rf"[-+−]?[1-9][0-9]{{0,2}}(?:[{blanks}][0-9]{{3}})+(?:[.,][0-9]*)?"


def _joined(number: re.Match[str]) -> str:
    return " " + "".join(number[0].split())


def _table(body: list[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row, from the first one that is mostly numbers."""
    started = False
    for line, row in body:
        cells = _words(row)
        if len(cells) == 1:
            cells = row.strip(",").split(",")
        started = started or sum(bool(readings(cell)) for cell in cells) > max(1, len(cells) / 2)
        if started:
            yield line, cells


def _link_order(text: str) -> list[int]:
    """Where the five columns are: as the `~` header has them, or else in the usual order."""
    for header in re.findall(r"^[ \t]*~(.*)", text, re.MULTILINE):
        separator = r"[\t;]" if re.search(r"\w *[\t;]\s*\w", header) else r"\s"
        names = [name.strip() for name in re.split(separator, header.casefold()) if name.strip()]
        if "node" not in names and (order := _order(names, _LINK_HEADINGS)):
            return order
    return list(range(len(_LINK_HEADINGS)))


def _order(names: list[str], patterns: tuple[str, ...]) -> list[int] | None:
    """The column that each pattern heads, if all are found."""
    found = [[at for at, name in enumerate(names) if re.match(one, name)] for one in patterns]
    return [columns[0] for columns in found] if all(found) else None


def _node(cell: str, where: str) -> int:
    if whole := re.fullmatch(r"([0-9]{1,18})(?:[.,]0{1,2})?", cell):
        return int(whole[1])
    raise InputError(f"{where}: {quoted(cell)} is not a whole number")


def _amount(numbers: Numbers, cell: str, where: str, what: str) -> float:
    value = numbers.read(cell, where, what)
    if not 0 <= value <= 1e15:
        raise InputError(f"{where}: {what} {cell} is {'negative' if value < 0 else 'too large'}")
    return value
