"""Follows each vehicle up to a stop line and across it, through a bag's traffic states."""

from collections import defaultdict
from dataclasses import dataclass
from math import inf, isnan, nan
from typing import NamedTuple

import numpy as np

from hier_analysis.performance.layout import StopLane
from hier_analysis.performance.queues import HALTING, Queues, Seen
from hier_common.messages.traffic import AT_STOP, TrafficState
from hier_common.roadmap import Movement, RoadMap

ADVANCE_DETECTOR = 100.0  # m before the line
STOP_LINE_DETECTOR = 20.0  # m long, up to the line
RECOVERY = 30.0  # m past the junction, in which speeding up again still counts as delay
LONGEST_LEAP = 60.0  # m that a vehicle may cover unseen, from one state to the next
SLACK = 5.0  # m by which its speeds may misjudge how far it went


class Driver(NamedTuple):
    """What the roster tells of a vehicle. A bag without the last two means the speed limit."""

    length: float = 5.0
    speed_factor: float = 1.0
    top_speed: float = inf

    def free_speed(self, limit: float) -> float:
        """What it would drive on an empty road."""
        return min(limit * self.speed_factor, self.top_speed)

    def share_lost(self, speed: float, limit: float) -> float:
        """The share of its time that it loses at this speed."""
        free_speed = self.free_speed(limit)
        return max(0.0, 1 - speed / free_speed) if free_speed > 0 else 0.0


@dataclass(slots=True)
class Passage:
    """One vehicle's way to a stop line and across it. Times are NaN until they have come."""

    stop_lane: StopLane
    distance: float  # from its front to the line when last seen, m; negative past it
    movement: Movement | None = None  # known once it has crossed
    due: float = nan  # at the line, had it kept its own speed from the advance detector on
    detector_on: float = nan  # its front reached the stop-line detector
    crossed: float = nan
    detector_off: float = nan  # its rear passed the line
    last_seen: float = nan  # before the line
    delay: float = 0.0
    queued: bool = False
    track: int = -1
    advance: float = nan  # it passed the advance detector


@dataclass(slots=True)
class _Followed:
    lane: int  # the zone lane on which it was last seen
    speed: float
    ahead: Passage | None = None
    behind: Passage | None = None
    turned_off: bool = False  # it left that lane too far from the line to have crossed it


class ZoneLanes:
    """Which lanes lead to a stop line, and which show that it was crossed; by lane number."""

    def __init__(self, roadmap: RoadMap) -> None:
        number = {name: n for n, name in enumerate(roadmap.lanes)}
        self.limits = [lane.speed for lane in roadmap.lanes.values()]
        # From each lane's start to the stop lines that it leads to, the nearest first.
        self.leads_to: dict[int, list[tuple[float, StopLane]]] = {}
        self._edges = [lane.edge for lane in roadmap.lanes.values()]
        self._inside: dict[int, tuple[int, Movement]] = {}
        self._beyond: dict[tuple[StopLane, str], Movement] = {}
        for index, junction in enumerate(roadmap.junctions):
            for lane in junction.lanes:
                ways = self.leads_to.setdefault(number[lane.id], [])
                ways += [(lane.offset + lane.length, StopLane(index, t)) for t in lane.targets]
                ways.sort()
            roads = [roadmap.lanes[lane.id].edge for lane in junction.lanes[: junction.stop_lanes]]
            for movement in junction.movements:
                self._inside |= {number[lane]: (index, movement) for lane in movement.via}
                past = movement.length
                for edge in junction.exits[movement.exit].edges:
                    self._beyond[StopLane(index, movement.lane), edge] = movement
                    for other, road in enumerate(roads):  # it may change lane at the last moment
                        if road == roads[movement.lane]:
                            self._beyond.setdefault((StopLane(index, other), edge), movement)
                    past += roadmap.edges[edge].length if edge in roadmap.edges else inf
                    if past > LONGEST_LEAP:
                        break
        self.starts = np.full(len(number) + 1, inf)  # the last is for no lane
        self.starts[list(self.leads_to)] = [ways[0][0] for ways in self.leads_to.values()]

    def movement_taken(
        self, before: int, now: int, turned_off: bool
    ) -> tuple[int, Movement] | None:
        """The junction and movement of a vehicle that has gone from a zone lane across its line."""
        stops = [stop for _, stop in self.leads_to[before]]
        inside = self._inside.get(now)
        if inside and any(stop.junction == inside[0] for stop in stops):
            return inside
        for stop in () if turned_off else stops:  # a U-turn further back also leads to an exit
            if movement := self._beyond.get((stop, self._edges[now])):
                return stop.junction, movement
        return None


