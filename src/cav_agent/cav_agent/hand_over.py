"""When a CAV takes over from its driver, and when it gives the vehicle back."""

from math import inf

from cav_agent.barriers import Barriers
from hier_common.messages.fleet import LONGEST_EXIT, CavObservation

REACTION = 1.5  # s that a driver is given before having to brake
LAST_CALL = 20.0  # m before the driver would have to brake for the line
WAITING_ROOM = 5.0  # m


def driver_needs(seen: CavObservation, barriers: Barriers) -> float:
    """The free road that a driver must be handed."""
    return WAITING_ROOM + seen.speed * (REACTION + seen.speed / (2 * barriers.comfort))


def stop_is_near(seen: CavObservation, barriers: Barriers) -> bool:
    """Whether a stop on its schedule comes next. The driver makes those, but not from a node."""
    if seen.next_stop == inf or seen.driverless:
        return False
    return seen.next_stop < LAST_CALL + 2 * driver_needs(seen, barriers)


def may_hand_back(seen: CavObservation, barriers: Barriers, held: bool) -> bool:
    """Past its last signal, outside every node, and with nothing ahead to react to at once."""
    if 0 <= seen.stop_distance < inf or seen.driverless or held:
        return False
    needs = driver_needs(seen, barriers)
    for passage in seen.way:
        plain = passage.rule == "M" and passage.distance >= 0
        if passage.distance < needs and not plain:
            return False
    return seen.driver_ready or not -LONGEST_EXIT < seen.stop_distance < inf


def better_moment_may_come(seen: CavObservation, barriers: Barriers) -> bool:
    """Whether to leave a driver who follows too closely to open the gap first."""
    lines = (passage.distance for passage in seen.way if passage.rule != "M")
    far = min(seen.stop_distance, *lines, inf) > LAST_CALL + driver_needs(seen, barriers)
    return far and barriers.margin(seen) < 0 and not seen.driverless
