"""Keeping a run to the wall clock."""

from time import monotonic, sleep

LEAST_WINDOW = 0.5  # of a step: the time that controllers get to answer, however late the plant is


class Pace:
    """Ticks a step apart. A short delay is made up; after a long one the ticks move, not bunch."""

    def __init__(self, step: float) -> None:
        self._step = step
        self._tick = monotonic()
        self._late = False
        self._steps = self._missed = 0
        self._slip = 0.0

    def next_tick(self) -> float:
        """When, on the monotonic clock, the step that has just been sensed must end."""
        now = monotonic()
        self._tick += self._step
        self._late = now > self._tick
        if self._late:
            self._slip += now - self._tick
            self._tick = now
        return max(self._tick, now + LEAST_WINDOW * self._step)

    def count(self, answered: bool) -> None:
        """A step is on time if the plant was, and every answer was in."""
        self._steps += 1
        self._missed += self._late or not answered

    def wait(self) -> None:
        """Sleep out a step whose answers are in already."""
        self.next_tick()
        sleep(max(0.0, self._tick - monotonic()))
        self.count(True)

    def figures(self) -> dict[str, float]:
        """For the summary and the diagnostics."""
        return {
            "on_time_share": round(1 - self._missed / max(1, self._steps), 5),
            "missed_deadlines": self._missed,
            "clock_slip_s": round(self._slip, 3),
        }
