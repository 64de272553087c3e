"""Each lane's saturation headway, learnt from the queues that leave it."""

from hier_common.messages.signals import ZoneObservation
from hier_common.roadmap import Junction

PRIOR = 10.0  # the configured headway counts as this many measured ones
MEMORY = 60.0  # measured headways
LONGEST = 5.0  # s; a longer one is a gap, or a hold-up
STANDING = 1.0  # m/s


class Saturation:
    """Call `update` at every decision. `headways` holds one for each stop-line lane, s."""

    def __init__(self, junction: Junction, headway: float) -> None:
        self._junction = junction
        self.headways = [headway] * junction.stop_lanes
        self._samples = [PRIOR] * junction.stop_lanes
        self._last_crossing: dict[int, float] = {}  # by lane
        self._stood: set[str] = set()
        self._leaving_a_queue: set[int] = set()  # lanes whose first vehicle has stood

    def update(self, zone: ZoneObservation, queues: list[list[int]]) -> None:
        """Measure from one crossing to the next, where the second vehicle came from the queue."""
        movements = self._junction.movements
        for lane in (movements[number].lane for number in zone.left_movement if number >= 0):
            headway = zone.stamp - self._last_crossing.get(lane, -LONGEST - 1)
            if lane in self._leaving_a_queue and headway <= LONGEST:
                self._samples[lane] = min(self._samples[lane] + 1, MEMORY)
                self.headways[lane] += (headway - self.headways[lane]) / self._samples[lane]
            self._last_crossing[lane] = zone.stamp
        self._stood = {
            vehicle
            for vehicle, speed in zip(zone.vehicles, zone.speed, strict=True)
            if speed < STANDING or vehicle in self._stood
        }
        self._leaving_a_queue = {
            lane
            for lane, queue in enumerate(queues)
            if queue and zone.vehicles[queue[0]] in self._stood
        }
