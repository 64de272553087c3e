"""Each lane's saturation headway, learnt from the queues that leave it."""

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction

PRIOR = 10.0  # the configured headway counts as this many measured ones
MEMORY = 60.0  # measured headways
LONGEST = 5.0  # s; a longer one is a gap, or a hold-up
STANDING = 1.0  # m/s


class Saturation:
    """`headways` holds one for each stop-line lane, s."""

    def __init__(self, junction: Junction, headway: float) -> None:
        self._junction = junction
        self.headways = [headway] * junction.stop_lanes
        self._samples = [PRIOR] * junction.stop_lanes
        self._last_crossing: dict[int, float] = {}  # by lane
        self._queued = [0] * junction.stop_lanes  # how many of the next to cross have stood

    def note_queues(self, zone: ZoneObservation, queues: list[list[int]]) -> None:
        """Call every few seconds, with each lane's positions in the observation, front first."""
        for lane, queue in enumerate(queues):
            queued = len(queue)
            while queued > self._queued[lane] and zone.speed[queue[queued - 1]] >= STANDING:
                queued -= 1
            self._queued[lane] = queued

    def count(self, zone: ZoneObservation) -> None:
        """Measure from one crossing to the next, where the second vehicle came from the queue."""
        for number in zone.left_movement:
            if number < 0:
                continue
            lane = self._junction.movements[number].lane
            headway = zone.stamp - self._last_crossing.get(lane, -LONGEST - 1)
            self._last_crossing[lane] = zone.stamp
            if self._queued[lane]:
                self._queued[lane] -= 1
                if headway <= LONGEST:
                    self._samples[lane] = min(self._samples[lane] + 1, MEMORY)
                    self.headways[lane] += (headway - self.headways[lane]) / self._samples[lane]
