"""What the roads beyond the stop lines mean for the rows of the search."""

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Exit, Junction
from intersection_controller.estimation.lane_use import LaneUse
from intersection_controller.network.short_blocks import QUEUEING, ShortBlocks
from intersection_controller.search.solver import Row

LIKELY = 0.5  # vehicles; more than that beyond an exit's room, and the lane is taken to be blocked
METERED = 0.2  # the same, for a ring's reserve
CROWDED = 2.0  # more weight, on the vehicles of a short block that is full
BLOCKING = 0.5  # of the weight of those who cannot go, that passes to whoever is in their way
THROUGH = 0.2  # the share of a lane's vehicles for which its green waits for the inner line
PACE = 7.0  # m/s, across a joined signal
INNER_WEIGHT = 1.5  # a vehicle that waits between the nodes of a joined signal is in the way


class Downstream:
    """One junction's. `blocks` and `inner` stay empty for a controller that stands alone."""

    def __init__(self, junction: Junction, use: LaneUse) -> None:
        self._junction, self._use = junction, use
        self.blocks: ShortBlocks | None = None
        self._inner: dict[int, Exit] = {}
        self.blocked: set[int] = set()  # lanes, as of the last `adjust`
        self._metered: list[int] = []  # those of them that must not even trickle
        self._through: dict[int, float] = {}  # by movement: s to an inner line that is green too

    def connect(self, blocks: ShortBlocks, inner: dict[int, Exit]) -> None:
        """Say what the junction's exits lead to."""
        self.blocks, self._inner, movements = blocks, inner, self._junction.movements
        for number, movement in enumerate(movements):
            if road := inner.get(movement.exit):
                onward = (m for lane in road.lanes for m in self._use.movements[lane])
                phases = self._use.of_movement[number].phases
                if any(self._use.of_movement[m].phases & phases for m in onward):
                    self._through[number] = (movement.length + road.length) / PACE

    def adjust(
        self, lanes: list[list[Row]], queues: list[list[int]], zone: ZoneObservation
    ) -> None:
        """Change the rows of the observed vehicles."""
        if self.blocked:
            self.blocked, self._metered = set(), []
        blocks = self.blocks
        if not (zone.full_exits or self._inner or (blocks and (blocks.room or blocks.entries))):
            return
        room = dict(self.blocks.room) if self.blocks else {}
        for number in zone.inside_movement if room else ():
            if (road := self._junction.movements[number].exit) in room:
                room[road] -= 1
        room |= dict.fromkeys(zone.full_exits, 0.0)
        held_by: dict[int, float] = {}  # by exit, the weight of those whom it holds up
        for lane, rows in enumerate(lanes):
            if rows and room:
                going, road = self._going(lane, queues[lane][: len(rows)], zone, room)
                held_by[road] = held_by.get(road, 0.0) + sum(row[1] for row in rows[going:])
                self.blocked.update([lane] * (going < len(rows)))
                del rows[going:]
        if self._inner:
            self._join(lanes, queues, zone, held_by)
        for lane, places in self.blocks.entries.items() if self.blocks else ():
            is_queue = (
                lanes[lane] and zone.speed[queues[lane][0]] < QUEUEING if queues[lane] else False
            )
            if is_queue and (fullness := min(len(queues[lane]) / places, 1.0)) > 0.5:
                lanes[lane] = _weighted(lanes[lane], 1 + CROWDED * (2 * fullness - 1))

    def closing(self, showing: int) -> int | None:
        """A phase to rest in, if the one that shows would let a metered lane run on."""
        serving = 0
        for lane in self._metered:
            serving |= self._use.of_lane[lane].phases
        if not serving >> showing & 1:
            return None
        return next((p for p in range(len(self._junction.phases)) if not serving >> p & 1), None)

    def _going(
        self, lane: int, queue: list[int], zone: ZoneObservation, room: dict[int, float]
    ) -> tuple[int, int]:
        """How many of a queue are likely to find room, and the exit that stops the next."""
        blocks, movements = self.blocks, self._junction.movements
        reserve = blocks.reserve if blocks and lane not in blocks.entries else {}
        own = {movements[m].exit for m in self._use.movements[lane] if m not in self._through}
        left = {road: max(room[road] - reserve.get(road, 0.0), 0.0) for road in own & room.keys()}
        shares = {road: self._use.share_into(lane, [road]) for road in left}
        for place, number in enumerate(queue if left else ()):
            movement = zone.movement[number]
            for road in left:
                left[road] -= shares[road] if movement < 0 else movements[movement].exit == road
                if left[road] < -(METERED if road in reserve else LIKELY):
                    if road in reserve and not place:
                        self._metered.append(lane)
                    return place, road
        return len(queue), -1

    def _join(
        self,
        lanes: list[list[Row]],
        queues: list[list[int]],
        zone: ZoneObservation,
        held_by: dict[int, float],
    ) -> None:
        """A green takes a vehicle through the whole of a joined signal, where it can."""
        for lane, rows in enumerate(lanes):
            through = [m for m in self._use.movements[lane] if m in self._through]
            if not (rows and through):
                continue
            roads = [self._junction.movements[m].exit for m in through]
            is_usual = self._use.share_into(lane, roads) >= THROUGH
            usual = max(map(self._through.__getitem__, through)) * is_usual
            for place, (row, number) in enumerate(zip(rows, queues[lane], strict=False)):
                movement = zone.movement[number]
                if time := usual if movement < 0 else self._through.get(movement, 0.0):
                    rows[place] = (*row[:5], min(row[5], 1.0) - time, *row[6:])
        self._add_inside(lanes, queues, zone)
        for number, road in self._inner.items():
            for lane in (lane for lane in road.lanes if lanes[lane]):
                held = BLOCKING * held_by.get(number, 0.0) / len(lanes[lane])
                lanes[lane] = _weighted(lanes[lane], INNER_WEIGHT + held)

    def _add_inside(
        self, lanes: list[list[Row]], queues: list[list[int]], zone: ZoneObservation
    ) -> None:
        """Those who are crossing one node of a joined signal, on their way to the next."""
        for number, rear, speed in zip(
            zone.inside_movement, zone.inside_distance, zone.inside_speed, strict=True
        ):
            movement = self._junction.movements[number]
            if road := self._inner.get(movement.exit):
                lane = min(road.lanes, key=lambda n: self._junction.lanes[n].id != movement.to_lane)
                rows, (phases, yielding, turns) = lanes[lane], self._use.of_lane[lane]
                arrival = max(movement.length + road.length - rear - 5, 1.0) / max(speed, PACE / 2)
                arrival = max(arrival, rows[-1][0] if rows else 0.0)
                if phases and len(rows) >= len(queues[lane]):
                    rows.append((arrival, 1.0, phases, yielding, 2.0, 0.0, 0.0, turns))


def _weighted(rows: list[Row], factor: float) -> list[Row]:
    return [(row[0], row[1] * factor, *row[2:]) for row in rows]
