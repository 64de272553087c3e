"""What a vehicle's occupants, its bus stop and its lateness mean for the choice of greens."""

from typing import NamedTuple

from hier_common.messages.signals import NO_STOP, ZoneObservation
from hier_common.roadmap import Junction
from hier_common.settings.signals import Signals
from intersection_controller.estimation.travel import travel_time

MATCH = 25.0  # m; a request belongs to the nearest vehicle that is sensed within this
BUS_ACCELERATION = 1.0  # m/s², on average
BRAKING_LOSS = 2.0  # s
AT_STOP = 2.0  # m
LATE = 60.0  # s of lateness that double a priority; a bus this early has none


class Claim(NamedTuple):
    """One vehicle's."""

    weight: float  # on its delay
    ready: float  # s before which it cannot reach the line; 0 unless it has a stop to make


def claims(zone: ZoneObservation, junction: Junction, signals: Signals) -> dict[int, Claim]:
    """By position in the observation. A bus that is only seen has `signals.bus_weight`."""
    found = dict.fromkeys(zone.buses, Claim(signals.bus_weight, 0.0))
    matched: set[int] = set()
    for request, lane in enumerate(zone.priority_lane):
        number = _sender(zone, junction, lane, zone.priority_distance[request], matched)
        if number is None:
            continue
        matched.add(number)
        weight = signals.bus_weight if number in zone.buses else 1.0
        if signals.objective == "people":
            weight *= max(1.0, zone.priority_occupants[request])
        urgency = min(max(1 + zone.priority_lateness[request] / LATE, 0.0), 2.0)
        ready = _ready(zone, request, zone.speed[number], junction.lanes[lane].speed)
        found[number] = Claim(1 + (weight - 1) * urgency, ready)
    return found


def _sender(
    zone: ZoneObservation, junction: Junction, lane: int, distance: float, taken: set[int]
) -> int | None:
    """Sensors give vehicles names of their own, so a request is matched by place."""
    targets = set(junction.lanes[lane].targets)
    near = [
        (abs(zone.distance[number] - distance), number)
        for number, own in enumerate(zone.lane)
        if number not in taken and (own == lane or targets & set(junction.lanes[own].targets))
    ]
    gap, number = min(near, default=(MATCH, None))
    return number if gap < MATCH else None


def _ready(zone: ZoneObservation, request: int, speed: float, limit: float) -> float:
    """The drive to the stop, the time there, and the drive from there to the line."""
    stop = zone.priority_stop[request]
    to_stop = zone.priority_distance[request] - stop
    if stop == NO_STOP or to_stop < -AT_STOP:
        return 0.0
    time = zone.priority_dwell[request] + travel_time(stop, 0.0, limit, BUS_ACCELERATION)
    if to_stop > AT_STOP:
        time += travel_time(to_stop, speed, limit, BUS_ACCELERATION) + BRAKING_LOSS
    return time
