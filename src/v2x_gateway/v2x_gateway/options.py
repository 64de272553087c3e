"""What a user chooses, for a capture and for the gateway alike."""

from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from datetime import UTC, datetime
from math import nan

from hier_common.errors import InputError
from hier_common.settings.validation import quoted
from v2x_gateway.maps.geography import Place

DEFAULT_RATE, SLOWEST, FASTEST = 1.0, 0.1, 10.0  # Hz
TEST_REGION, REGIONS = 0, range(2**16)
YEARS = range(2017, 2071)  # from the last leap second, to well before a capture's clock ends


@dataclass(frozen=True)
class Options:
    """None leaves each to its default."""

    junctions: frozenset[str] | None = None
    vehicles: frozenset[str] | None = None
    origin: Place | None = None
    start: datetime | None = None  # of simulation time 0
    rate: float = DEFAULT_RATE  # of SPATEMs
    region: int = TEST_REGION


def add_options(parser: ArgumentParser) -> None:
    """Add those that only V2X has. The caller adds `--junction`, and perhaps `--vehicle`."""
    add = parser.add_argument_group("V2X messages").add_argument
    add(
        "--origin",
        metavar="LAT,LON",
        help="where the network's point (0, 0) lies, in degrees; south as --origin=-33.9,151.2",
    )
    add("--start", metavar="TIME", help="when simulation time is 0, such as 2025-06-01T07:59:30Z")
    add("--rate", metavar="HZ", help="SPATEMs a second besides those at a change (default: 1)")
    add("--region", metavar="N", help="the road operator's number (default: 0, for tests)")


def add_gateway_options(parser: ArgumentParser) -> None:
    """Add all of the gateway's. No file names a destination: a scenario may be a stranger's."""
    add = parser.add_argument
    add("--to", required=True, metavar="HOST:PORT", help="where to send; there is no default")
    add(
        "--junction",
        action="append",
        dest="junctions",
        metavar="ID",
        help="only this junction and the CAVs in its range; may be repeated",
    )
    add_options(parser)


def read_options(args: Namespace) -> Options:
    """Check them."""
    vehicles = getattr(args, "vehicles", None)
    return Options(
        junctions=frozenset(args.junctions) if args.junctions else None,
        vehicles=frozenset(vehicles) if vehicles else None,
        origin=None if args.origin is None else _place(args.origin),
        start=None if args.start is None else _time(args.start),
        rate=DEFAULT_RATE if args.rate is None else _rate(args.rate),
        region=TEST_REGION if args.region is None else _region(args.region),
    )


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return nan


def _place(text: str) -> Place:
    numbers = [_number(part) for part in text.split(",")]
    if len(numbers) != 2 or not (abs(numbers[0]) <= 90 and abs(numbers[1]) <= 180):
        raise InputError(
            f"--origin {quoted(text)} should be a latitude from -90 to 90 and a longitude from "
            "-180 to 180, such as 50.78,6.06"
        )
    return Place(*numbers)


def _time(text: str) -> datetime:
    try:
        time = datetime.fromisoformat(text)
    except ValueError:
        time = datetime.min
    if time.year not in YEARS:
        raise InputError(
            f"--start {quoted(text)} should be a time from {YEARS[0]} to {YEARS[-1]}, "
            "such as 2025-06-01T07:59:30Z"
        )
    return time if time.tzinfo else time.replace(tzinfo=UTC)


def _region(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10 and int(text) in REGIONS):
        raise InputError(f"--region {quoted(text)} should be a whole number up to {REGIONS[-1]}")
    return int(text)


def _rate(text: str) -> float:
    if not SLOWEST <= (rate := _number(text)) <= FASTEST:
        raise InputError(f"--rate {quoted(text)} should be from {SLOWEST:g} to {FASTEST:g} Hz")
    return rate
