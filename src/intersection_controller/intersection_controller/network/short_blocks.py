"""Room on the short roads between signals: how full its own are, and what its exits can take."""

from hier_common.messages.signals import Outflow, ZoneObservation
from hier_common.roadmap import SHORT_BLOCK, Exit, Junction, RoadMap

SPACING = 7.0  # m of road for each vehicle of a queue
QUEUEING = 3.0  # m/s
WORTH_TELLING = 0.3  # of a lane's places
RING_SHARE = 0.5  # of a ring's places, that traffic from outside may fill
LONGEST_RING = 6  # blocks
FRESH = 6.0  # s for which a report holds


def _is_block(road: Exit, index: int) -> bool:
    return road.junction not in (-1, index) and road.length <= SHORT_BLOCK and bool(road.lanes)


class ShortBlocks:
    """`room` holds the free places of each exit that has a queue on it.

    A ring of blocks locks for good once it is full. So it keeps a `reserve` of places that only
    vehicles from its own short blocks may take.
    """

    def __init__(self, index: int, roadmap: RoadMap) -> None:
        self._junction = junction = roadmap.junctions[index]
        self._places = {  # by exit
            number: len(road.lanes) * max(road.length // SPACING, 1.0)
            for number, road in enumerate(junction.exits)
            if _is_block(road, index)
        }
        self.entries = {  # the places of each stop-line lane that ends a short block
            lane: max(road.length // SPACING, 1.0)
            for source in roadmap.upstream[index]
            for road in roadmap.junctions[source].exits
            if road.junction == index and _is_block(road, source)
            for lane in road.lanes
        }
        self.reserve = {
            number: places * (1 - RING_SHARE)
            for number, places in self._places.items()
            if _leads_round(roadmap, [index, junction.exits[number].junction])
        }
        self.room: dict[int, float] = {}
        self._heard_at: dict[int, float] = {}  # by exit

    def tell(self, zone: ZoneObservation, outflow: Outflow) -> None:
        """Add the queues on its own short approaches. Traffic that flows takes up no room."""
        lanes, queued = self._junction.lanes, dict[int, float]()
        held = {zone.lane[number] for number, speed in enumerate(zone.speed) if speed < QUEUEING}
        held = {target for lane in held for target in lanes[lane].targets} & self.entries.keys()
        for lane in zone.lane if held else ():
            for target in held.intersection(lanes[lane].targets):
                queued[target] = queued.get(target, 0.0) + 1 / len(lanes[lane].targets)
        for lane, vehicles in sorted(queued.items()):
            if vehicles >= WORTH_TELLING * self.entries[lane]:
                outflow.queued_lane.append(lane)
                outflow.queued.append(vehicles)

    def hear(self, outflow: Outflow) -> None:
        """Take in a neighbour's queues."""
        queued = dict(zip(outflow.queued_lane, outflow.queued, strict=False))
        for number, places in self._places.items():
            road = self._junction.exits[number]
            if road.junction == outflow.junction:
                self.room.pop(number, None)
                if vehicles := sum(queued.get(lane, 0.0) for lane in road.lanes):
                    self.room[number], self._heard_at[number] = places - vehicles, outflow.stamp

    def forget_old(self, now: float) -> None:
        """A neighbour that has gone silent must not keep its road closed."""
        for number in [n for n in self.room if now > self._heard_at[n] + FRESH]:
            del self.room[number]


def _leads_round(roadmap: RoadMap, path: list[int]) -> bool:
    """Whether short blocks lead on from this path back to its start, with no U-turn."""
    here = path[-1]
    onward = {road.junction for road in roadmap.junctions[here].exits if _is_block(road, here)}
    if path[0] in onward and len(path) > 2:
        return True
    further = onward.difference(path) if len(path) < LONGEST_RING else ()
    return any(_leads_round(roadmap, [*path, junction]) for junction in further)


def inner_links(junction: Junction, index: int) -> dict[int, Exit]:
    """The exits that lead straight to another stop line of the same signal."""
    exits = enumerate(junction.exits)
    return {n: road for n, road in exits if road.junction == index and road.length <= SHORT_BLOCK}
