"""Sorts a zone's vehicles into one queue per stop-line lane, and notes who waits at the front."""

from dataclasses import dataclass
from math import inf

from hier_common.messages.signals import ENDS_HERE, ZoneObservation
from hier_common.roadmap import Junction
from hier_common.sequencer import Sequencer
from intersection_controller.estimation.lane_use import LaneUse, Service

STANDING = 0.5  # m/s
QUEUE_GAP = 25.0  # m; one who stands this far behind the queue is not waiting for the signal
QUEUEING = 5.0  # m/s
STUCK_AFTER = 4.0  # s of standing at the front of a lane that we took to have green


@dataclass(slots=True)
class Front:
    """The vehicle that stands first in a lane."""

    vehicle: str
    since: float  # when it stopped, or last had a green for certain
    stopped: float
    phases: int = 0  # those that should free it
    failed: int = 0  # those that have not
    held: float = inf  # since when anybody in its lane has waited


class Queues:
    """After `update`, `lanes` holds each queue as positions in the observation, front first."""

    def __init__(self, junction: Junction) -> None:
        self._junction = junction
        self.use = LaneUse(junction)
        self.lanes: list[list[int]] = [[] for _ in range(junction.stop_lanes)]
        self.fronts: dict[int, Front] = {}
        self.calls: dict[int, float] = {}  # since when each crossing has been asked for
        # Each vehicle's first `since` as a front. It outlasts a change of lane, a creep forward
        # and a cut-in, all of which make a new front.
        self._held: dict[str, float] = {}

    def update(self, zone: ZoneObservation, signal: Sequencer) -> None:
        """Take in an observation."""
        if zone.left_lane:
            self.use.learn(zone)
        if not (zone.vehicles or zone.called_crossings or self.calls or any(self.lanes)):
            return  # as empty as it was
        self._sort(zone)
        if self._held:
            self._held = {v: since for v, since in self._held.items() if v in zone.vehicles}
        fronts = {}
        for lane, queue in enumerate(self.lanes):
            if queue and zone.speed[queue[0]] < STANDING:
                fronts[lane] = front = self._front(zone, signal, lane, queue[0])
                self._held.setdefault(front.vehicle, front.since)
                front.held = min(self._held.get(zone.vehicles[n], inf) for n in queue)
        self.fronts = fronts
        self.calls = {
            crossing: self.calls.get(crossing, zone.stamp)
            for crossing in zone.called_crossings
            if not self.use.of_crossing[crossing].phases >> signal.phase & 1
        }

    def service(self, zone: ZoneObservation, lane: int, number: int) -> Service:
        """The phases that serve one vehicle of a lane's queue."""
        movement = zone.movement[number]
        return self.use.of_movement[movement] if movement >= 0 else self.use.of_lane[lane]

    def waits(self) -> list[tuple[float, int]]:
        """Since when each front vehicle and pedestrian has waited, and for which phases."""
        waits = [(front.held, front.phases) for front in self.fronts.values()]
        return waits + [(t, self.use.of_crossing[c].phases) for c, t in self.calls.items()]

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
            for other in self.lanes[lane]:
                self._held.pop(zone.vehicles[other], None)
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
        return front
