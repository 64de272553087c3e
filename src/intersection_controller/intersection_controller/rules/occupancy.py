"""Whether the vehicles and pedestrians of the ending green are out of the next one's way."""

from collections.abc import Iterable
from math import inf

from hier_common.clearance import Clearance
from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction, Movement
from hier_common.sequencer import Sequencer
from intersection_controller.estimation.travel import travel_time

WALKING_SPEED = 1.2  # m/s
ACCELERATION = 1.5  # m/s², of one who is clearing the junction
START = 2.6  # m/s², of one who is entering it
ENTRY = 1.5  # s from the stop line to the first point of conflict, and from the last to the exit
SPEEDING_UP = 3.0  # m/s more at the most, since it may be a bicycle
STANDING = 0.5  # m/s
BLOCKED_AFTER = 3.0  # s of red after which one who still stands has no way out: a hold is no help
CAR_LENGTH = 5.0  # m


def pedestrian_needs(
    junction: Junction, zone: ZoneObservation, clearance: Clearance, starting: frozenset[int]
) -> float:
    """The time until the last pedestrian is off the crossings that these signals drive over."""
    needs = 0.0
    for number, left in zip(zone.occupied_crossings, zone.crossing_left, strict=True):
        crossing = junction.crossings[number]
        foes = (junction.movements[foe].signal for foe in crossing.foes)
        if clearance.red_state[crossing.signal] == "r" and not starting.isdisjoint(foes):
            needs = max(needs, left / WALKING_SPEED)
    return needs


def blocks_next_green(
    junction: Junction, zone: ZoneObservation, signal: Sequencer, starting: frozenset[int]
) -> bool:
    """Whether these signals, if let go now, would send somebody at a vehicle or a pedestrian."""
    clearance = signal.clearance
    lead = min(junction.red_yellows[each] for each in starting) if junction.red_yellows else 0.0
    if pedestrian_needs(junction, zone, clearance, starting) > ENTRY + lead:
        return True
    over_a_walk = _over_a_starting_walk(junction, zone, starting)
    for number, rear, speed in zip(
        zone.inside_movement, zone.inside_distance, zone.inside_speed, strict=True
    ):
        movement = junction.movements[number]
        has_no_way_out = speed < STANDING and zone.stamp > signal.red_start + BLOCKED_AFTER
        if clearance.red_state[movement.signal] != "r" or has_no_way_out:
            continue
        if movement.meets:
            if _meets_somebody(junction, zone, starting, lead, number, rear, speed):
                return True
            continue
        if number in over_a_walk:
            return True
        foes = (junction.movements[foe] for foe in movement.foes)
        first = _first_arrival(junction, zone, (f for f in foes if f.signal in starting))
        if _time_to_leave(movement, rear, speed) > max(first, lead) + ENTRY:
            return True
    return False


def _meets_somebody(
    junction: Junction,
    zone: ZoneObservation,
    starting: frozenset[int],
    lead: float,
    number: int,
    rear: float,
    speed: float,
) -> bool:
    """On a large junction: whether one vehicle is still where the first of a new green gets to."""
    movement = junction.movements[number]
    for crossing in map(junction.crossings.__getitem__, zone.called_crossings):
        if crossing.signal in starting and number in crossing.foes:
            _, last = crossing.meets[crossing.foes.index(number)]
            if rear + speed * lead < last:
                return True
    for other, (_, last) in zip(movement.foes, movement.meets, strict=True):
        foe = junction.movements[other]
        if foe.signal in starting and rear < last:
            first, _ = foe.meets[foe.foes.index(number)]
            comes = max(_first_arrival(junction, zone, [foe], first), lead + first / foe.speed)
            if travel_time(last - rear, speed, speed + SPEEDING_UP, ACCELERATION) > comes:
                return True
    return False


def will_be_clear(junction: Junction, zone: ZoneObservation, signal: Sequencer) -> bool:
    """Whether it is safe to say, during a clearance, that its end will need no hold.

    That takes everybody who is inside, or may yet enter, to be moving with the right of way.
    """
    if zone.occupied_crossings or zone.full_exits:
        return False
    ending, now = signal.clearance.ending, zone.stamp
    passing = [
        (junction.movements[number], rear, speed)
        for number, rear, speed in zip(
            zone.inside_movement, zone.inside_distance, zone.inside_speed, strict=True
        )
    ]
    for number, lane in enumerate(zone.lane):
        distance, speed = zone.distance[number], zone.speed[number]
        if distance < speed * (signal.red_start - now):
            rear = -distance - (zone.length[number] if zone.length else CAR_LENGTH)
            targets = junction.lanes[lane].targets
            passing += [(m, rear, speed) for m in junction.movements if m.lane in targets]
    over_a_walk = [
        junction.movements[m]
        for m in _over_a_starting_walk(junction, zone, signal.clearance.starting)
    ]
    clearance = signal.clearance
    first_start = signal.green_start - clearance.length + min(clearance.starts.values(), default=0)
    return all(
        junction.phases[signal.before].state[movement.signal] == "G"
        and speed > STANDING
        and now + _time_to_leave(movement, rear, speed)
        < first_start + (0.0 if movement in over_a_walk else 2 * ENTRY)
        for movement, rear, speed in passing
        if movement.signal in ending
    )


def _over_a_starting_walk(
    junction: Junction, zone: ZoneObservation, starting: frozenset[int]
) -> set[int]:
    """The movements that drive over a crossing where somebody will step off at once."""
    called = (junction.crossings[number] for number in zone.called_crossings)
    return {foe for each in called if each.signal in starting for foe in each.foes}


def _time_to_leave(movement: Movement, rear: float, speed: float) -> float:
    return travel_time(movement.length - rear, speed, movement.speed, ACCELERATION)


def _first_arrival(
    junction: Junction, zone: ZoneObservation, foes: Iterable[Movement], beyond: float = 0.0
) -> float:
    """How soon a vehicle could be so far beyond the stop line of one of these movements."""
    lanes = {foe.lane for foe in foes}
    return min(
        (
            travel_time(distance + beyond, speed, junction.lanes[lane].speed, START)
            for lane, distance, speed in zip(zone.lane, zone.distance, zone.speed, strict=True)
            if not lanes.isdisjoint(junction.lanes[lane].targets)
        ),
        default=inf,
    )
