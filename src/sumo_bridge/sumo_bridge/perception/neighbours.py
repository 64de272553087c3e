"""What a CAV sees along its road: its leader, and those in the lanes beside it."""

from collections.abc import Iterator
from math import inf
from operator import itemgetter
from typing import NamedTuple

from hier_common.messages.fleet import Neighbour
from sumo_bridge.perception.lanes_ahead import Way
from sumo_bridge.world.road_users import Vehicle
from sumo_bridge.world.streets import LEFT, Lane
from sumo_bridge.world.world import World

MERGE_SIGHT = 40.0  # m before a node
ABREAST = 20.0  # m, by which the ways of two vehicles to a merge may differ
SOON = 1.5  # s
ROLLING = 2.0  # m/s


class Leader(NamedTuple):
    """The nearest vehicle in the way, and the gap from bumper to bumper."""

    gap: float
    vehicle: Vehicle | None


NO_LEADER = Leader(inf, None)


def leader(world: World, own: Vehicle, lane: Lane, way: Way, sight: float) -> Leader:
    """The first vehicle that has any of its body on the way, or a person who walks there."""
    vehicle = _vehicle_ahead(world, own, lane, way, sight)
    if not world.in_the_road:
        return vehicle
    return min([vehicle, *_people_ahead(world, own, way)], key=_gap_soon)


def _people_ahead(world: World, own: Vehicle, way: Way) -> Iterator[Leader]:
    for start, road in way.roads:
        for person in world.in_the_road.get(road, ()):
            gap = start + person.place - person.length - own.place
            if gap > 0 and abs(person.offset - own.offset) < (person.width + own.width) / 2:
                yield Leader(gap, person)


def _vehicle_ahead(world: World, own: Vehicle, lane: Lane, way: Way, sight: float) -> Leader:
    if not world.drifting and lane.vehicles[-1] is not own:
        other = lane.vehicles[lane.vehicles.index(own) + 1]
        return Leader(other.place - other.length - own.place, other)
    ahead = _on_the_way(own, lane, way, sight, world.drifting)
    if not world.drifting:
        return min(ahead, key=_gap, default=NO_LEADER)
    ahead = [each for each in ahead if not _is_alongside(own, each)]
    return min((*ahead, *_hanging_over(own, way, sight)), key=_gap_soon, default=NO_LEADER)


def nearer_in_old_lane(shadow: Vehicle, own: Leader) -> Leader:
    """A robot that changes lane has a leader in both."""
    ahead = (
        [other for other in shadow.lane.vehicles if other.place > shadow.place]
        if shadow.lane
        else []
    )
    gap = ahead[0].place - ahead[0].length - shadow.place if ahead else inf
    return Leader(gap, ahead[0]) if gap < own.gap else own


def _gap(leader: Leader) -> float:
    return leader.gap


def _gap_soon(leader: Leader) -> float:
    """Where vehicles can overtake within a lane, the nearest need not be the one that binds."""
    return leader.gap + (SOON * leader.vehicle.speed if leader.vehicle else 0.0)


def _is_alongside(own: Vehicle, leader: Leader) -> bool:
    gap, other = leader
    assert other
    return gap < 0 and abs(other.offset - own.offset) >= (other.width + own.width) / 2


def _on_the_way(own: Vehicle, lane: Lane, way: Way, sight: float, all_: bool) -> list[Leader]:
    """Those ahead in sight; or only on the first road that has any, and in the node after it."""
    found, place = [], own.place
    if link := lane.link:
        for other, line in link.inside.items():
            if (front := other.odometer - line - lane.past_line) > place and other is not own:
                found.append((other, front))
    for start, road in way.roads:
        if (found and not all_) or start - place > sight:
            break
        for other in road.vehicles:
            if road is lane:
                if other.place > place:
                    found.append((other, other.place))
            elif other.place >= other.length or not _joins(other, road):
                found.append((other, start + other.place))
        for link in road.leaving:
            if link.inside:
                ours = link.target in way.starts
                for other, line in link.inside.items():
                    if (ours or other.odometer - line < other.length) and other is not own:
                        found.append((other, start + road.length + other.odometer - line))
    return [Leader(front - other.length - place, other) for other, front in found]


