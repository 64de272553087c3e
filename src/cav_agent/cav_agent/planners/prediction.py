"""When the vehicle in front will cross, found by running the Intelligent Driver Model ahead."""

from math import inf, sqrt

from cav_agent.approach import Ahead
from hier_common.settings import Drivers

STEP = 0.5  # s
HORIZON = 400  # steps
GONE = -25.0  # m; past this, a vehicle no longer holds up its follower
CREEP = 0.05  # m/s


def last_crossing(
    ahead: list[Ahead],
    greens: list[tuple[float, float]],
    now: float,
    limit: float,
    drivers: Drivers,
) -> float:
    """The time at which the last of `ahead` crosses; inf if no known green lets it through.

    A CAV keeps its announced time, so only the human drivers behind the last CAV are simulated.
    """
    first = max((i for i, each in enumerate(ahead) if each.planned_crossing >= 0), default=0)
    booked = ahead[first].planned_crossing
    if booked >= 0 and first == len(ahead) - 1:
        return booked
    distances = [each.distance for each in ahead[first:]]
    speeds = [each.speed for each in ahead[first:]]
    power, braking, headway = drivers.acceleration, drivers.deceleration, drivers.headway
    length, min_gap, closing = drivers.length, drivers.min_gap, 1 / (2 * sqrt(power * braking))
    front, windows = 0, [green for green in greens if green[1] > now]
    for _ in range(HORIZON):
        if windows and now >= windows[0][1]:
            del windows[0]
        closed = not windows or now < windows[0][0]
        leader, leader_speed, moving = -inf, 0.0, False
        for index in range(front, len(distances)):
            distance, speed = distances[index], speeds[index]
            gap, other = distance - leader - length, leader_speed
            if speed < CREEP and gap <= min_gap:
                leader, leader_speed = distance, 0.0
                continue
            if index == 0 and booked > now:
                after = speeds[0] = speed = min(distance / (booked - now), limit)
            else:
                if closed and speed * speed < 2 * braking * distance and distance + min_gap < gap:
                    gap, other = distance + min_gap - 1.0, 0.0
                wanted = min_gap + speed * (headway + (speed - other) * closing)
                crowding = wanted / gap if gap > 0.1 else wanted * 10
                free = speed * speed / (limit * limit)
                after = speed + STEP * power * (1 - free * free - crowding * crowding)
                speeds[index] = after = after if after > 0 else 0.0
            distances[index] = distance - (speed + after) * STEP / 2
            leader, leader_speed, moving = distance, speed, moving or after > CREEP
        if distances[-1] <= 0:
            return now + STEP * leader / max(leader - distances[-1], 1e-9)
        if distances[front] < GONE:
            front += 1
        now += STEP
        if closed and not moving and booked <= now:
            if not windows:
                break
            now = max(now, windows[0][0])
    return inf
