"""What a CAV sees at a node on its way: other vehicles, pedestrians, and the room beyond it."""

from math import inf
from operator import itemgetter

from hier_common.messages.fleet import Passage, Pedestrian, RoadUser
from sumo_bridge.perception.lanes_ahead import Way
from sumo_bridge.world.road_users import Vehicle
from sumo_bridge.world.streets import Link
from sumo_bridge.world.world import SIGHT, World

STANDING = 0.1  # m/s
QUEUE_SIGHT = 60.0  # m beyond a node, within which a queue is seen
SEEN = 4  # vehicles that are told apart on the way to one link


def glance(link: Link, distance: float) -> Passage:
    """The map and the signal alone, for a CAV that is too far back to see more."""
    return Passage(link.path, distance, link.rule, link.junction, link.movement)


def look(world: World, way: Way, link: Link, distance: float) -> Passage:
    """Everything at one link of a way."""
    passage = glance(link, distance)
    for foe, rank in link.foes.items():
        crosses = foe.source is not link.source  # in its own lane, others lead or follow
        if crosses and foe.rule != "r" and (rank > 0 or (foe.rule == "G" and link.rule != "G")):
            passage.gives_way_to.append(foe.path)
        if foe.inside:
            for other, line in foe.inside.items():
                passage.others.append(_road_user(other, foe, other.odometer - line, rank))
        if crosses and foe.coming:
            for other, place in _heading_for(foe):
                passage.others.append(_road_user(other, foe, place, rank))
    if world.people:
        for crossing in link.crossings:
            passage.pedestrians += _pedestrians(world, crossing)
    if link.keep_clear and distance >= 0:
        passage.room = _room(way, link)
    return passage


def _road_user(other: Vehicle, link: Link, place: float, rank: int) -> RoadUser:
    return RoadUser(
        vehicle=other.name,
        path=link.path,
        place=place,
        speed=other.speed,
        acceleration=other.acceleration,
        length=other.length,
        width=other.width,
        rule=link.rule,
        rank=rank,
    )


def _heading_for(link: Link) -> list[tuple[Vehicle, float]]:
    """The first who are on their way to a line. At red, only one who has yet to stop for it."""
    found, farthest = [], -SIGHT * link.source.limit
    for other, (line, signals) in link.coming.items():
        place = other.odometer - line
        if place >= farthest and not (signals and any(each.rule == "r" for each in signals)):
            found.append((other, place))
    if len(found) > 1:
        found.sort(key=itemgetter(1), reverse=True)
    if link.rule == "r":
        return found[:1] if found and found[0][0].speed >= STANDING else []
    return found[:SEEN]


def _pedestrians(world: World, crossing: Link) -> list[Pedestrian]:
    (road,), found, may_cross = crossing.via, [], crossing.rule in "GgM"
    for lane in (crossing.source, road, crossing.target):
        for person in world.people.get(lane.edge, ()):
            if lane is road:
                forward = person.walks_along(world.roadmap.lanes[road.id].shape)
            elif person.next_edge == road.edge:
                forward = lane is crossing.source
            else:
                continue
            found.append(Pedestrian(road.id, person.x, person.y, person.speed, forward, may_cross))
    return found


def _room(way: Way, link: Link) -> float:
    far_side, taken = way.starts[link.target], 0.0
    for start, lane in way.roads:
        if start - far_side >= QUEUE_SIGHT:
            break
        for other in lane.vehicles if start >= far_side else ():
            rear = start - far_side + other.place - other.length
            if rear > QUEUE_SIGHT:
                return inf
            if other.speed < STANDING:
                return rear - taken - _taken_inside(way, far_side - link.length, start)
            taken += other.length + other.min_gap
    return inf


def _taken_inside(way: Way, begin: float, end: float) -> float:
    """The room that is needed by those inside the nodes between two places."""
    lanes = (
        lane for lane, start in way.starts.items() if lane.link and begin - 0.01 <= start < end
    )
    return sum(other.length + other.min_gap for lane in lanes for other in lane.vehicles)