def _joins(other: Vehicle, lane: Lane) -> bool:
    """Whether its tail lies on a link into a lane. If that is the CAV's, it is found there."""
    return any(link.target is lane and link.via for link in other.inside)


def _hanging_over(own: Vehicle, way: Way, sight: float) -> Iterator[Leader]:
    """Those ahead in the next lanes who reach into the CAV's, or over whose lane it hangs."""
    for lane, start in way.starts.items():
        if start - own.place > sight:
            return
        low = min(own.offset - own.width / 2, -lane.width / 2)
        high = max(own.offset + own.width / 2, lane.width / 2)
        for side, next_lane in lane.beside.items():
            shift = side * (lane.width + next_lane.width) / 2
            for other, front in _with_tails(next_lane):
                gap, centre = start + front - other.length - own.place, shift + other.offset
                if gap >= 0 and low < centre + other.width / 2 and centre - other.width / 2 < high:
                    yield Leader(gap, other)


def _with_tails(lane: Lane) -> list[tuple[Vehicle, float]]:
    """Those who have any of their body on a lane, with their fronts."""
    tails = [(other, front) for other, front in _beyond(lane) if front - other.length < lane.length]
    return [(other, other.place) for other in lane.vehicles] + tails


def beside(world: World, own: Vehicle, lane: Lane, wish: int, sight: float) -> list[Neighbour]:
    """On each side the first who must come over, and the leader in the lane wished for."""
    found = []
    for side, next_lane in lane.beside.items():
        first = merger = None
        for other in next_lane.vehicles:
            if other.place > own.place or (other.place == own.place and side == LEFT):
                first = first or other
                if other.urgent and other.steering == -side and world.indicators:
                    merger = other
                    break
        if merger and (gap := merger.place - merger.length - own.place) < sight:
            found.append(Neighbour(gap, merger.speed, merging=True))
        if side == wish:
            ahead = [(first, first.place)] if first else _beyond(next_lane)
            for other, front in sorted(ahead, key=itemgetter(1))[:1]:
                if (gap := front - other.length - own.place) < sight:
                    found.append(Neighbour(gap, other.speed, merging=False))
    return found


def _beyond(lane: Lane) -> list[tuple[Vehicle, float]]:
    """Those who have gone on into the node after a lane, with their fronts."""
    inside = (each for link in lane.leaving for each in link.inside.items())
    return [(other, lane.length + other.odometer - line) for other, line in inside]


def follower(own: Vehicle, next_lane: Lane) -> tuple[float, float]:
    """The gap to the next vehicle behind in a lane beside the CAV's, and its speed."""
    rear = own.place - own.length
    found = [(rear - v.place, v.speed) for v in next_lane.vehicles if v.place <= own.place]
    for link in next_lane.entering if not found else ():
        lines = link.inside | {v: at.line for v, at in link.coming.items() if link.rule != "r"}
        for other, line in lines.items():
            if (short := line + link.length - other.odometer) > 0:
                found.append((rear + short, other.speed))
    return min((*found, *_joining(own, next_lane)), default=(inf, 0.0))


def _joining(own: Vehicle, lane: Lane) -> Iterator[tuple[float, float]]:
    """The same, of those who are about to merge into that lane abreast of the CAV."""
    to_line = lane.length - own.place
    for link in lane.leaving if to_line < MERGE_SIGHT else ():
        for foe in link.target.entering:
            if foe is link or foe.rule == "r":
                continue
            for other, line in (foe.inside | {v: at.line for v, at in foe.coming.items()}).items():
                behind = (line + foe.length - other.odometer) - (link.length + to_line)
                if abs(behind) < ABREAST and other.speed > ROLLING and other is not own:
                    yield max(behind - own.length, 0.0), other.speed
