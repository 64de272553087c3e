"""The signal phase and timing of one intersection, in the C-Roads and C2C-CC profiles."""

from collections.abc import Sequence
from math import floor

from v2x_gateway.etsi.mapem import REVISION
from v2x_gateway.etsi.uper import Value, bits
from v2x_gateway.maps.intersections import Intersection
from v2x_gateway.timing.clock import Clock
from v2x_gateway.timing.signal_watch import Event

FIXED_TIME, TRAFFIC_DEPENDENT = 5, 6  # bits of the status
CERTAIN = 15  # as a confidence

# By SUMO's letter. Yellow depends on the green that it ends. The profile forbids "dark".
EVENT_STATES = {
    "G": "protected-Movement-Allowed",
    "g": "permissive-Movement-Allowed",
    "r": "stop-And-Remain",
    "s": "stop-Then-Proceed",
    "u": "pre-Movement",
    "o": "caution-Conflicting-Traffic",
}


def spat(
    intersection: Intersection,
    heads: Sequence[Sequence[Event]],
    fixed_time: bool,
    now: float,
    clock: Clock,
) -> Value:
    """The body of a SPATEM. `heads` has the events of each of the junction's signals."""
    state = {
        "id": intersection.reference,
        "revision": REVISION,
        "status": bits(16, FIXED_TIME if fixed_time else TRAFFIC_DEPENDENT),
        "moy": clock.minute_of_year(now),
        "timeStamp": clock.ms_of_minute(now),
        "states": [
            {
                "signalGroup": group,
                "state-time-speed": [_event(event, now, clock) for event in heads[signal]],
            }
            for signal, group in intersection.groups.items()
        ],
    }
    return {"intersections": [state]}


def _event(event: Event, now: float, clock: Clock) -> Value:
    if event.letter in "yY":
        state = "protected-clearance" if event.before == "G" else "permissive-clearance"
    else:
        state = EVENT_STATES.get(event.letter, "unavailable")
    timing = {
        "minEndTime": clock.time_mark(event.earliest, now),
        "maxEndTime": clock.time_mark(event.latest, now),
        "likelyTime": clock.time_mark(event.likely, now),
        "confidence": _confidence(event.chance),
    }
    return {"eventState": state, "timing": timing}


def _confidence(chance: float) -> int:
    """The standard's class of a probability: 0 is 21% or less, 7 is 77%, and 15 is certain."""
    return max(0, min(CERTAIN, floor(10 ** (100 * chance / 82.5) - 1.3 + 0.01)))
