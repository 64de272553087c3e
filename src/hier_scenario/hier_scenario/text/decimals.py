"""Numbers as people type them: with a decimal point or comma, and thousands grouped or not."""

import math
import re
from collections.abc import Iterable

from hier_common.errors import InputError
from hier_common.settings.validation import quoted


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '’][0-9]{{3}})+"
    return re.compile(
        rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?"
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def readings(text: str) -> dict[str, float]:
    """What a text means under each decimal mark with which it is a finite number."""
    text = re.sub(r"\s", " ", text.strip()).replace("−", "-")
    found = {
        mark: float(re.sub(rf"[^0-9eE+{mark}-]", "", text).replace(",", "."))
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(text)
    }
    return {mark: value for mark, value in found.items() if math.isfinite(value)}


class Numbers:
    """Reads the numbers of one file, whose other numbers settle what 1,234 or 1.234 means."""

    def __init__(self, texts: Iterable[str], point_by_default: bool) -> None:
        self._marks: set[str] = set()
        for text in texts:
            if ("," in text or "." in text) and len(found := readings(text)) == 1:
                self._marks.update(found)
        self._point_by_default = point_by_default

    def read(self, text: str, where: str, what: str) -> float:
        """The value; `where` and `what` name the place and the quantity in errors."""
        found = readings(text)
        if not found:
            raise InputError(f"{where}: {what} {quoted(text)} is not a number")
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        if len(self._marks) == 1:
            return found[next(iter(self._marks))]
        if not self._marks and self._point_by_default and "." in text:
            return found["."]
        low, high = sorted(found.values())
        raise InputError(
            f"{where}: {what} {quoted(text)} is ambiguous; "
            f"write {high:g}, or {text.strip()}0 for {low:g}"
        )
