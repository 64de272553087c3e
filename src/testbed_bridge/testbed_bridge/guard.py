"""The faults that latch a robot's stop: its pose cannot be believed, or it is where it may not be.

Everything is at full scale, in the network's frame.
"""

from collections.abc import Iterable
from math import cos, dist, inf

from hier_common.driving.fence import Fence
from hier_common.driving.line import ALIGNED, advanced
from hier_common.messages import testbed as status
from hier_common.testbed import Binding, Lab, Pose
from testbed_bridge.motion_check import MotionCheck

LASTING = 0.1  # s for which a fault must hold before it latches: one wild pose does not
LOST = 0.3  # s; the same for a robot that is off its lane

FALSE_POSES = (status.WRONG_BODY, status.POSE_JUMP, status.FROZEN_POSE, status.WRONG_MOTION)
WHY = {
    status.OUTSIDE_FENCE: "it is outside the fence",
    status.OFF_LANE: "it is not on its route, or faces the wrong way",
    status.FROZEN_POSE: "it is told to drive, but its pose stands still: it is stuck, or the "
    "tracker has lost it",
    status.POSE_JUMP: "its pose has jumped",
    status.WRONG_MOTION: "its pose moves much slower or faster than it is told to drive",
}


class Guard:
    """For each pose call `refuses`, and then `judge`."""

    def __init__(self, robot: Binding, lab: Lab) -> None:
        self.name, self._model, self._scale = robot.name, robot.model, lab.scale
        self.motion = MotionCheck(robot.model, lab.scale, lab.safety.tolerance * lab.scale)
        self._fence = Fence.of(lab)
        self.fault = ""  # of the last pose
        self.latched = ""
        self._since = inf  # when the poses began to be faulty
        self._centre: Pose | None = None  # where the robot was last seen
        self._owner = ""  # the robot whose pose it was last given

    def reset(self) -> None:
        """Release the latch. The robot may have been carried."""
        self.latched, self._since, self._centre = "", inf, None
        self.motion.restart()

    def refuses(self, time: float, axle: Pose, others: Iterable["Guard"]) -> bool:
        """Whether the poses are known to be false, or this one lies where another robot is."""
        if self.latched in FALSE_POSES:
            return True
        centre = self._centre_of(axle)
        for other in others:
            room = min(self._model.width, other._model.width) * self._scale / 2
            there = other._centre if other is not self else None
            # One that crosses on a bridge has another heading.
            if there and dist(centre[:2], there[:2]) < room and cos(centre[2] - there[2]) > ALIGNED:
                self._owner = other.name
                self._note(time, status.WRONG_BODY)
                return True
        return False

    def judge(self, time: float, axle: Pose, on_lane: bool, found: bool, halted: bool) -> None:
        """`found` says that it has been on its lane before, and `halted` that it may be carried."""
        self._centre = centre = self._centre_of(axle)
        length, width = self._model.length * self._scale, self._model.width * self._scale
        if halted or self.latched:
            self.motion.restart()
        if not self._fence.holds(centre, length, width):
            self._note(time, status.OUTSIDE_FENCE, latches=found)
        elif not on_lane:
            self._note(time, status.OFF_LANE, latches=found)
        else:
            self._note(time, self.motion.fault(time, axle))

    def why(self, fault: str) -> str:
        """A fault in words."""
        words = WHY.get(fault) or f"its pose is that of {self._owner}"
        return f"{words}; put that right, and reset" if self.latched else words

    def _centre_of(self, axle: Pose) -> Pose:
        return advanced(axle, self._model.centre * self._scale)

    def _note(self, time: float, fault: str, latches: bool = True) -> None:
        self.fault = fault
        self._since = min(self._since, time) if fault and latches else inf
        if time - self._since > (LOST if fault == status.OFF_LANE else LASTING):
            self.latched = self.latched or fault
