"""The paper's energy-optimal trajectory: least ∫u²/2 to the line at a set time, any end speed."""

from math import sqrt

Arc = tuple[float, float, float]  # duration, acceleration at its start, jerk


def optimal_arcs(
    distance: float, speed: float, time: float, limit: float, braking: float, power: float
) -> list[Arc]:
    """The exact solution: a saturated arc, a cubic, then cruising or waiting; some may be empty.

    Slowing down mirrors speeding up, with zero in place of the speed limit. A time that cannot
    be met gives the trajectory that comes nearest to it.
    """
    extra = distance - speed * time
    sign, room, bound = (1.0, limit - speed, power) if extra > 0 else (-1.0, speed, braking)
    extra = abs(extra)
    if room <= 0 or extra == 0:
        return [(time, 0.0, 0.0)]

    # The speed constraint is slack: the input reaches zero at the line.
    peak, held, ramp = 3 * extra / time**2, 0.0, time
    if peak > bound:
        peak, ramp = bound, sqrt(max(3 * time**2 - 6 * extra / bound, 0.0))
        held = time - ramp
    if peak * (held + ramp / 2) > room:
        # It binds: the input reaches zero together with the limit.
        held, ramp = 0.0, 3 * (time - extra / room)
        if ramp * bound >= 2 * room:
            peak = 2 * room / ramp
        else:
            spare = room * time - room * room / (2 * bound) - extra
            peak, ramp = bound, sqrt(max(24 * spare / bound, 0.0))
            held = room / bound - ramp / 2
    jerk = -sign * peak / ramp if ramp > 0 else 0.0
    return [(held, sign * peak, 0.0), (ramp, sign * peak, jerk), (time - held - ramp, 0.0, 0.0)]
