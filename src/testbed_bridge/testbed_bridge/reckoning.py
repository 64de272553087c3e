"""Dead reckoning with bounds: how far a robot must have gone on its commands, and how far it can.

Everything is at full scale.
"""

from bisect import bisect_right
from collections import deque
from math import exp
from typing import NamedTuple

from hier_common.testbed import Model

CREEP = 0.3  # m/s; told to go slower than this, a real drive may not move at all
SLACK = 0.3  # s by which a robot may answer, or its poses come, later than its model says
SILENCE = 0.2  # s without a command, after which its watchdog may have stopped it
MEMORY = 4.0  # s


class Travel(NamedTuple):
    """Three odometers, m."""

    least: float
    crept: float  # on commands too slow to count towards `least`
    most: float

    def since(self, earlier: "Travel") -> "Travel":
        """The distances between two readings."""
        return Travel(*(now - then for now, then in zip(self, earlier, strict=True)))


class Reckoning:
    """Call `add` with every command that is sent."""

    def __init__(self, model: Model, scale: float) -> None:
        self._delay, self._step = model.dead_time + SLACK, model.speed_step * scale
        self._lag = max(model.motor_lag, 1e-3)
        self._commands: deque[tuple[float, float]] = deque()  # those that it may be obeying
        self._times: deque[float] = deque()
        self._readings: deque[Travel] = deque()
        self._slowest = self._fastest = 0.0

    def add(self, now: float, speed: float) -> None:
        """Note a command as it is sent."""
        reading = self.at(now)
        dt = now - self._times[-1] if self._times else 0.0
        commands = self._commands
        if dt > SILENCE or not commands:
            commands.append((now, 0.0))
        commands.append((now, speed))
        while commands[1][0] < now - self._delay:
            commands.popleft()
        low = max(min(sent for _, sent in commands) - self._step, 0.0)
        high = max(sent for _, sent in commands)
        self._slowest = min(low, low + (self._slowest - low) * exp(-dt / self._lag))
        self._fastest = max(high, high + (self._fastest - high) * exp(-dt / (2 * self._lag)))
        self._times.append(now)
        self._readings.append(reading)
        while self._times[0] < now - MEMORY:
            self._times.popleft()
            self._readings.popleft()

    def at(self, time: float) -> Travel:
        """The odometers at a time in the last few seconds."""
        if not self._times:
            return Travel(0.0, 0.0, 0.0)
        index = max(bisect_right(self._times, time) - 1, 0)
        then, dt = self._readings[index], max(time - self._times[index], 0.0)
        if index + 1 < len(self._times):
            share = dt / (self._times[index + 1] - self._times[index] or 1.0)
            ends = zip(then, self._readings[index + 1], strict=True)
            return Travel(*(a + (b - a) * share for a, b in ends))
        sure = self._slowest * min(dt, SILENCE)
        least, crept = (sure, 0.0) if self._slowest >= CREEP else (0.0, sure)
        return Travel(then.least + least, then.crept + crept, then.most + self._fastest * dt)
