"""Where a robot is on its lap and how fast it goes, from noisy poses that come unevenly."""

from math import exp, inf

from hier_common.testbed import Binding, Pose
from testbed_bridge.lap import Lap, advanced

BANDWIDTH = 5.0  # 1/s, of the filter on the place
REACH = 5.0  # m around the expected place in which a pose is matched


class Tracker:
    """At full scale. Its place and offset are those of the body's centre."""

    def __init__(self, robot: Binding, lap: Lap, scale: float, max_offset: float) -> None:
        self._robot, self._lap, self._scale = robot, lap, scale
        self._max_offset = max_offset * scale
        self.matched = -inf  # when the last pose on the lane was taken
        self.axle: Pose = (0.0, 0.0, 0.0)  # the rear one, as of `matched`
        self.place = self.offset = self.speed = 0.0

    def hear(self, time: float, axle: Pose, acceleration: float, anywhere: bool) -> None:
        """Take a pose of the rear axle. With `anywhere`, the robot may have been carried."""
        model, lap, scale = self._robot.model, self._lap, self._scale
        dt = time - self.matched
        reach = inf if anywhere else REACH + self.speed * min(dt, 1.0)
        match = lap.match(advanced(axle, model.centre * scale), self.place, reach)
        if abs(match.offset) > self._max_offset:
            self.offset = match.offset if abs(match.offset) < inf else self.offset
            return
        self.matched, self.axle, self.offset = time, axle, match.offset
        if dt > 1.0 or (anywhere and abs(lap.ahead(match.place, self.place)) > REACH):
            self.place, self.speed = match.place, 0.0
            return
        # A critically damped alpha-beta filter, told the acceleration so that it does not lag.
        speed = max(self.speed + acceleration * dt, 0.0)
        expected = self.place + (self.speed + speed) * dt / 2
        error, memory = lap.ahead(match.place, expected), exp(-BANDWIDTH * dt)
        self.place = (expected + (1 - memory**2) * error) % lap.length
        self.speed = max(speed + (1 - memory) ** 2 * error / dt, 0.0)
