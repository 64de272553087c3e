"""A reference trajectory: arcs of constant jerk, in distance to the stop line."""

from collections.abc import Iterable


class Trajectory:
    """Starts at `time`, `distance` before the line, at `speed`; holds its last speed for ever.

    Each arc is (duration, acceleration at its start, jerk). `crossing` is the time that the
    vehicle announces to the junction.
    """

    __slots__ = ("_knots", "crossing", "end")

    def __init__(
        self,
        time: float,
        distance: float,
        speed: float,
        arcs: Iterable[tuple[float, float, float]],
        crossing: float,
    ) -> None:
        self.crossing = crossing
        self._knots = []
        for span, acceleration, jerk in arcs:
            if span > 0:
                self._knots.append((time, distance, speed, acceleration, jerk))
                time += span
                distance -= span * (speed + span * (acceleration / 2 + span * jerk / 6))
                speed += span * (acceleration + span * jerk / 2)
        self._knots.append((time, distance, speed, 0.0, 0.0))
        self.end = time

    def at(self, time: float) -> tuple[float, float]:
        """The distance to the line, and the speed."""
        found = self._knots[0]
        for knot in self._knots:
            if knot[0] > time:
                break
            found = knot
        start, distance, speed, acceleration, jerk = found
        span = time - start
        return (
            distance - span * (speed + span * (acceleration / 2 + span * jerk / 6)),
            speed + span * (acceleration + span * jerk / 2),
        )

    def sample(self, points: int = 12) -> tuple[list[float], list[float], list[float]]:
        """Times, distances and speeds that are enough to draw it."""
        start = self._knots[0][0]
        span = (max(self.end, self.crossing) - start) / (points - 1)
        times = [start + span * index for index in range(points)]
        states = [self.at(time) for time in times]
        return times, [state[0] for state in states], [state[1] for state in states]
