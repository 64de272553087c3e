"""How counts name directions and turns: NBL, `NB Left`, `Northbound thru`, `from south`."""

import re

COMPASS = ("E", "NE", "N", "NW", "W", "SW", "S", "SE")  # of travel, anticlockwise
TURNS = {"L": "left", "T": "through", "R": "right", "U": "U-turn"}

_POINT = r"(?:north|south|n|s) ?(?:east|west|e|w)?|east|west|e|w"
_TURN = r"(?P<turn>l|lt|left|t|th|thru|through|straight|ahead|r|rt|right|u|ut|uturn)(?: ?turns?)?"
_MOVEMENT = re.compile(
    rf"(?P<from>from (?:the )?)?(?P<point>{_POINT}) ?(?P<bound>b|bound)? ?(?:{_TURN})?"
)
_SIDE = re.compile(rf"(?:{_POINT}) (?:approach|leg|arm)\b.*")


def _plain(text: str) -> str:
    return re.sub(r"[\s_.:/-]+", " ", re.sub(r"\(.*\)", "", text.casefold())).strip()


def turn_of(text: str) -> str:
    """A key of TURNS; empty for any other text."""
    found = re.fullmatch(_TURN, _plain(text))
    return found["turn"][0].upper().translate(str.maketrans("SA", "TT")) if found else ""


def movement_of(text: str) -> tuple[str, str] | None:
    """The direction of travel, and the turn if there is one. None where it names no direction."""
    found = _MOVEMENT.fullmatch(_plain(text))
    if not found:
        return None
    point = re.sub(r"orth|outh|ast|est| ", "", found["point"]).upper()
    if not (found["from"] or found["bound"] or len(point) == 2):
        return None
    if found["from"]:
        point = COMPASS[(COMPASS.index(point) + 4) % 8]
    return point, turn_of(found["turn"] or "")


def is_bare_point(text: str) -> bool:
    """Whether it is such as `North` or `N approach`: where traffic comes from, or where it goes?"""
    words = _plain(text)
    return bool(re.fullmatch(rf"(?:{_POINT})(?: {_TURN})?", words) or _SIDE.fullmatch(words))
