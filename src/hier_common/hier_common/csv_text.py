"""Users' text in CSV files, kept from being run as a formula by a spreadsheet."""

import re

# Apostrophes in front are part of the pattern, so that the escape can be undone exactly.
_RISKY = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")


def escape(text: str) -> str:
    """Put an apostrophe before text that starts like a formula. For text, not for numbers."""
    return f"'{text}" if _RISKY.match(text) else text


def unescape(text: str) -> str:
    """The inverse of `escape`."""
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text
