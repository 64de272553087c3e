"""How fast a vehicle may go at the end of a step, exactly, under the ballistic update.

A step of length dt from speed v to speed w covers (v + w) dt / 2, and speeds are never negative.
"""

from math import inf, sqrt


def stopping_distance(speed: float, braking: float, dt: float) -> float:
    """The distance to a halt, in whole steps."""
    rest = speed % (braking * dt)
    return (speed * speed - rest * rest) / (2 * braking) + rest * dt / 2


def speed_to_stop(room: float, speed: float, braking: float, dt: float) -> float:
    """The greatest next speed that still allows a halt within `room`; negative if none does."""
    left = room - speed * dt / 2
    if left <= 0:
        return left / dt
    drop = braking * dt
    steps = int((sqrt(1 + 8 * left / (drop * dt)) - 1) / 2)
    return steps * drop / 2 + left / ((steps + 1) * dt)


def speed_to_slow(room: float, speed: float, target: float, braking: float, dt: float) -> float:
    """The greatest next speed that still allows slowing to `target` within `room`."""
    half = braking * dt / 2
    square = half * half + target * target + braking * (2 * room - speed * dt)
    return max(target, sqrt(square) - half) if square > 0 else target


def speed_to_wait(room: float, speed: float, wait: float, braking: float, dt: float) -> float:
    """The greatest next speed that still allows staying within `room` for `wait` seconds."""
    after = max(wait - dt, 0.0)
    rolling = (room - speed * dt / 2 + braking * after * after / 2) / (dt / 2 + after)
    return rolling if rolling >= braking * after else speed_to_stop(room, speed, braking, dt)


def time_to_cover(distance: float, speed: float, acceleration: float, limit: float) -> float:
    """The time to go `distance`, accelerating evenly up to `limit` and then holding it."""
    if distance <= 0:
        return 0.0
    if acceleration <= 0 or speed >= limit:
        return distance / speed if speed > 0 else inf
    if limit * limit - speed * speed >= 2 * acceleration * distance:
        return (sqrt(speed * speed + 2 * acceleration * distance) - speed) / acceleration
    return (distance + (limit - speed) ** 2 / (2 * acceleration)) / limit
