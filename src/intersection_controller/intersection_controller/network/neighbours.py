"""What junctions tell each other: the vehicles released, or about to be, and their arrival."""

from bisect import bisect_right, insort
from operator import itemgetter

from hier_common.messages.signals import Outflow, ZoneObservation
from hier_common.report_clock import ReportClock
from hier_common.roadmap import Exit, RoadMap
from hier_common.settings import Settings
from intersection_controller.base import Arrival
from intersection_controller.estimation.lane_use import LaneUse
from intersection_controller.network.short_blocks import ShortBlocks

HORIZON = 40.0  # s; later arrivals do not bear on the next decision
PLATOON_PACE = 1.03  # drivers in a platoon take this much longer than the limits allow
START_UP = 2.0  # s lost in crossing the junction and getting up to speed
SHORT_LINK = 15.0  # s of driving; a neighbour this near is told of planned crossings too
PLANNED_AHEAD = 15.0  # s; later crossings are too likely to be planned afresh
_ENTRY = itemgetter(0)


def _coordinates(settings: Settings, signal: str) -> bool:
    """Whether a signal's controller sends and uses reports."""
    is_silent = settings.sumo_runs(signal) or settings.controller_of(signal) in ("fixed", "paper")
    return settings.signals.coordinate and not is_silent


