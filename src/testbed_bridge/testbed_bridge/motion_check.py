"""Whether a robot's poses move as its commands say they must. Everything is at full scale."""

from cmath import rect
from collections import deque
from math import dist, remainder, tau
from typing import NamedTuple

from hier_common.messages.testbed import FROZEN_POSE, POSE_JUMP, WRONG_MOTION
from hier_common.testbed import Model, Pose
from testbed_bridge.reckoning import Reckoning, Travel

SLOWER, FASTER = 0.5, 1.5  # the shares of its commanded speed that a robot may truly have
WINDOW = 1.0  # s over which speeds are compared
REPEATS = 0.25  # s for which a tracker may repeat a pose, if it measures less often than it sends
JITTER = 0.05  # s by which a pose's date may be wrong
SLIP = 0.25  # of its travel, by which a robot may move sideways
YAW_NOISE = 0.3  # rad


class Sighting(NamedTuple):
    """A pose of the rear axle, with the odometers at its time."""

    time: float
    pose: Pose
    told: Travel
    seen: float  # m that the poses have moved forwards


class MotionCheck:
    """Give it every command and every pose. `tolerance` is the error that poses may have, m."""

    def __init__(self, model: Model, scale: float, tolerance: float) -> None:
        self._tolerance, self._curvature = tolerance, model.max_curvature / scale
        self._reckoning = Reckoning(model, scale)
        self._believed: deque[Sighting] = deque()  # those of the last WINDOW
        self._rests: dict[float, Sighting] = {}  # by a radius: where the pose came to lie within it
        self._driven = False  # until it is, people may push it about
        self.creep_unseen = False  # it has been told to creep for a while, and nothing has shown

    def restart(self) -> None:
        """Believe the next pose, wherever it is."""
        self._believed.clear()
        self._rests.clear()
        self._driven = self.creep_unseen = False

    def command(self, now: float, speed: float) -> None:
        """Note a speed as it is sent."""
        self._reckoning.add(now, speed)
        self._driven |= speed > 0

    def fault(self, time: float, pose: Pose) -> str:
        """The status that a pose calls for; empty if it can be believed."""
        believed = self._believed
        new = Sighting(time, pose, self._reckoning.at(time), 0.0)
        if believed and self._driven:
            last = believed[-1]
            new = new._replace(seen=last.seen + _step(last.pose, pose).real)
            if self._has_jumped(last, new):
                return POSE_JUMP
            if self._is_frozen(new):
                return FROZEN_POSE
            if self._disagrees(believed[0], new):
                return FROZEN_POSE if pose == last.pose else WRONG_MOTION
        else:
            believed.clear()
        believed.append(new)
        while len(believed) > 1 and believed[1].time <= time - WINDOW:
            believed.popleft()
        return ""

    def _has_jumped(self, last: Sighting, new: Sighting) -> bool:
        """Farther than its wheels can have taken it, or sideways, or backwards, or turned."""
        changed = next((s for s in self._believed if s.pose == last.pose), last)
        most = FASTER * (new.told.most - self._reckoning.at(changed.time - JITTER).most)
        step, noise = _step(last.pose, new.pose), self._tolerance
        return (
            not -noise <= step.real <= most + noise
            or abs(step.imag) > SLIP * abs(step.real) + noise
            or abs(_turn(last.pose, new.pose)) > most * self._curvature + YAW_NOISE
        )

    def _is_frozen(self, new: Sighting) -> bool:
        """The very same pose again, or one that only trembles, while the robot must be moving."""
        frozen, noise = False, self._tolerance
        for radius, limit in ((0.0, noise), (noise, 3 * noise)):
            rest = self._rests.setdefault(radius, new)
            told = new.told.since(rest.told)
            if dist(rest.pose[:2], new.pose[:2]) > radius:
                self._rests[radius] = new
                self.creep_unseen &= not radius
            else:
                frozen |= told.least > limit and new.time - rest.time > REPEATS
                self.creep_unseen |= told.crept > limit
        return frozen

    def _disagrees(self, first: Sighting, new: Sighting) -> bool:
        """Much slower or much faster than it was told to go."""
        told, noise = new.told.since(first.told), 2 * self._tolerance
        seen = new.seen - first.seen
        return not SLOWER * told.least - noise <= seen <= FASTER * told.most + noise


def _turn(start: Pose, end: Pose) -> float:
    return remainder(end[2] - start[2], tau)


def _step(start: Pose, end: Pose) -> complex:
    """Forwards and to the left. The chord of an arc points along the mean of its headings."""
    return complex(end[0] - start[0], end[1] - start[1]) / rect(1, start[2] + _turn(start, end) / 2)
