"""The dilemma zone: where a driver who sees yellow can neither stop nor reach the line in time."""

from hier_common.clearance import GREENS, shortest_yellow
from hier_common.roadmap import Junction
from hier_common.settings import Drivers

REACTION = 1.0  # s
HEAVY_BRAKING = 0.9  # of a car's comfortable braking: what a truck or a bus manages
SPARE = 0.25  # s of the yellow that must be left when the driver reaches the line


def yellow_needed(distance: float, speed: float, turn_speed: float, drivers: Drivers) -> float:
    """The yellow that a driver at this place needs, s; 0 if the driver can stop."""
    braking = HEAVY_BRAKING * drivers.deceleration
    braking_distance = speed * speed / (2 * braking)
    if distance >= REACTION * speed + braking_distance or speed <= 0:
        return 0.0
    time = distance / speed + SPARE
    if distance < braking_distance and turn_speed < speed:  # already on the brakes, for a turn
        time += (speed - turn_speed) ** 2 / (2 * braking * speed)
    return time


def yellow_for_road(speed: float, drivers: Drivers) -> float:
    """The shortest yellow that leaves no dilemma zone for traffic going straight at `speed`."""
    return REACTION + speed / (2 * HEAVY_BRAKING * drivers.deceleration) + SPARE


def short_yellow(junction: Junction, drivers: Drivers) -> tuple[float, float] | None:
    """The yellow that falls furthest short of its road's speed limit, and that limit; if any."""
    roads = {
        (shortest_yellow(junction, movement.signal), junction.lanes[movement.lane].speed)
        for movement in junction.movements
        if junction.lanes[movement.lane].motorised
        if {phase.state[movement.signal] in GREENS for phase in junction.phases} == {True, False}
    }
    short = [road for road in sorted(roads) if road[0] < yellow_for_road(road[1], drivers)]
    return min(short, key=lambda road: road[0] - yellow_for_road(road[1], drivers), default=None)