class Neighbours:
    """One junction's end of the exchange.

    A report counts from the decision after its own, never sooner, so that a decision does not
    depend on how fast messages travel.
    """

    def __init__(self, index: int, roadmap: RoadMap, settings: Settings) -> None:
        self._index = index
        self._roadmap = roadmap
        self._v2x, self._period = settings.v2x, settings.decision_period
        self._clock = ReportClock(settings)
        reach = settings.sensors.reach(settings.network.zone)
        self._active = _coordinates(settings, roadmap.junctions[index].id)
        sources = roadmap.heard_by[index] if self._active else ()
        self._latest = {s: -1.0 for s in sources if _coordinates(settings, roadmap.junctions[s].id)}
        self._roads_in = {  # by neighbour and exit: for how long a vehicle is in sight, and where
            (source, number): (road.travel_time * reach / max(road.length, reach, 1.0), road.lanes)
            for source in sources
            for number, road in enumerate(roadmap.junctions[source].exits)
            if road.junction == index and road.lanes
        }
        self._had_queues: set[int] = set()  # in their last report
        self._inbox: list[Outflow] = []
        self._expected: list[tuple[float, Arrival]] = []  # each with its entry into the zone
        self._planned: dict[int, tuple[float, list[tuple[float, Arrival]]]] = {}  # with a stamp
        junction = roadmap.junctions[index]
        self._short_exits = {
            number
            for number, road in enumerate(junction.exits)
            if road.junction not in (-1, index) and road.travel_time < SHORT_LINK
        }
        self._use = LaneUse(junction)
        self.blocks = ShortBlocks(index, roadmap)
        # Only tracks show a turn. Otherwise an exit is known for a lane that has no other.
        self._exit_is_known = [
            settings.sensors.kind == "tracks" or len({junction.movements[m].exit for m in own}) == 1
            for own in self._use.movements
        ]
        self._chances: dict[int, list[tuple[int, float]]] = {}  # by zone lane, until the next count
        self._outflow = Outflow(0.0, index, [], [])
        self._reported = -1.0  # when this junction last reported, as its neighbours did

    def hear(self, outflow: Outflow) -> None:
        """Keep a neighbour's report."""
        if outflow.stamp > self._latest.get(outflow.junction, float("inf")):
            self._latest[outflow.junction] = outflow.stamp
            has_cleared = outflow.junction in self._had_queues
            (self._had_queues.add if outflow.queued else self._had_queues.discard)(outflow.junction)
            if outflow.exit or outflow.planned_exit or outflow.queued or has_cleared:
                self._inbox.append(outflow)

    def ready(self, stamp: float) -> bool:
        """Whether every report that counts at `stamp` is in."""
        return not self._latest or min(self._latest.values()) >= self._reported

    def receive(self, zone: ZoneObservation) -> None:
        """Read the reports that count at this decision. By radio, those that the plant names."""
        if self.blocks.room:
            self.blocks.forget_old(zone.stamp)
        if not self._inbox:
            return
        v2x, inbox, self._inbox = self._v2x, self._inbox, []
        heard = [*zip(zone.heard_junction, zone.heard_stamp, strict=True)] if v2x.junctions else []
        lost_before = zone.stamp - v2x.latency - v2x.jitter - self._period
        for outflow in inbox:
            is_due = outflow.stamp < zone.stamp
            if (outflow.junction, outflow.stamp) in heard if v2x.junctions else is_due:
                self._expect(outflow)
            elif outflow.stamp >= lost_before:
                self._inbox.append(outflow)

    def expected(self, now: float) -> list[Arrival]:
        """The vehicles on their way that the junction's own sensors cannot see yet."""
        released = self._released(now)
        if not self._planned:
            return released
        lasts = self._clock.period + self._period / 2  # to the next
        self._planned = {j: plan for j, plan in self._planned.items() if now < plan[0] + lasts}
        planned = (
            a for _, arrivals in self._planned.values() for seen, a in arrivals if seen > now
        )
        return sorted([*released, *planned])

    def _released(self, now: float) -> list[Arrival]:
        waiting, horizon = self._expected, now + HORIZON
        if not waiting or waiting[0][1].time > horizon:
            return []
        del waiting[: bisect_right(waiting, now, key=_ENTRY)]
        # Nobody arrives before entering the zone, so the rest need not be looked at.
        near = waiting[: bisect_right(waiting, horizon, key=_ENTRY)]
        return [arrival for _, arrival in near if arrival.time <= horizon]

    def report(self, zone: ZoneObservation, crossings: list[float] | None = None) -> Outflow | None:
        """Note who has just crossed; every so often, return the report to send."""
        if not self._active:
            return None
        junction, outflow = self._roadmap.junctions[self._index], self._outflow
        if self._short_exits and zone.left_lane:
            self._use.learn(zone)
            self._chances.clear()
        for movement in zone.left_movement:
            if movement >= 0 and self._exit_is_known[junction.movements[movement].lane]:
                number = junction.movements[movement].exit
                road = junction.exits[number]
                if road.junction >= 0:
                    outflow.exit.append(number)
                    outflow.arrival.append(_arrival(zone.stamp, road))
        if not self._clock.is_due(zone.stamp):
            return None
        if crossings and self._short_exits:
            self._add_planned(outflow, zone, crossings)
        if self.blocks.entries and zone.vehicles:
            self.blocks.tell(zone, outflow)
        outflow.stamp = self._reported = zone.stamp
        self._outflow = Outflow(0.0, self._index, [], [])
        return outflow

    def _add_planned(self, outflow: Outflow, zone: ZoneObservation, crossings: list[float]) -> None:
        junction, now = self._roadmap.junctions[self._index], zone.stamp
        for number, time in enumerate(crossings):
            if not now <= time <= now + PLANNED_AHEAD:
                continue
            if (movement := zone.movement[number]) >= 0:
                road = junction.movements[movement].exit
                chances = [(road, 1.0)] if road in self._short_exits else []
            else:
                chances = self._exit_chances(zone.lane[number])
            for road, chance in chances:
                outflow.planned_exit.append(road)
                outflow.planned_arrival.append(_arrival(time, junction.exits[road]))
                outflow.planned_chance.append(chance)

    def _exit_chances(self, zone_lane: int) -> list[tuple[int, float]]:
        """Of each short exit, for a vehicle whose turn is unknown."""
        if zone_lane not in self._chances:
            lanes = self._roadmap.junctions[self._index].lanes[zone_lane].targets
            known = [lane for lane in lanes if self._exit_is_known[lane]]
            self._chances[zone_lane] = [
                (road, shares / len(lanes))
                for road in sorted(self._short_exits)
                if (shares := sum(self._use.share_into(lane, [road]) for lane in known))
            ]
        return self._chances[zone_lane]

    def _expect(self, outflow: Outflow) -> None:
        if outflow.queued or self.blocks.room:
            self.blocks.hear(outflow)
        for number, time in zip(outflow.exit, outflow.arrival, strict=False):
            if entry := self._entry(outflow.junction, number, time):
                insort(self._expected, entry)
        if not outflow.planned_exit:
            self._planned.pop(outflow.junction, None)
            return
        planned, chances = [], dict[int, float]()
        for time, number, chance in sorted(
            zip(outflow.planned_arrival, outflow.planned_exit, outflow.planned_chance, strict=False)
        ):
            chances[number] = chances.get(number, 0.5) + chance  # they add up to whole vehicles
            if chances[number] >= 1 and (entry := self._entry(outflow.junction, number, time)):
                chances[number] -= 1
                planned.append(entry)
        self._planned[outflow.junction] = outflow.stamp, planned

    def _entry(self, source: int, number: int, time: float) -> tuple[float, Arrival] | None:
        """An arrival by one of a neighbour's exits, and when the sensors will see the vehicle."""
        if (source, number) not in self._roads_in:
            return None
        in_sight, lanes = self._roads_in[source, number]
        return time - in_sight, Arrival(time, lanes)


def _arrival(crossing: float, road: Exit) -> float:
    return crossing + START_UP + PLATOON_PACE * road.travel_time
