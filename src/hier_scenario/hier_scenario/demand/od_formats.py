"""OD tables in the formats of transport models: SUMO's, Amitran, PTV's O and V, and TNTP."""

import logging
import re
import shlex
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from hier_common.errors import InputError
from hier_common.settings.validation import quoted
from hier_scenario.demand.flows import HOUR, Flow, Interval
from hier_scenario.importers.tntp_files import read_flows
from hier_scenario.sumo.files import SumoFiles
from hier_scenario.sumo.route_files import seconds
from hier_scenario.text.decimals import Numbers

Word = tuple[str, str]  # its text, and its file and line

_log = logging.getLogger(__name__)


def _flow(pair: list[str], count: float, interval: Interval, where: str, kind: str = "") -> Flow:
    if count < 0:
        raise InputError(f"{where}: the count {count:g} is negative")
    return Flow(pair[0], pair[1], count * HOUR / interval.length, interval, where, kind)


def _interval(begin: float, end: float, where: str) -> Interval:
    if not 0 <= begin < end <= 1e9:
        raise InputError(f"{where}: the interval from {begin:g} to {end:g} s cannot be run")
    return Interval(begin, end)


def xml_flows(path: Path) -> Iterator[Flow]:
    """SUMO's tazRelation, and Amitran, whose times are in milliseconds."""
    files = SumoFiles(path.parent)
    root = files.parse(path)

    def text(element: Element, key: str) -> str:
        if not element.get(key):
            raise InputError(f"{files.where(element)}: <{element.tag}> needs {key}")
        return element.attrib[key].strip()

    def number(element: Element, key: str) -> float:
        if (value := seconds(element, key, files)) is None:
            raise InputError(f"{files.where(element)}: {key} {quoted(text(element, key))}?")
        return value

    unread = {*root.iter("tazRelation"), *root.iter("odPair")}
    for part in root.iter("interval"):
        interval = _interval(number(part, "begin"), number(part, "end"), files.where(part))
        for each in part.iter("tazRelation"):
            pair, kind = [text(each, "from"), text(each, "to")], part.get("id", "")
            unread.discard(each)
            yield _flow(pair, number(each, "count"), interval, files.where(each), kind)
    for actor in root.iter("actorConfig"):
        for part in actor.iter("timeSlice"):
            begin, length = number(part, "startTime") / 1000, number(part, "duration") / 1000
            interval = _interval(begin, begin + length, files.where(part))
            for each in part.iter("odPair"):
                pair, kind = [text(each, "origin"), text(each, "destination")], actor.get("id", "")
                unread.discard(each)
                yield _flow(pair, number(each, "amount"), interval, files.where(each), kind)
    for stray in filter(unread.__contains__, root.iter()):
        raise InputError(f"{files.where(stray)}: <{stray.tag}> lies in no interval of time")


def is_ptv(text: str) -> bool:
    """Whether its first line, comments apart, is such as `$OR;D2` or `$VMR`."""
    return bool(re.match(r"(\s*\*.*\n)*\s*\$[OV][A-Z]*\s*(;|\n)", text[:10_000], re.IGNORECASE))


def ptv_flows(text: str, path: Path) -> Iterator[Flow]:
    """The O format, a list, and the V format, a matrix. Both count the vehicles of one interval."""
    lines = _ptv_lines(text, path)
    form = next(lines)[0][0].upper().partition(";")[0]
    rows = list(lines)
    numbers = Numbers((word for row in rows for word, _ in row), point_by_default=True)
    head = 3 if "M" in form else 2  # M: a vehicle type comes first
    if len(rows) <= head or len(rows[head - 2]) != 2 or len(rows[head - 1]) != 1:
        raise InputError(
            f"{path}: after {form} come {'a vehicle type, ' * (head == 3)}the hours, such as "
            "7.00 8.00, a factor and the trips, each on lines of their own"
        )
    begin, end = map(_ptv_time, rows[head - 2])
    interval = _interval(begin, end, rows[head - 2][0][1])
    factor = numbers.read(*rows[head - 1][0], "the factor")
    cells = _v_cells(rows[head:], path) if form[1] == "V" else rows[head:]
    for cell in cells:
        where = cell[-1][1]
        if len(cell) != 3:
            raise InputError(f"{where}: expected an origin, a destination and their trips")
        count = numbers.read(*cell[2], "the count") * factor
        yield _flow([cell[0][0], cell[1][0]], count, interval, where)


def _ptv_lines(text: str, path: Path) -> Iterator[list[Word]]:
    """The words of each line, up to a further section such as $NAMES."""
    started = False
    for number, line in enumerate(text.split("\n"), 1):
        row, where = line.strip(), f"{path}, line {number}"
        if started and row.upper().startswith("$NAMES"):
            return
        if started and row.startswith("$"):
            raise InputError(f"{where}: a second table; put several intervals into one CSV table")
        if row and not row.startswith("*"):
            try:
                words = shlex.split(row) if '"' in row else row.split()
            except ValueError:
                raise InputError(f"{where}: a quotation mark is not closed") from None
            started = True
            yield [(word, where) for word in words]


def _ptv_time(word: Word) -> float:
    """Hours and minutes: 7.30 is half past seven."""
    text, where = word
    if not (found := re.fullmatch(r"([0-9]{1,4})(?:[.,:](0|[0-5][0-9]))?", text)):
        raise InputError(f"{where}: {quoted(text)} is not hours.minutes, such as 7.30")
    return int(found[1]) * HOUR + int(found[2] or 0) * 60


def _v_cells(rows: list[list[Word]], path: Path) -> Iterator[list[Word]]:
    """The number of zones, their names and then the matrix, broken into lines anywhere."""
    (size, where), *words = (word for row in rows for word in row)
    if not re.fullmatch(r"[0-9]{1,9}", size):
        raise InputError(f"{where}: {quoted(size)} is not the number of zones")
    names, counts = words[: int(size)], words[int(size) :]
    if len(counts) != int(size) ** 2:
        raise InputError(
            f"{path}: {size} zones need {int(size) ** 2} numbers after their names, "
            f"but there are {len(counts)}"
        )
    for place, count in enumerate(counts):
        origin, destination = divmod(place, len(names))
        yield [names[origin], names[destination], count]


def is_tntp(text: str) -> bool:
    """Whether it has TNTP's `Origin 1` lines."""
    return bool(re.search(r'(?im)^[ \t"]*origin[\s:;]*[0-9]+[\s;",]+[0-9]+\s*:', text[:100_000]))


def tntp_flows(path: Path) -> Iterator[Flow]:
    """A `_trips.tntp` file."""
    _log.warning("%s: TNTP states no period, so its trips are read as veh/h", path)
    for each in read_flows(path)[0]:
        where = f"{path}, line {each.line}"
        yield Flow(str(each.origin), str(each.destination), each.trips, where=where)
