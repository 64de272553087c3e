"""The stand-in's body and its sensor, in the lab's own units. It knows nothing of the bridge."""

from collections import deque
from dataclasses import dataclass
from math import atan, ceil, copysign, cos, exp, sin, tan
from random import Random

STEERING_LAG = 0.05  # s
LONGEST_STEP = 0.02  # s
NOISE_BASE = 0.2  # m; the noise in yaw is that in position, over this distance


@dataclass
class Bicycle:
    """A kinematic bicycle whose motor and servo answer late. Its pose is that of the rear axle."""

    x: float
    y: float
    yaw: float
    wheelbase: float
    max_steering: float
    motor_lag: float
    speed: float = 0.0
    steering: float = 0.0
    wanted_speed: float = 0.0
    wanted_steering: float = 0.0
    dead_time: float = 0.0  # before a command takes effect
    speed_step: float = 0.0  # commanded speeds are rounded down to this

    def __post_init__(self) -> None:
        self._time = 0.0
        self._orders: deque[tuple[float, float, float]] = deque()  # when, speed and steering

    def command(self, speed: float, steering: float) -> None:
        """Set the speed and the steering angle."""
        self._order(speed, min(max(steering, -self.max_steering), self.max_steering))

    def twist(self, speed: float, yaw_rate: float) -> None:
        """The same from a Twist. At rest the wheels stay as they are."""
        self.command(speed, atan(yaw_rate * self.wheelbase / speed) if speed else self.steering)

    def move(self, duration: float) -> None:
        """Let time pass."""
        end = self._time + duration
        while self._orders and self._orders[0][0] <= end:
            self._roll_until(self._orders[0][0])
            _, self.wanted_speed, self.wanted_steering = self._orders.popleft()
        self._roll_until(end)

    def _order(self, speed: float, steering: float) -> None:
        if self.speed_step:
            speed = copysign((abs(speed) + 1e-9) // self.speed_step * self.speed_step, speed)
        self._orders.append((self._time + self.dead_time, speed, steering))
        if not self.dead_time:
            _, self.wanted_speed, self.wanted_steering = self._orders.pop()

    def _roll_until(self, time: float) -> None:
        duration, self._time = time - self._time, time
        steps = max(ceil(duration / LONGEST_STEP), 1)
        dt = duration / steps
        motor, servo = (
            1 - exp(-dt / max(lag, 1e-6)) for lag in (self.motor_lag, self._steering_lag())
        )
        for _ in range(steps):
            before = self.speed
            self.speed += (self.wanted_speed - self.speed) * motor
            self.steering += (self.wanted_steering - self.steering) * servo
            travel = (before + self.speed) * dt / 2
            turn = self._turn(travel, dt)
            self.x += travel * cos(self.yaw + turn / 2)
            self.y += travel * sin(self.yaw + turn / 2)
            self.yaw += turn

    def _steering_lag(self) -> float:
        return STEERING_LAG

    def _turn(self, travel: float, dt: float) -> float:
        return travel * tan(self.steering) / self.wheelbase

    def pose(
        self, offset: float, left: float = 0.0, turned: float = 0.0
    ) -> tuple[float, float, float]:
        """The true pose of a marker that sits ahead of the rear axle, to its left, and turned."""
        c, s = cos(self.yaw), sin(self.yaw)
        return self.x + offset * c - left * s, self.y + offset * s + left * c, self.yaw + turned


class Sensor:
    """Adds noise to poses, and loses them in bursts."""

    def __init__(self, noise: float, dropouts: float, dropout_length: float, seed: str) -> None:
        self._noise, self._dropouts, self._length = noise, dropouts, dropout_length
        self._random = Random(seed)
        self._blind = 0.0  # the time left of a dropout

    def read(
        self, pose: tuple[float, float, float], dt: float
    ) -> tuple[float, float, float] | None:
        """What is reported, `dt` after the last reading."""
        random, noise = self._random, self._noise
        self._blind -= dt
        if self._blind <= 0 and random.random() < self._dropouts * dt:
            self._blind = random.expovariate(1 / self._length)
        if self._blind > 0:
            return None
        x, y, yaw = pose
        return random.gauss(x, noise), random.gauss(y, noise), random.gauss(yaw, noise / NOISE_BASE)
