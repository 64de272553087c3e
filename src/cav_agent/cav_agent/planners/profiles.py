"""The speed profiles that `glide` chooses from. Each is a list of arcs of constant acceleration."""

from math import sqrt

from cav_agent.planners.energy import Arc

COAST = 0.3  # m/s², about what a car loses when it rolls with its fuel cut off
EASING = 2.0  # m/s², gentle braking
LAUNCH = 2.2  # m/s²
RUN_UP = 3.0  # s; a green's start is certain only once the clearance has begun
CREEP = 2.0  # m/s; rather than go slower than this, a standing vehicle waits
MOVE_UP = 5.0  # m/s, at which a standing vehicle closes up
HALVINGS = 9


def unhindered(
    distance: float, speed: float, limit: float, turn: float, power: float, roll: float
) -> list[Arc]:
    """Speed up, cruise, coast for `roll` seconds, and brake to the speed of the turn."""
    knee = max(limit - COAST * roll, turn)
    climb = speed * speed / power + 2 * distance
    # The squared speeds at which speeding up meets the line, the braking curve, the coasting one.
    peak = min(
        limit * limit,
        climb * power,
        (climb + turn * turn / EASING) / (1 / power + 1 / EASING),
        max(
            knee * knee,
            (climb + knee * knee / COAST - (knee * knee - turn * turn) / EASING)
            / (1 / power + 1 / COAST),
        ),
    )
    peak = max(sqrt(peak), speed)
    left = distance - (peak * peak - speed * speed) / (2 * power)
    arcs = [((peak - speed) / power, power, 0.0)]
    if peak <= turn:
        return [*arcs, (left / max(peak, 0.1), 0.0, 0.0)]
    spare = left - (peak * peak - turn * turn) / (2 * EASING)
    if spare <= 0:
        time = 2 * left / (peak + turn)
        return [*arcs, (time, (turn - peak) / time, 0.0)] if time > 0 else arcs
    per_square = (1 / COAST - 1 / EASING) / 2
    knee = min(peak, sqrt(max(knee * knee, peak * peak - spare / per_square)))
    cruise = spare - (peak * peak - knee * knee) * per_square
    return [
        *arcs,
        (cruise / peak, 0.0, 0.0),
        ((peak - knee) / COAST, -COAST, 0.0),
        ((knee - turn) / EASING, -EASING, 0.0),
    ]


def delayed(
    room: float, speed: float, time: float, limit: float, turn: float, queued: bool
) -> list[Arc] | None:
    """Use up `time` on the way to a point `room` ahead; None if there is no time to use up.

    The first in its lane reaches the point at `time`, after a run-up. One behind a queue aims to
    join, at equal speed, a vehicle that starts from rest there and then.
    """

    def shape(low: float) -> tuple[float, float, float, float]:
        """By how far it overshoots if it changes to `low`; the times to then, to change, after."""
        if queued:
            span, run, rest = time + low / LAUNCH, 0.0, -low * low / (2 * LAUNCH)
        else:
            push = LAUNCH if low < turn else -EASING
            run = min((turn - low) / push, RUN_UP, time if low >= speed else time / 2)
            span, rest = time - run, run * (low + push * run / 2)
        if low > speed:  # speeding up is done at once, and slowing as late as coasting allows
            change = min((low - speed) / LAUNCH, span)
            return low * span - (low - speed) * change / 2 + rest - room, span, change, run
        change = min((speed - low) / COAST, span)
        return speed * span - (speed - low) * change / 2 + rest - room, span, change, run

    if shape(0.0)[0] > 0 or (speed < CREEP and shape(CREEP)[0] > 0):
        return _stop_and_go(room, speed, time, turn, queued)
    low, high = 0.0, speed
    if shape(speed)[0] <= 0:
        low, high = speed, min(limit, speed + LAUNCH * time)
        if high <= low or shape(high)[0] <= 0:
            return None
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if shape(middle)[0] <= 0 else (low, middle)
    _, span, change, run = shape(low)
    if low - speed > LAUNCH * span:
        return None
    steady, changing = (span - change, 0.0, 0.0), (change, (low - speed) / max(change, 1e-9), 0.0)
    last = (run, LAUNCH if low < turn else -EASING, 0.0)
    return [changing, steady, last] if low > speed else [steady, changing, last]


def _stop_and_go(room: float, speed: float, time: float, turn: float, queued: bool) -> list[Arc]:
    """Halt where a run-up is left, wait there, and take it.

    It never waits farther back, where a junction might not count it as waiting.
    """
    run = 0.0 if queued else min(RUN_UP, turn / LAUNCH)
    shortest = min(room, speed * speed / (2 * EASING))
    way = max(room - LAUNCH * run * run / 2, shortest)
    peak, rate, arcs = speed, COAST, []
    if speed < CREEP:
        peak = min(sqrt((2 * way + speed * speed / LAUNCH) / (1 / LAUNCH + 1 / EASING)), MOVE_UP)
        rate = EASING
        if peak < CREEP or (peak - speed) / LAUNCH + way / peak + peak / EASING / 2 + run > time:
            peak, way = speed, shortest  # not worth moving up
    if peak > 0:
        left = way - (peak * peak - speed * speed) / (2 * LAUNCH)
        stop = max(min(peak / rate, 2 * left / peak), 1e-3)
        arcs = [
            ((peak - speed) / LAUNCH, LAUNCH, 0.0),
            (max(left / peak - stop / 2, 0.0), 0.0, 0.0),
            (stop, -peak / stop, 0.0),
        ]
    if not queued:
        run = sqrt(2 * (room - way) / LAUNCH)
    wait = time - run - sum(arc[0] for arc in arcs)
    if wait < 0 and not queued and speed * time < 2 * room:  # no time to stop: change speed evenly
        return [(time, 2 * (room - speed * time) / (time * time), 0.0)]
    return [*arcs, (wait, 0.0, 0.0), (run, LAUNCH, 0.0)]
