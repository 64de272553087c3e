"""The rules of a signal's stop line: when a CAV may give up being able to stop for it."""

from math import inf
from typing import NamedTuple

from cav_agent.approach import Approach, Grant
from cav_agent.barriers import STANDING, Barriers
from cav_agent.kinematics import time_to_cover
from hier_common.sequencer import TICK

SHORTEST_YELLOW = 2.0  # s, assumed at a signal that is not on the map
YELLOW_MARGIN = 0.5  # s, left of the yellow when a CAV crosses at the latest
GRANT_MARGIN = 0.2  # s, left of a grant by one who could still stop
WALKING = 2.0  # m/s

OPEN, CLOSED = 0.0, inf  # as times for which the line is closed


class Signal(NamedTuple):
    """A stop line as the CAV sees it. The names are those of CavObservation."""

    light: str
    stop_distance: float
    speed: float
    speed_limit: float


class StopLine:
    """One CAV's view of one stop line. `approach` is None at a signal that is not on the map."""

    def __init__(
        self, approach: Approach | None, barriers: Barriers, green_margin: float | None
    ) -> None:
        self._approach, self._barriers, self._green_margin = approach, barriers, green_margin
        self._usable_yellow = (approach.yellow if approach else SHORTEST_YELLOW) - YELLOW_MARGIN
        self._has_stopped = False
        self._grant: Grant | None = None
        self.green_at = -inf  # when the camera last saw green

    def closed_for(self, now: float, seen: Signal, wish: float) -> float:
        """How long it must be able to stay behind the line, if its next speed is `wish`."""
        if not seen.light:
            return OPEN
        if seen.light in ("G", "g"):
            return self._on_green(now, seen, wish)
        if seen.light == "s":
            return self._go_after_stopping(seen)
        wait = self._by_the_lights(now, seen, wish)
        if self._grant or (self._approach and self._approach.grant):
            return min(wait, self._by_grant(now, seen, wish))
        return wait

    def _by_grant(self, now: float, seen: Signal, wish: float) -> float:
        """A grant that is withdrawn, or no longer heard, holds only for one who cannot stop."""
        heard = self._approach.grant if self._approach else None
        can_stop = self._can_stop_in_comfort(seen)
        if can_stop or (heard and heard.firm):
            self._grant = heard if heard and heard.firm else None
        if self._grant is None:
            return CLOSED
        deadline = self._grant.end - (GRANT_MARGIN if can_stop else 0.0)
        crossing, start = self._crossing_time(now, seen, wish), self._grant.start
        if crossing > deadline:
            return CLOSED
        return OPEN if max(crossing, now + self._barriers.dt) >= start else start - now

    def _by_the_lights(self, now: float, seen: Signal, wish: float) -> float:
        if self._green_is_promised(now):
            return self._before_promised_green(now, seen, wish)
        if seen.light == "y" and not self._can_stop_in_comfort(seen):
            yellow_ends = self.green_at + self._usable_yellow + YELLOW_MARGIN / 2
            return OPEN if self._crossing_time(now, seen, wish) <= yellow_ends else CLOSED
        return CLOSED

    def _on_green(self, now: float, seen: Signal, wish: float) -> float:
        """It may go on if it will be across within a yellow that begins now, or the promise."""
        self.green_at, approach = now, self._approach
        before_red = now + self._usable_yellow
        deadline = max(before_red, approach.green_is_certain_until(now) if approach else -inf)
        if self._green_margin is not None and approach and self._can_stop_in_comfort(seen):
            deadline = min(deadline, approach.latest_end - self._green_margin)
        moving_off = wish < WALKING  # at a yellow it would stop at once, or be across at once
        if moving_off and deadline >= before_red:
            return OPEN
        return OPEN if self._crossing_time(now, seen, wish) <= deadline else CLOSED

    def _green_is_promised(self, now: float) -> bool:
        return self._approach is not None and now - TICK <= self._approach.promise.start < inf

    def _before_promised_green(self, now: float, seen: Signal, wish: float) -> float:
        """The line is closed until that green begins, if the CAV will get across in it."""
        assert self._approach
        start, end = self._approach.promise
        margin = self._green_margin
        deadline = end + self._usable_yellow if margin is None else end - margin
        return start - now if self._crossing_time(now, seen, wish) <= deadline else CLOSED

    def _go_after_stopping(self, seen: Signal) -> float:
        at_line = seen.stop_distance < 2 * self._barriers.stop_short + self._barriers.slack(0)
        self._has_stopped |= seen.speed < STANDING and at_line
        return OPEN if self._has_stopped else CLOSED

    def _can_stop_in_comfort(self, seen: Signal) -> bool:
        return self._barriers.can_halt(seen.stop_distance, seen.speed, self._barriers.comfort)

    def _crossing_time(self, now: float, seen: Signal, wish: float) -> float:
        """When it will be across, if it goes on as it wishes to."""
        dt, speed, wish = self._barriers.dt, seen.speed, max(wish, 0.0)
        left = seen.stop_distance + self._barriers.slack(speed) - (speed + wish) * dt / 2
        if left <= 0:
            return now
        top = seen.speed_limit
        if self._approach:
            top = min(top, self._approach.movement.speed)
        return now + dt + time_to_cover(left, wish, (wish - speed) / dt, top)
