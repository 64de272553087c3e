"""The part of the floor that robots must keep to, at full scale in the network's frame."""

from cmath import rect
from collections.abc import Iterable
from itertools import pairwise

from hier_common.testbed import Lab, Pose


class Fence:
    """A polygon. One without corners holds everything."""

    def __init__(self, corners: Iterable[complex]) -> None:
        points = list(corners)
        self._sides = list(pairwise([*points, *points[:1]]))

    @staticmethod
    def of(lab: Lab) -> "Fence":
        """That of a testbed file."""
        corners = (lab.frame.to_network((x, y, 0.0), lab.scale) for x, y in lab.fence)
        return Fence(complex(x, y) for x, y, _ in corners)

    def holds(self, centre: Pose, length: float, width: float) -> bool:
        """Whether all four corners of a body are inside."""
        middle, heading = complex(*centre[:2]), rect(1, centre[2])
        return not self._sides or all(
            self._contains(middle + heading * complex(ahead, left) / 2)
            for ahead in (-length, length)
            for left in (-width, width)
        )

    def _contains(self, point: complex) -> bool:
        """A ray from a point inside crosses the sides an odd number of times."""
        crossings = sum(
            point.real < a.real + (b - a).real * (point - a).imag / (b - a).imag
            for a, b in self._sides
            if (a.imag > point.imag) != (b.imag > point.imag)
        )
        return crossings % 2 == 1
