"""Pre-emption: green for an emergency vehicle, from when it is seen until it has crossed."""

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction

_RIGHT_OF_WAY = {"G": 3, "g": 2, "s": 1}


def preempting_phase(junction: Junction, zone: ZoneObservation, showing: int) -> int | None:
    """The phase that best frees the road of the nearest emergency vehicle, if there is one."""
    if not zone.emergency:
        return None
    nearest = min(zone.emergency, key=zone.distance.__getitem__)
    lanes = junction.lanes[zone.lane[nearest]].targets
    movements = [movement for movement in junction.movements if movement.lane in lanes]
    if zone.movement[nearest] >= 0:
        movements = [junction.movements[zone.movement[nearest]]]

    def freedom(phase: int) -> tuple[int, bool]:
        state = junction.phases[phase].state
        return sum(_RIGHT_OF_WAY.get(state[m.signal], 0) for m in movements), phase == showing

    return max(range(len(junction.phases)), key=freedom)
