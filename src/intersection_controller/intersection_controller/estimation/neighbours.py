"""What junctions tell each other: the vehicles released, and when they will arrive."""

from bisect import bisect_right, insort
from operator import itemgetter

from hier_common.messages.signals import Outflow, ZoneObservation
from hier_common.roadmap import RoadMap
from hier_common.settings import Settings
from intersection_controller.base import Arrival

REPORT_EVERY = 2.0  # s
HORIZON = 40.0  # s; later arrivals do not bear on the next decision
PLATOON_PACE = 1.03  # drivers in a platoon take this much longer than the limits allow
START_UP = 2.0  # s lost in crossing the junction and getting up to speed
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
        self._reach = settings.network.zone
        self._active = _coordinates(settings, roadmap.junctions[index].id)
        period = round(settings.decision_steps * settings.sim.step * 1000)
        self._every = period * max(1, round(REPORT_EVERY * 1000 / period))  # ms
        self._period = period
        sources = roadmap.upstream[index] if self._active else ()
        self._latest = {s: -1.0 for s in sources if _coordinates(settings, roadmap.junctions[s].id)}
        self._inbox: list[Outflow] = []
        self._expected: list[tuple[float, Arrival]] = []  # each with its entry into the zone
        self._outflow = Outflow(0.0, index, [], [])
        self._reported = -1.0  # when this junction last reported, as its neighbours did

    def hear(self, outflow: Outflow) -> None:
        """Keep a neighbour's report."""
        if outflow.stamp > self._latest.get(outflow.junction, float("inf")):
            self._latest[outflow.junction] = outflow.stamp
            if outflow.exit:
                self._inbox.append(outflow)

    def ready(self, stamp: float) -> bool:
        """Whether every report that counts at `stamp` is in."""
        return all(heard >= self._reported for heard in self._latest.values())

    def expected(self, now: float) -> list[Arrival]:
        """The vehicles on their way that the junction's own sensors cannot see yet."""
        if self._inbox:
            inbox, self._inbox = self._inbox, []
            for outflow in inbox:
                if outflow.stamp < now:
                    self._expect(outflow)
                else:
                    self._inbox.append(outflow)
        waiting, horizon = self._expected, now + HORIZON
        if not waiting or waiting[0][1].time > horizon:
            return []
        del waiting[: bisect_right(waiting, now, key=_ENTRY)]
        # Nobody arrives before entering the zone, so the rest need not be looked at.
        near = waiting[: bisect_right(waiting, horizon, key=_ENTRY)]
        return [arrival for _, arrival in near if arrival.time <= horizon]

    def report(self, zone: ZoneObservation) -> Outflow | None:
        """Note who has just crossed; every so often, return the report to send."""
        if not self._active:
            return None
        junction, outflow = self._roadmap.junctions[self._index], self._outflow
        for movement in zone.left_movement:
            if movement >= 0:
                number = junction.movements[movement].exit
                road = junction.exits[number]
                if road.junction >= 0:
                    outflow.exit.append(number)
                    outflow.arrival.append(zone.stamp + START_UP + PLATOON_PACE * road.travel_time)
        if round(zone.stamp * 1000) % self._every >= self._period:
            return None
        outflow.stamp = self._reported = zone.stamp
        self._outflow = Outflow(0.0, self._index, [], [])
        return outflow

    def _expect(self, outflow: Outflow) -> None:
        exits = self._roadmap.junctions[outflow.junction].exits
        for number, time in zip(outflow.exit, outflow.arrival, strict=False):
            road = exits[number] if 0 <= number < len(exits) else None
            if road and road.junction == self._index and road.lanes and road.length > self._reach:
                seen = time - road.travel_time * self._reach / road.length
                insort(self._expected, (seen, Arrival(time, road.lanes)))
