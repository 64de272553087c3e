"""What a CAV sees at a node on its way: other vehicles, pedestrians, and the room beyond it."""

from math import inf
from operator import itemgetter

from hier_common.messages.fleet import Passage, Pedestrian, RoadUser
from sumo_bridge.perception.lanes_ahead import Way
from sumo_bridge.world.road_users import Vehicle
from sumo_bridge.world.streets import Lane, Link
from sumo_bridge.world.world import SIGHT, STANDING, World

QUEUE_SIGHT = 60.0  # m beyond a node, within which a queue is seen
ALONGSIDE = 12.0  # m between two fronts
SEEN = 4  # vehicles that are told apart on the way to one link


def glance(link: Link, distance: float) -> Passage:
    """The map and the signal alone, for a CAV that is too far back to see more."""
    return Passage(link.path, distance, link.rule, link.junction, link.movement)


def look(world: World, own: Vehicle, way: Way, link: Link, distance: float) -> Passage:
    """Everything at one link of a way."""
    passage = glance(link, distance)
    for foe, rank in link.foes.items():
        crosses = foe.source is not link.source  # in its own lane, others lead or follow
        if crosses and foe.rule != "r" and (rank > 0 or (foe.rule == "G" and link.rule != "G")):
            passage.gives_way_to.append(foe.path)
        if foe.inside:
            for other, line in foe.inside.items():
                passage.others.append(_road_user(world, other, foe, other.odometer - line, rank))
        if crosses and foe.coming:
            for other, place in _heading_for(foe):
                passage.others.append(_road_user(world, other, foe, place, rank))
        elif foe.coming and world.drifting:  # it may ride alongside
            for other, (line, _) in foe.coming.items():
                place = other.odometer - line
                if abs(place + distance) < ALONGSIDE and other is not own:
                    passage.others.append(_road_user(world, other, foe, place, rank))
    if world.people:
        for crossing in link.crossings:
            passage.pedestrians += _pedestrians(world, crossing)
        for area in link.shared_with:
            for person in world.people.get(area.edge, ()):
                seen = Pedestrian(area.id, person.x, person.y, person.speed, True, True)
                passage.pedestrians.append(seen)
    if link.keep_clear and distance >= 0:
        passage.room = _room(way, link)
    return passage


def _road_user(world: World, other: Vehicle, link: Link, place: float, rank: int) -> RoadUser:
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
        offset=other.offset * world.left,
        waited=other.waited,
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
    for lane in link.via:
        for other in lane.vehicles:
            taken += other.length + other.min_gap
    for start, lane in way.roads:
        if (start := start - far_side) >= QUEUE_SIGHT:
            break
        if start < 0:
            continue
        for other, front in _on_and_after(lane, way):
            if (rear := start + front - other.length) > QUEUE_SIGHT:
                return inf
            if other.speed < STANDING:
                return rear - taken
            if front <= lane.length and other is lane.vehicles[-1] and _will_wait(other):
                return start + lane.length - other.length - taken
            taken += other.length + other.min_gap
    return inf


def _on_and_after(lane: Lane, way: Way) -> list[tuple[Vehicle, float]]:
    """Those on a lane, or in the way in the node after it, from the back, with their fronts."""
    found = [(other, other.place) for other in lane.vehicles]
    for link in lane.leaving:
        for other, line in link.inside.items():
            ours = link.target in way.starts and other.lane is not link.target
            if ours or other.odometer - line < other.length:
                found.append((other, lane.length + other.odometer - line))
                found.sort(key=itemgetter(1))
    return found


def _will_wait(other: Vehicle) -> bool:
    """Whether it has red at the end of its lane, or must give way there to somebody."""
    if not other.turnings:
        return False
    link = other.turnings[0].link
    if link.rule in "gm":
        return any(rank > 0 and foe.rule != "r" and foe.coming for foe, rank in link.foes.items())
    return link.rule == "r"
