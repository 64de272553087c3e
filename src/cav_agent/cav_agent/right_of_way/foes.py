"""What can be expected of another vehicle: whether it will go, and when it comes and leaves."""

from dataclasses import replace
from math import inf

from cav_agent.kinematics import time_to_cover
from cav_agent.right_of_way.paths import Conflict, Path
from hier_common.messages.fleet import RoadUser

FIRST, EQUAL, SECOND = 1, 0, -1  # the foe's rank
CLOSED = ("r", "y")

STOPS_AT = 5.0  # m/s²; a driver who needs more to stop at a line is not going to
RUNS_YELLOW_AT = 3.0  # m/s²; nor is one at a yellow who needs this much and is not braking
MAY_BRAKE_AT = 4.5  # m/s², as hard as a driver brakes without an emergency
STARTS_AT = 2.6  # m/s²
MOVING_OFF = 2.0  # m/s; at up to this speed it may do so at any moment
SPEEDING = 1.15  # times the limit
BRAKING = -0.5  # m/s², below which a vehicle is slowing on purpose
STALLED = 0.3  # m/s
ROLLING_UP = 1.0  # m before a line
GENTLY = 2.0  # m/s²


def rank(own_rule: str, foe: RoadUser) -> int:
    """Who goes first. Two signals that let both go settle it; else the map does."""
    if own_rule in ("G", "g", "s") and foe.rule in ("G", "g", "s"):
        difference = "sgG".index(foe.rule) - "sgG".index(own_rule)
        if difference or own_rule == "G":
            return (difference > 0) - (difference < 0)
    return EQUAL if foe.rule == "w" else foe.rank


def at_worst(foe: RoadUser, error: float, speed_error: float) -> RoadUser:
    """As fast as the sensors' errors allow, and long enough to cover every place it may be in."""
    place, length = foe.place + error, foe.length + 2 * error
    return replace(foe, place=place, length=length, speed=foe.speed / (1 - speed_error))


def at_best(foe: RoadUser, error: float, speed_error: float) -> RoadUser:
    """As slow and as far back. One who may still be able to keep the rules is trusted to."""
    return replace(foe, place=foe.place - error, speed=foe.speed / (1 + speed_error))


def stalled(foe: RoadUser) -> bool:
    """Whether it stands, and is not moving off."""
    return foe.speed < STALLED and foe.acceleration < STALLED


def waiting_place(path: Path, conflict: Conflict, foe: RoadUser) -> float:
    """Where it would give way: in its pocket if the conflict lies beyond that, else at its line."""
    middle = (conflict.foe_entry + conflict.foe_exit - foe.length) / 2
    return path.pocket if middle > path.pocket else 0.0


def can_stop(foe: RoadUser, place: float, braking: float = STOPS_AT) -> bool:
    """Whether it can still wait at a place."""
    return foe.speed * foe.speed <= 2 * braking * (place - foe.place)


def may_overrun(foe: RoadUser, place: float) -> bool:
    """Whether it is rolling up to a place, and would pass it if its gentle braking faded."""
    rolling = 0 <= place - foe.place < ROLLING_UP and -GENTLY < foe.acceleration < 0
    return rolling and not can_stop(foe, place, -foe.acceleration / 2)


def stops_for_its_light(foe: RoadUser) -> bool:
    """Whether a red or a yellow will keep it out of the node."""
    if foe.rule == "y" and foe.acceleration > BRAKING:
        return can_stop(foe, 0.0, RUNS_YELLOW_AT)
    return foe.rule in CLOSED and can_stop(foe, 0.0)


def has_yet_to_stop(foe: RoadUser) -> bool:
    """Whether it is still on its way to an all-way stop, where it will take its turn."""
    return foe.rule == "w" and not foe.waited and foe.place < 0 and can_stop(foe, 0.0)


def soonest_at(foe: RoadUser, path: Path, place: float) -> float:
    """The time that it needs to get to a place, if it presses on."""
    distance = place - foe.place
    limit = SPEEDING * (path.approach_speed if foe.place < 0 else path.speed)
    push = 0.0 if foe.acceleration < BRAKING else min(foe.acceleration + 1.0, STARTS_AT)
    return min(
        time_to_cover(distance, foe.speed, push, limit),
        time_to_cover(distance, min(foe.speed, MOVING_OFF), STARTS_AT, limit),
    )


def likely_at(foe: RoadUser, path: Path, place: float) -> float:
    """The same, if it goes on as it does now; inf if that never takes it there."""
    speed = min(foe.speed, path.speed * SPEEDING)
    if foe.acceleration < BRAKING and speed == foe.speed:
        return _braking_time(place - foe.place, speed, -foe.acceleration)
    return time_to_cover(place - foe.place, speed, min(foe.acceleration, 1.5), path.speed)


def latest_at(foe: RoadUser, place: float) -> float:
    """The same, if it brakes from now on."""
    return _braking_time(place - foe.place, foe.speed, MAY_BRAKE_AT)


def _braking_time(distance: float, speed: float, braking: float) -> float:
    if distance <= 0:
        return 0.0
    square = speed * speed - 2 * braking * distance
    return (speed - square**0.5) / braking if square > 0 else inf
