"""The body of a stand-in that has two driven wheels, and no steering."""

from dataclasses import dataclass
from math import inf

from testbed_bridge.bicycle import Bicycle


@dataclass
class DifferentialDrive(Bicycle):
    """Its pose is that of the middle of its axle, and `steering` is its rate of turn."""

    max_turn_rate: float = inf

    def twist(self, speed: float, yaw_rate: float) -> None:
        """Set the speed and the rate of turn. It can turn on the spot."""
        self._order(speed, min(max(yaw_rate, -self.max_turn_rate), self.max_turn_rate))

    def _steering_lag(self) -> float:
        return self.motor_lag  # the same two motors turn it

    def _turn(self, travel: float, dt: float) -> float:
        return self.steering * dt


def body_of(drive: str, max_turn_rate: float, **body: float) -> Bicycle:
    """The body for either kind of drive."""
    if drive == "differential":
        return DifferentialDrive(**body, max_turn_rate=max_turn_rate)
    return Bicycle(**body)
