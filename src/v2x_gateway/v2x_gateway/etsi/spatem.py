"""The signal phase and timing of one intersection (ETSI TS 103 301, ISO TS 19091)."""

from collections.abc import Sequence

from v2x_gateway.etsi.mapem import REVISION
from v2x_gateway.etsi.uper import Value, bits
from v2x_gateway.maps.intersections import Intersection
from v2x_gateway.timing.clock import UNKNOWN, Clock
from v2x_gateway.timing.signal_watch import Head

FIXED_TIME, TRAFFIC_DEPENDENT = 5, 6  # bits of the status
CERTAIN = 15  # as a confidence

# By SUMO's letter. Yellow depends on the green that it ends.
EVENT_STATES = {
    "G": "protected-Movement-Allowed",
    "g": "permissive-Movement-Allowed",
    "r": "stop-And-Remain",
    "s": "stop-Then-Proceed",
    "u": "pre-Movement",
    "o": "caution-Conflicting-Traffic",
    "O": "dark",
}


def spat(
    intersection: Intersection, heads: Sequence[Head], fixed_time: bool, now: float, clock: Clock
) -> Value:
    """The body of a SPATEM. `heads` has an entry for each position of the junction's states."""
    state = {
        "id": {"id": intersection.id},
        "revision": REVISION,
        "status": bits(16, FIXED_TIME if fixed_time else TRAFFIC_DEPENDENT),
        "moy": clock.minute_of_year(now),
        "timeStamp": clock.ms_of_minute(now),
        "states": [
            {"signalGroup": group, "state-time-speed": [_event(heads[signal], now, clock)]}
            for signal, group in intersection.groups.items()
        ],
    }
    return {"intersections": [state]}


def _event(head: Head, now: float, clock: Clock) -> Value:
    if head.letter in "yY":
        state = "protected-clearance" if head.before == "G" else "permissive-clearance"
    else:
        state = EVENT_STATES.get(head.letter, "unavailable")
    if head.end is None:
        return {"eventState": state, "timing": {"minEndTime": UNKNOWN, "maxEndTime": UNKNOWN}}
    earliest, likely, latest = head.end
    timing = {
        "minEndTime": clock.time_mark(earliest, now),
        "maxEndTime": clock.time_mark(latest, now),
    }
    if likely is not None:
        timing["likelyTime"] = clock.time_mark(likely, now)
        if earliest == latest:
            timing["confidence"] = CERTAIN
    return {"eventState": state, "timing": timing}
