"""When a vehicle sends a CAM (EN 302 637-2, clause 6.1.3)."""

from math import dist, inf, radians

from hier_common.sequencer import TICK
from v2x_gateway.maps.centre_lines import turn_between
from v2x_gateway.vehicles.motion import Pose

SHORTEST_GAP, LONGEST_GAP = 0.1, 1.0  # s between CAMs: T_GenCamMin and T_GenCamMax
MOVED, TURNED, SPEED_CHANGED = 4.0, radians(4), 0.5  # m, rad and m/s
REPEATS = 3  # N_GenCam
LOW_FREQUENCY_GAP = 0.5  # s


class CamTrigger:
    """Movement triggers a CAM. The gap that it took is then kept for a few more."""

    def __init__(self) -> None:
        self._sent: Pose | None = None
        self._gap, self._repeats = LONGEST_GAP, 0
        self._low_frequency = -inf

    def fires(self, pose: Pose) -> bool:
        """Call it every `SHORTEST_GAP`."""
        if sent := self._sent:
            elapsed = pose.time - sent.time
            if elapsed < SHORTEST_GAP - TICK:
                return False
            if _has_changed(sent, pose):
                self._gap, self._repeats = min(elapsed, LONGEST_GAP), REPEATS
            elif elapsed < self._gap - TICK:
                return False
            else:
                self._repeats -= 1
                self._gap = self._gap if self._repeats > 0 else LONGEST_GAP
        self._sent = pose
        return True

    def with_low_frequency(self, now: float) -> bool:
        """Whether the CAM that is being sent also holds the container of what seldom changes."""
        if due := now - self._low_frequency >= LOW_FREQUENCY_GAP - TICK:
            self._low_frequency = now
        return due


def _has_changed(sent: Pose, pose: Pose) -> bool:
    return (
        dist(sent.point, pose.point) > MOVED
        or abs(turn_between(sent.heading, pose.heading)) > TURNED
        or abs(pose.speed - sent.speed) > SPEED_CHANGED
    )
