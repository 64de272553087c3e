"""The stand-in's body and its sensor, in the lab's own units. It knows nothing of the bridge."""

from dataclasses import dataclass
from math import atan, ceil, cos, exp, sin, tan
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

    def command(self, speed: float, steering: float) -> None:
        """Set the speed and the steering angle."""
        self.wanted_speed = speed
        self.wanted_steering = min(max(steering, -self.max_steering), self.max_steering)

    def twist(self, speed: float, yaw_rate: float) -> None:
        """The same from a Twist. At rest the wheels stay as they are."""
        self.command(speed, atan(yaw_rate * self.wheelbase / speed) if speed else self.steering)

    def move(self, duration: float) -> None:
        """Let time pass."""
        steps = max(ceil(duration / LONGEST_STEP), 1)
        dt = duration / steps
        motor, servo = 1 - exp(-dt / max(self.motor_lag, 1e-6)), 1 - exp(-dt / STEERING_LAG)
        for _ in range(steps):
            before = self.speed
            self.speed += (self.wanted_speed - self.speed) * motor
            self.steering += (self.wanted_steering - self.steering) * servo
            travel = (before + self.speed) * dt / 2
            turn = travel * tan(self.steering) / self.wheelbase
            self.x += travel * cos(self.yaw + turn / 2)
            self.y += travel * sin(self.yaw + turn / 2)
            self.yaw += turn

    def pose(self, offset: float) -> tuple[float, float, float]:
        """The true pose of a point ahead of the rear axle."""
        return self.x + offset * cos(self.yaw), self.y + offset * sin(self.yaw), self.yaw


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
