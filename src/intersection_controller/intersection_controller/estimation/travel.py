"""How long a vehicle takes to get somewhere, if nothing is in its way."""

from math import sqrt


def travel_time(distance: float, speed: float, limit: float, acceleration: float) -> float:
    """The time to cover `distance`, speeding up to the limit."""
    if speed >= limit:
        return distance / speed
    if 2 * acceleration * distance < limit * limit - speed * speed:
        return (sqrt(speed * speed + 2 * acceleration * max(distance, 0)) - speed) / acceleration
    return distance / limit + (limit - speed) ** 2 / (2 * acceleration * limit)
