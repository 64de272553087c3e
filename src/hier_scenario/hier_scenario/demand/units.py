"""The units and times that people write into an OD table."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from hier_common.errors import InputError
from hier_common.settings.validation import quoted
from hier_scenario.demand.flows import HOUR, Interval
from hier_scenario.text.decimals import readings

DAY = 86400.0  # s
LONGEST_UNIT = 6 * HOUR  # traffic over more than this is far from even
SHORTEST_BARE = 60.0  # s; a shorter interval in bare numbers was probably meant in hours or minutes

_SECONDS = {
    r"s|secs?|seconds?": 1.0,
    r"min|mins|minutes?": 60.0,
    r"quarter[ -]?hour(?:ly)?|1/4 ?h(?:our)?": 900.0,
    r"half[ -]?hour(?:ly)?": 1800.0,
    r"h|hrs?|hours?|std": HOUR,
    r"d|(?:week|work|working )?days?|tag": DAY,
    r"weeks?": 7 * DAY,
    r"months?": 30 * DAY,
    r"yr|years?": 365 * DAY,
}
_SPAN = rf"(?P<number>[0-9]+(?:[.,][0-9]+)?)?[ -]?(?P<unit>{'|'.join(_SECONDS)})"
_COUNTED = r"veh|vehs|vehicles?|trips?|cars?|counts?|volumes?|flows?|demand|kfz"
_PER_SPAN = re.compile(rf"\b(?:{_COUNTED}) ?(?:/|per\b|in(?= [0-9])) ?{_SPAN}\b")
_SPAN_FIRST = re.compile(rf"(?<![:.,])\b(?=[0-9qh]){_SPAN} (?:{_COUNTED})\b")
_WORDS = {
    r"\b(vph|hourly|peak[ -]hour)\b": HOUR,
    rf"\b(vpd|daily|a?adt|dtv|per day|(weekly|annual|yearly) ({_COUNTED}))\b": DAY,
}
_CLOCK = re.compile(
    r"(?:(?P<date>[^:]{5,30}[0-9]),?[ t])?(?P<h>[0-9]{1,3}):(?P<m>[0-5][0-9])"
    r"(?::(?P<s>[0-5][0-9](?:\.[0-9]+)?))? ?(?P<half>[ap]m)?"
)
_DASH = re.compile(r" ?(?:[–—]|(?<![0-9]{4})(?<!-[0-9]{2})-|(?<=:[0-9]{2})-| to ) ?")


def plain(text: str) -> str:
    """In lower case, with single spaces between its words."""
    return re.sub(r"[\s_]+", " ", text.casefold()).strip()


def _seconds(match: re.Match[str]) -> float:
    unit = next(value for name, value in _SECONDS.items() if re.fullmatch(name, match["unit"]))
    return float((match["number"] or "1").replace(",", ".")) * unit


def mentioned_period(text: str) -> float | None:
    """The time in which a heading or a title says that vehicles were counted, s."""
    words = plain(text)
    if match := _PER_SPAN.search(words) or _SPAN_FIRST.search(words):
        return _seconds(match)
    return next((period for word, period in _WORDS.items() if re.search(word, words)), None)


def stated_period(unit: str, where: str) -> float | None:
    """The same for a text that is nothing but a unit. None if it names no time."""
    words = plain(unit).strip(" ()[]")
    if re.fullmatch(rf"({_COUNTED}|[-–—#])?", words):
        return None
    if match := re.fullmatch(rf"(?:{_COUNTED}|1(?= ?/))? ?(?:/|per|in)? ?{_SPAN}", words):
        return usable(_seconds(match), unit, where)
    if period := mentioned_period(words):
        return usable(period, unit, where)
    raise InputError(f"{where}: {quoted(unit)}: unknown unit; rates must be in veh/h")


def usable(period: float, text: str, where: str) -> float:
    """Refuse a count that says nothing of any one hour."""
    if not 0 < period <= LONGEST_UNIT:
        raise InputError(
            f"{where}: {quoted(text)}: rates must be in veh/h, or counts of a few hours at most. "
            "A day's traffic is not spread evenly: give the hour to simulate, or add the columns "
            "begin and end"
        )
    return period


def is_clock(text: str) -> bool:
    """Whether it is a time of day, such as 7:15 or 2024-03-05 07:15:00."""
    return bool(_CLOCK.fullmatch(plain(text)))


def two_ends(text: str) -> list[str]:
    """The ends of a range such as 7:00-7:15 or 0-900; empty for any other text."""
    ends = _DASH.split(plain(text))
    if len(ends) == 2 and (half := ends[1][-2:]) in ("am", "pm") and ends[0][-1:].isdigit():
        other = {"am": "pm", "pm": "am"}[half]  # as in 11:45-12:00 pm
        hours = [int(found[0]) % 12 if (found := re.match(r"\d+", e)) else 0 for e in ends]
        ends[0] += half if hours[0] <= hours[1] else other
    return ends if len(ends) == 2 and all(is_clock(end) or readings(end) for end in ends) else []


class Times:
    """Reads the times of one table. A date counts from the midnight that starts the earliest."""

    def __init__(self, texts: Sequence[str], unit: str, where: str) -> None:
        match = re.fullmatch(_SPAN, plain(unit).strip(" ()[]"))
        if unit and not match and not re.search(r"h+:mm", unit.casefold()):
            raise InputError(f"{where}: {quoted(unit)}: times are in s, min, h, or such as 7:15")
        self._unit = _seconds(match) if match else None
        clocks = (_CLOCK.fullmatch(plain(text)) for text in texts)
        self._dates = sorted({clock["date"] for clock in clocks if clock and clock["date"]})

    def seconds(self, text: str, where: str) -> float:
        """One time."""
        if clock := _CLOCK.fullmatch(plain(text)):
            hours = int(clock["h"])
            if clock["half"]:
                hours = hours % 12 + 12 * (clock["half"] == "pm")
            time = hours * HOUR + int(clock["m"]) * 60 + float(clock["s"] or 0)
            return time + self._days(clock["date"], where) * DAY
        found = readings(text)
        if not found or (value := found.get(".", max(found.values()))) < 0:
            raise InputError(f"{where}: {quoted(text)} is not a time, such as 900 or 7:15")
        if self._unit is None and re.fullmatch(r"0[0-9]{3}", text):
            raise InputError(f"{where}: {quoted(text)} is ambiguous; write {text[:2]}:{text[2:]}")
        if len(set(found.values())) > 1 and (self._unit or 1) == 1:
            value = max(found.values())  # 1.800 s is not meant to the millisecond
        return value * (self._unit or 1.0)

    def _days(self, day: str | None, where: str) -> int:
        """One date may be written in any way. Several must be in an order that is certain."""
        if not day or self._dates == [day]:
            return 0
        try:
            return (date.fromisoformat(day) - date.fromisoformat(min([day, *self._dates]))).days
        except ValueError:
            raise InputError(f"{where}: write the date {quoted(day)} as 2024-03-05") from None

    def interval(self, begin: str, end: str, where: str) -> Interval:
        """From one time to another."""
        first, last = self.seconds(begin, where), self.seconds(end, where)
        if is_clock(end) and last == 0 < first:
            last = DAY
        return self.between(first, last, is_clock(begin), where)

    def between(self, first: float, last: float, by_clock: bool, where: str) -> Interval:
        """An interval that can be meant as it was read."""
        if not first < last <= 1e9:
            raise InputError(f"{where}: the interval from {first:g} to {last:g} s cannot be run")
        if last - first < SHORTEST_BARE and not (by_clock or self._unit):
            raise InputError(
                f"{where}: an interval of {last - first:g} s? "
                "Put the unit into the heading, as in `begin (h)`, `begin (min)` or `begin (s)`"
            )
        return Interval(first, last)

    def from_starts(self, starts: Sequence[str], where: str) -> dict[str, Interval]:
        """Intervals that only their starts name. All are as long as the shortest step."""
        times = {text: self.seconds(text, where) for text in starts}
        steps = [later - time for time, later in pairwise(sorted(set(times.values())))]
        if not steps or any(round(step / min(steps), 6) % 1 for step in steps):
            raise InputError(f"{where}: the intervals' lengths are unknown; add a column `end`")
        return {
            text: self.between(time, time + min(steps), is_clock(text), where)
            for text, time in times.items()
        }
