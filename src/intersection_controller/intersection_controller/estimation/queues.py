"""Sorts a zone's vehicles into one queue per stop-line lane, and notes who waits at the front."""

from dataclasses import dataclass

from hier_common.messages.signals import ENDS_HERE, ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from intersection_controller.estimation.lane_use import LaneUse, Service

STANDING = 0.5  # m/s
QUEUE_GAP = 25.0  # m; one who stands this far behind the queue is not waiting for the signal
QUEUEING = 5.0  # m/s
STUCK_AFTER = 4.0  # s of standing at the front of a lane that we took to have green
RETRY = 10.0  # s


@dataclass(slots=True)
class Front:
    """The vehicle that stands first in a lane."""

    vehicle: str
    since: float  # when it stopped, or last had a green for certain
    stopped: float
    phases: int = 0  # those that should free it
    failed: int = 0  # those that have not
    retry: float = 0.0  # no green has freed it, and none is expected to before this time


class Queues:
    """After `update`, `lanes` holds each queue as positions in the observation, front first."""

    def __init__(self, junction: Junction) -> None:
        self._junction = junction
        self.use = LaneUse(junction)
        self.lanes: list[list[int]] = [[] for _ in range(junction.stop_lanes)]
        self.fronts: dict[int, Front] = {}
        self.calls: dict[int, float] = {}  # since when each crossing has been asked for

    def update(self, zone: ZoneObservation, signal: Sequencer) -> None:
        """Take in an observation. It may skip some, but `use` must learn from every one."""
        if not (zone.vehicles or zone.called_crossings or self.calls or any(self.lanes)):
            return  # as empty as it was
        self._sort(zone)
        self.fronts = {
            lane: self._front(zone, signal, lane, queue[0])
            for lane, queue in enumerate(self.lanes)
            if queue and zone.speed[queue[0]] < STANDING
        }
        self.calls = {
            crossing: self.calls.get(crossing, zone.stamp)
            for crossing in zone.called_crossings
            if not self.use.of_crossing[crossing].phases >> signal.phase & 1
        }

    def service(self, zone: ZoneObservation, lane: int, number: int) -> Service:
        """The phases that serve one vehicle of a lane's queue."""
        movement = zone.movement[number]
        return self.use.of_movement[movement] if movement >= 0 else self.use.of_lane[lane]

    def _sort(self, zone: ZoneObservation) -> None:
        junction = self._junction
        self.lanes = [[] for _ in range(junction.stop_lanes)]
        lanes = self.lanes
        tails = [0.0] * junction.stop_lanes
        for number in sorted(range(len(zone.lane)), key=zone.distance.__getitem__):
            targets, movement = junction.lanes[zone.lane[number]].targets, zone.movement[number]
            distance, speed = zone.distance[number], zone.speed[number]
            if not targets:
                continue
            if movement >= 0:
                lane = junction.movements[movement].lane
            elif len(targets) == 1:
                lane = targets[0]
            else:
                lane = min(targets, key=lambda target: len(lanes[target]))
            if movement == ENDS_HERE and not (lanes[lane] and speed < QUEUEING):
                continue
            if speed < STANDING and distance - max(tails[t] for t in targets) > QUEUE_GAP:
                continue
            lanes[lane].append(number)
            tails[lane] = distance

    def _front(self, zone: ZoneObservation, signal: Sequencer, lane: int, number: int) -> Front:
        """One who stays put under a green has another turn in mind, or cannot find a gap."""
        now, vehicle, movement = zone.stamp, zone.vehicles[number], zone.movement[number]
        front = self.fronts.get(lane)
        if front is None or front.vehicle != vehicle:
            front = Front(vehicle, now, now)
        showing = 1 << signal.phase if now >= signal.green_start else 0
        movements = [movement] if movement >= 0 else self.use.movements[lane]
        services = [self.use.of_movement[m] for m in movements]
        if all(service.phases & showing for service in services):
            front.since = now
        if showing and now - max(front.stopped, signal.green_start) >= STUCK_AFTER:
            front.failed |= showing
        # The movements that a failed phase protected cannot be this vehicle's.
        open_to = 0
        for service in services:
            if not service.phases & ~service.yielding & front.failed:
                open_to |= service.phases
        likely = self.service(zone, lane, number).phases
        front.phases = likely & ~front.failed or open_to & ~front.failed
        if not front.phases:
            front.phases, front.failed, front.stopped = likely, 0, now
            if not any(service.yielding & showing for service in services):
                front.retry = now + RETRY
        return front
