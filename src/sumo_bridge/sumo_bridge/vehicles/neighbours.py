"""What a CAV sees along its road: its leader, and those in the lanes beside it."""

from collections.abc import Iterator
from functools import cache
from math import inf
from typing import NamedTuple

from hier_common.messages.fleet import Neighbour
from sumo_bridge.simulation import Simulation
from sumo_bridge.vehicles.lanes_ahead import Way, lane_index
from sumo_bridge.vehicles.links import Links
from sumo_bridge.vehicles.occupancy import Occupancy

LEFT, RIGHT = 1, -1
# Bits of SUMO's lane change state.
WANTS = {LEFT: 1 << 1, RIGHT: 1 << 2}
URGENT = 1 << 8

MERGE_SIGHT = 40.0  # m before a node
ABREAST = 20.0  # m, by which the ways of two vehicles to a merge may differ
ROLLING = 2.0  # m/s


class Leader(NamedTuple):
    """The nearest vehicle in the way, and the gap from bumper to bumper."""

    gap: float
    vehicle: str


NO_LEADER = Leader(inf, "")


class Neighbours:
    """Looks ahead and to the sides, for any CAV."""

    def __init__(self, sim: Simulation, links: Links, occupancy: Occupancy) -> None:
        self._links, self._occupancy, self._lanes = links, occupancy, sim.roadmap.lanes
        self._get, self._position = sim.sumo.vehicle, sim.readings.position
        self._speed = sim.readings.speed
        option = sim.sumo.simulation.getOption
        # Whether vehicles take time to change lane, and so can be in two at once.
        self._drifting = max(float(option("lateral-resolution")), 0.0) > 0 or (
            float(option("lanechange.duration")) > 0
        )
        self._beside = cache(self._lanes_beside)
        self._change_state = sim.readings.once_a_step(self._get.getLaneChangeState)
        self._must_change = sim.readings.once_a_step(self._indicating)

    def leader(self, vehicle: str, way: Way, lane: str, place: float, sight: float) -> Leader:
        """The first vehicle on the way. SUMO's own search also returns those that cross it."""
        nearest = self._first_in_lane(vehicle, way, lane, place, sight)
        for line, link in way.links:
            if line - place > min(sight, nearest.gap):
                break
            for other, front in self._occupancy.changed_lane(link) if link.unreached else ():
                gap = line + front - self._occupancy.body(other).length - place
                nearest = min(nearest, Leader(gap, other))
        return nearest

    def _first_in_lane(
        self, vehicle: str, way: Way, lane: str, place: float, sight: float
    ) -> Leader:
        occupancy, nearest = self._occupancy, NO_LEADER
        for name, start in way.starts.items():
            if start - place > sight:
                break
            others = occupancy.on(name)
            if name == lane:
                others = others[others.index(vehicle) + 1 :] if vehicle in others else ()
            elif start <= place:
                continue
            if self._drifting:
                others = tuple(self._in_line(vehicle, lane, name, others, place - start))
            for other in others:
                rear = start + self._position(other) - occupancy.body(other).length
                if name != lane and rear < start and self._joins(other, name, way):
                    continue
                if rear - place < nearest.gap:
                    nearest = Leader(rear - place, other)
                if not self._drifting:
                    break
            if nearest.vehicle:
                return nearest
            for link in self._links.leaving(name):  # the tail of one that turns off
                if link.target not in way.starts and (inside := occupancy.inside(link)):
                    other, front = inside[0]
                    if (tail := front - occupancy.body(other).length) < 0:
                        gap = start + self._lanes[name].length + tail - place
                        nearest = min(nearest, Leader(gap, other))
            if nearest.vehicle:
                return nearest
        return NO_LEADER

    def wish(self, vehicle: str, lane: str) -> int:
        """The side to which SUMO's steering would change lane."""
        for side in self._beside(lane):
            if self._change_state(vehicle, side)[0] & WANTS[side]:
                return side
        return 0

    def beside(self, lane: str, position: float, wish: int, sight: float) -> list[Neighbour]:
        """The leader in the lane wished for, and on each side the first who must come over."""
        found = []
        for side, name in self._beside(lane).items():
            if not self._occupancy.on(name):
                continue
            lists = [(self._must_change(name, -side), True)]
            if side == wish:
                lists.append((list(self._occupancy.on(name)), False))
            for others, merging in lists:
                for other in others:
                    ahead = self._position(other) - position
                    if ahead > 0 or (ahead == 0 and side == LEFT):
                        gap = ahead - self._occupancy.body(other).length
                        if gap < sight:
                            found.append(Neighbour(gap, self._speed(other), merging))
                        break
        return found

    def follower(self, vehicle: str, lane: str, side: int) -> tuple[float, float]:
        """The gap to the next vehicle behind in the lane to one side, and its speed."""
        get = self._get
        behind = (get.getLeftFollowers if side == LEFT else get.getRightFollowers)(vehicle)
        found = list(self._joining(vehicle, self._beside(lane)[side]))
        if behind:
            other, gap = min(behind, key=lambda found: found[1])
            found.append((gap + self._occupancy.body(other).min_gap, self._speed(other)))
        return min(found, default=(inf, 0.0))

    def _joining(self, vehicle: str, lane: str) -> Iterator[tuple[float, float]]:
        """The same, of those who are about to merge into that lane abreast of the vehicle."""
        occupancy = self._occupancy
        to_line = self._lanes[lane].length - self._position(vehicle)
        for link in self._links.leaving(lane) if to_line < MERGE_SIGHT else ():
            for foe in link.foes:
                if foe.target != link.target or self._links.rule(foe) == "r":
                    continue
                for other, front in occupancy.inside(foe) + occupancy.heading_for(foe):
                    behind = (foe.length - front) - (link.length + to_line)
                    if abs(behind) < ABREAST and self._speed(other) > ROLLING:
                        yield max(behind - occupancy.body(vehicle).length, 0.0), self._speed(other)

    def _indicating(self, lane: str, side: int) -> list[str]:
        state, bits = self._change_state, WANTS[side] | URGENT
        return [v for v in self._occupancy.on(lane) if state(v, side)[0] & bits == bits]

    def _lanes_beside(self, lane: str) -> dict[int, str]:
        edge, index = self._lanes[lane].edge, lane_index(lane)
        names = {side: f"{edge}_{index + side}" for side in (LEFT, RIGHT)}
        return {side: name for side, name in names.items() if name in self._lanes}

    def _joins(self, other: str, lane: str, way: Way) -> bool:
        """Whether a vehicle's tail lies on a link that merges with the way, and not on the way."""
        return any(
            vehicle == other
            and link.source not in way.starts
            and link.via[:1] != ()
            and link.via[-1] not in way.starts
            for link, (vehicle, _) in self._occupancy.tails(lane)
        )

    def _in_line(
        self, vehicle: str, own_lane: str, lane: str, ahead: tuple[str, ...], position: float
    ) -> Iterator[str]:
        """Of those ahead in a lane and beside it, the ones that the vehicle could run into."""
        get, occupancy = self._get, self._occupancy
        offset, half = get.getLateralLanePosition(vehicle), occupancy.body(vehicle).width / 2
        width = self._lanes[lane].width
        # It counts as being in its whole lane as well as wherever it hangs over.
        low, high = min(offset - half, -width / 2), max(offset + half, width / 2)
        front = position + (0.0 if lane == own_lane else -inf)
        for other in ahead:
            apart = abs(get.getLateralLanePosition(other) - offset)
            body = occupancy.body(other)
            alongside = self._position(other) - body.length < front
            if not alongside or apart < half + body.width / 2:
                yield other
        for side, name in self._beside(lane).items():
            shift = side * (width + self._lanes[name].width) / 2
            for other in occupancy.on(name):
                centre, body = shift + get.getLateralLanePosition(other), occupancy.body(other)
                rear = self._position(other) - body.length
                if (
                    rear >= front
                    and low < centre + body.width / 2
                    and centre - body.width / 2 < high
                ):
                    yield other