class PassageMeter:
    """Feed it every state in order, and then call `finish`.

    A passage begins at the edge of the control zone, or further back where the vehicle joins the
    queue. No second of delay is charged to two junctions.
    """

    def __init__(self, roadmap: RoadMap, reach: float) -> None:
        self._lanes, self._reach = ZoneLanes(roadmap), reach
        self.passages: list[Passage] = []  # those that crossed, and those left in a queue
        self.queues = Queues()
        self._drivers: dict[int, Driver] = {}
        self._followed: dict[int, _Followed] = {}
        self._now = self._interval = 0.0

    def add(self, state: TrafficState) -> None:
        """Take one state, with NumPy arrays in it."""
        self._interval = state.stamp - self._now if self.queues.times else 0.0
        self._now = state.stamp
        self._drivers |= drivers_in(state)
        for track in map(int, state.arrived_track):
            self._drivers.pop(track, None)
            self._followed.pop(track, None)
        tracks, lanes, speeds = map(np.asarray, (state.track, state.lane, state.speed))
        distances = self._lanes.starts[lanes.astype(int)] - state.lane_position
        wanted = (distances <= self._reach) | ((speeds < HALTING) & (distances < inf))
        wanted |= np.isin(tracks, list(self._followed))
        columns = tracks, lanes, distances, speeds, np.asarray(state.flags, dtype=int) & AT_STOP
        rows = list(zip(*(column[wanted].tolist() for column in columns), strict=True))
        queued = self.queues.add(state.stamp, self._possibly_queued(rows))
        before, self._followed = self._followed, {}
        for track, lane, distance, speed, at_stop in rows:
            vehicle = before.pop(track, None) or _Followed(lane, speed)
            if lane >= 0:
                driver = self._drivers.get(track, Driver())
                self._follow(vehicle, driver, lane, distance, speed, at_stop, track in queued)
                if vehicle.ahead:
                    vehicle.ahead.track = track
                if vehicle.ahead or vehicle.behind:
                    self._followed[track] = vehicle
        self._keep_unserved(before)  # those that were teleported

    def finish(self) -> None:
        """Those who still queue count too, or a gridlock would show no delay."""
        self._keep_unserved(self._followed)
        self._followed = {}

    def _keep_unserved(self, vehicles: dict[int, _Followed]) -> None:
        self.passages += [v.ahead for v in vehicles.values() if v.ahead and v.ahead.queued]

    def _possibly_queued(
        self, rows: list[tuple[int, int, float, float, int]]
    ) -> dict[StopLane, list[Seen]]:
        found = defaultdict(list)
        for track, lane, distance, speed, at_stop in rows:
            vehicle = self._followed.get(track)
            halting = speed < HALTING and not at_stop
            if distance < inf and (halting or (vehicle and vehicle.ahead and vehicle.ahead.queued)):
                ways, length = self._lanes.leads_to[lane], self._drivers.get(track, Driver()).length
                for start, stop in ways:
                    found[stop].append(Seen(distance + start - ways[0][0], length, halting, track))
        return found

    def _follow(
        self,
        vehicle: _Followed,
        driver: Driver,
        lane: int,
        distance: float,
        speed: float,
        at_stop: int,
        queued: bool,
    ) -> None:
        travelled = (vehicle.speed + speed) / 2 * self._interval
        free_speed = driver.free_speed(self._lanes.limits[lane])
        lost = 0.0 if at_stop else driver.share_lost(speed, self._lanes.limits[lane])
        vehicle.speed = speed
        if vehicle.ahead and lane != vehicle.lane:
            self._cross(vehicle, lane, travelled)
        if behind := vehicle.behind:
            self._move(behind, behind.distance - travelled, driver.length, free_speed)
        if ahead := vehicle.ahead:
            # Off the zone's lanes it has turned away, or is past the line on a lane that does not
            # tell which way it went.
            to = distance if distance < inf else ahead.distance - travelled
            self._move(ahead, to, driver.length, free_speed)
            if distance == inf and abs(to) > LONGEST_LEAP:
                vehicle.ahead = None
        elif distance <= self._reach or (queued and distance < inf):
            vehicle.ahead = Passage(self._lanes.leads_to[lane][0][1], distance)
            self._move(vehicle.ahead, distance, driver.length, free_speed)
        if vehicle.ahead and distance < inf:
            vehicle.lane, vehicle.turned_off = lane, False
            vehicle.ahead.stop_lane = self._lanes.leads_to[lane][0][1]
            vehicle.ahead.queued |= queued
            vehicle.ahead.last_seen = self._now
        if charged := vehicle.ahead or behind:
            charged.delay += lost * self._interval
        if behind and behind.movement and -behind.distance > behind.movement.length + RECOVERY:
            vehicle.behind = None

    def _cross(self, vehicle: _Followed, lane: int, travelled: float) -> None:
        """Make the passage ahead the one behind, if the new lane lies across its line."""
        passage = vehicle.ahead
        assert passage
        near = passage.distance < LONGEST_LEAP
        vehicle.turned_off |= passage.distance > travelled + SLACK
        if taken := near and self._lanes.movement_taken(vehicle.lane, lane, vehicle.turned_off):
            junction, passage.movement = taken
            passage.stop_lane = StopLane(junction, passage.movement.lane)
            passage.distance = min(passage.distance, travelled)  # it has reached the line by now
            if vehicle.behind and isnan(vehicle.behind.detector_off):
                vehicle.behind.detector_off = self._now
            self.passages.append(passage)
            vehicle.ahead, vehicle.behind = None, passage

    def _move(self, passage: Passage, to: float, length: float, free_speed: float) -> None:
        """Note the marks that it has passed since the last state."""
        start, passage.distance = passage.distance, to

        def time_at(mark: float) -> float:
            share = min(1.0, (mark - to) / (start - to)) if start > to else 0.0
            return self._now - share * self._interval

        if to <= ADVANCE_DETECTOR and isnan(passage.due):
            mark = min(start, ADVANCE_DETECTOR)
            passage.advance = time_at(mark)
            passage.due = passage.advance + mark / max(free_speed, HALTING)
        if to <= STOP_LINE_DETECTOR and isnan(passage.detector_on):
            passage.detector_on = time_at(STOP_LINE_DETECTOR)
        if passage.movement and isnan(passage.crossed):
            passage.crossed = time_at(0.0)
        if to <= -length and isnan(passage.detector_off):
            passage.detector_off = time_at(-length)


def drivers_in(state: TrafficState) -> dict[int, Driver]:
    """Those on the state's roster, by track."""
    columns = [state.roster_length]
    if len(state.roster_top_speed):
        columns += [state.roster_speed_factor, state.roster_top_speed]
    return {
        int(track): Driver(*map(float, values))
        for track, *values in zip(state.roster_track, *columns, strict=True)
    }
