"""The speed limit that an OpenStreetMap road implies, as by `maxspeed:type=GB:nsl_restricted`."""

import re
from collections.abc import Mapping

RULE_KEYS = ("maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic")

_IN_MPH = ("GB", "UK", "US")
_UNLIMITED = 142  # km/h, as netconvert takes it
_KINDS = ("urban", "rural", "trunk", "motorway")
# Cars' limits by country, in km/h, for those kinds of road. 0 where there is no single one.
_BY_COUNTRY = {
    "AT": (50, 100, 100, 130),
    "AU": (50, 100, 0, 0),
    "BE": (50, 0, 120, 120),
    "BE-BRU": (30, 70, 0, 0),
    "BE-VLG": (50, 70, 0, 0),
    "BE-WAL": (50, 90, 0, 0),
    "BG": (50, 90, 120, 140),
    "BY": (60, 90, 0, 110),
    "CH": (50, 80, 100, 120),
    "CZ": (50, 90, 110, 130),
    "DE": (50, 100, 0, _UNLIMITED),
    "DK": (50, 80, 80, 130),
    "EE": (50, 90, 0, 0),
    "ES": (50, 90, 90, 120),
    "FI": (50, 80, 0, 0),
    "FR": (50, 80, 110, 130),
    "HR": (50, 90, 110, 130),
    "HU": (50, 90, 110, 130),
    "IT": (50, 90, 110, 130),
    "LT": (50, 90, 0, 130),
    "LU": (50, 90, 0, 130),
    "LV": (50, 90, 0, 0),
    "NL": (50, 80, 100, 0),
    "NO": (50, 80, 0, 110),
    "PH": (40, 80, 0, 100),
    "PL": (50, 90, 120, 140),
    "PT": (50, 90, 100, 120),
    "RO": (50, 90, 100, 130),
    "RS": (50, 80, 100, 130),
    "RU": (60, 90, 0, 110),
    "SE": (50, 70, 0, 110),
    "SI": (50, 90, 110, 130),
    "SK": (50, 90, 0, 130),
    "UA": (50, 90, 110, 130),
    "UZ": (0, 100, 0, 110),
    "ZA": (60, 100, 0, 120),
}
_BRITISH = {"nsl_restricted": 30, "urban": 30, "nsl_single": 60, "nsl_dual": 70, "motorway": 70}
_OTHERS = {
    **dict.fromkeys(("AT:bicycle_road", "DE:bicycle_road", "BE:cyclestreet"), 30),
    **dict.fromkeys(("BE:zone", "BE:school"), 30),
    **dict.fromkeys(("CZ:urban_motorway", "CZ:urban_trunk"), 80),
    **{f"{code}:living_street": 20 for code in ("BE", "BY", "CH", "CZ", "HU", "PL", "RU", "UA")},
    **dict.fromkeys(("AT:living_street", "DE:living_street"), 7),
    "JP:nsl": 60,
    "JP:express": 100,
    "PL:expressway": 120,
}


def legal_limit(rule: str, tags: Mapping[str, str]) -> str:
    """What a rule such as `FR:rural` means on this road, as a `maxspeed`; empty if unknown."""
    region, _, kind = rule.strip().partition(":")
    region, kind = region.upper(), kind.lower()
    country = region.partition("-")[0]
    if zone := re.fullmatch(r"(?:zone[:_]?)?([0-9]+)(?: ?(mph))?", kind):
        return zone[1] + " mph" * (country in _IN_MPH or bool(zone[2]))
    if country in ("GB", "UK") or (region, kind) == ("NATIONAL", ""):
        return _british(region, kind, tags)
    known = [_OTHERS.get(f"{country}:{kind}")]
    if kind in _KINDS:
        rows = (_BY_COUNTRY[code] for code in (region, country) if code in _BY_COUNTRY)
        known += [row[_KINDS.index(kind)] for row in rows]
    return str(next(filter(None, known), ""))


def _british(region: str, kind: str, tags: Mapping[str, str]) -> str:
    if region == "GB-WLS" and kind == "nsl_restricted":
        return "20 mph"
    if kind in ("", "rural", "national", "nsl"):
        is_dual = tags.get("dual_carriageway") == "yes" or tags.get("highway") == "motorway"
        kind = "nsl_dual" if is_dual else "nsl_single"
    return f"{_BRITISH[kind]} mph" if kind in _BRITISH else ""
