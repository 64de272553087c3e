"""Simulation time as the standards tell it: in UTC."""

from dataclasses import dataclass
from datetime import UTC, datetime

from v2x_gateway.remarks import Remark, Remarks

DEFAULT_START = datetime(2025, 1, 1, tzinfo=UTC)
INDEFINITE = 36000  # as a time mark: an hour away or more, or not bounded
MOST_SLIP = 1.0  # s between a live run's clock and this computer's

HOUR = 36000  # tenths of a second
# A receiver takes a mark just behind its clock for the past, so the last minute is not used.
FARTHEST_MARK = 3540.0  # s ahead
ITS_EPOCH = 1_072_915_200_000  # the start of 2004, in ms since 1970
LEAP_SECONDS = 5  # since 2004; the last was at the end of 2016


@dataclass(frozen=True)
class Clock:
    """Each method takes a simulation time, in s."""

    start: int  # when simulation time was 0, in tenths of a second since 1970

    @staticmethod
    def starting(unix_time: float) -> "Clock":
        """The clock whose simulation time 0 is this many seconds after the start of 1970."""
        return Clock(round(unix_time * 10))

    def unix_ms(self, time: float) -> int:
        """Milliseconds since 1970."""
        return self.start * 100 + round(time * 1000)

    def its_ms(self, time: float) -> int:
        """ETSI's `TimestampIts`: milliseconds since 2004, leap seconds included."""
        return self.unix_ms(time) - ITS_EPOCH + LEAP_SECONDS * 1000

    def minute_of_year(self, time: float) -> int:
        """Whole minutes since New Year."""
        date = datetime.fromtimestamp(self.unix_ms(time) // 1000, UTC)
        return ((date.timetuple().tm_yday - 1) * 24 + date.hour) * 60 + date.minute

    def ms_of_minute(self, time: float) -> int:
        """Milliseconds since that minute began."""
        return self.unix_ms(time) % 60_000

    def time_mark(self, time: float, now: float) -> int:
        """Tenths of a second within the hour. Rounding never puts a mark before `now`."""
        if time - now >= FARTHEST_MARK:
            return INDEFINITE
        nearest, soonest = (self.unix_ms(time) + 50) // 100, -(-self.unix_ms(now) // 100)
        return max(nearest, soonest) % HOUR


class LiveClock:
    """Unless the user gives the start, ties a live run to this computer's clock."""

    def __init__(self, start: datetime | None, realtime: bool, remarks: Remarks) -> None:
        self.clock = Clock.starting(start.timestamp()) if start else None
        self._keeps_up, self._remarks = realtime and start is None, remarks

    def follow(self, time: float, unix_time: float) -> None:
        """Note when a simulation time came. Setting the clock again moves every announced time."""
        if self.clock is None:
            self.clock = Clock.starting(unix_time - time)
        elif self._keeps_up and abs(self.clock.unix_ms(time) / 1000 - unix_time) > MOST_SLIP:
            self.clock = Clock.starting(unix_time - time)
            self._remarks[Remark.CLOCK_RESETS] += 1
