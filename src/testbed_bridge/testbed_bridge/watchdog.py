"""Runs on the robot: passes drive commands on, and sends zero when they stop coming.

This file needs nothing of hier, so it can be copied to the robot alone:

    python3 watchdog.py --ros-args -r input:=/robot1/cmd_vel -r output:=/cmd_vel -p type:=twist
"""

import signal
import sys
from math import inf, isfinite
from time import monotonic, sleep
from typing import Any

import rclpy
from geometry_msgs.msg import Twist, TwistStamped
from rcl_interfaces.msg import ParameterDescriptor
from rclpy.clock import Clock, ClockType
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.qos import QoSProfile, ReliabilityPolicy
from rclpy.signals import SignalHandlerOptions

PERIOD = 0.05  # s between checks, and between zeros


def command_type(name: str) -> Any:
    """The message class of twist, twist_stamped or ackermann."""
    if name == "ackermann":
        from ackermann_msgs.msg import AckermannDriveStamped

        return AckermannDriveStamped
    if name not in ("twist", "twist_stamped"):
        raise ValueError(f"type must be twist, twist_stamped or ackermann, not {name!r}")
    return Twist if name == "twist" else TwistStamped


class Watchdog(Node):
    """Relays `input` to `output`."""

    def __init__(self) -> None:
        super().__init__("watchdog")
        self._type = command_type(self._parameter("type", "twist"))
        self._timeout = float(self._parameter("timeout", 0.3))
        self._max_speed = float(self._parameter("max_speed", inf))
        if not (0 < self._timeout < inf and self._max_speed > 0):
            raise ValueError("timeout and max_speed must be above 0")
        if self.resolve_topic_name("input") == self.resolve_topic_name("output"):
            raise ValueError("input and output must be different topics")
        self._heard = -inf
        self._output = self.create_publisher(self._type, "output", 1)
        # Best effort: a command that is sent again after a gap in the link is an old one.
        newest = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)
        self.create_subscription(self._type, "input", self._relay, newest)
        self.create_timer(PERIOD, self._check, clock=Clock(clock_type=ClockType.STEADY_TIME))

    def halt(self) -> None:
        """Send zero."""
        message = self._type()
        if hasattr(message, "header"):
            message.header.stamp = self.get_clock().now().to_msg()
        self._output.publish(message)

    def _parameter(self, name: str, default: object) -> Any:
        descriptor = ParameterDescriptor(read_only=True, dynamic_typing=True)
        return self.declare_parameter(name, default, descriptor).value

    def _relay(self, message: Any) -> None:
        if hasattr(message, "drive"):
            speed, turn = message.drive.speed, message.drive.steering_angle
        else:
            twist = getattr(message, "twist", message)
            speed, turn = twist.linear.x, twist.angular.z
        if isfinite(speed) and isfinite(turn) and abs(speed) <= self._max_speed:
            self._heard = monotonic()
            self._output.publish(message)
        else:
            self._heard = -inf
            self.halt()

    def _check(self) -> None:
        if monotonic() - self._heard > self._timeout:
            self.halt()


def main() -> int:
    """Run until a signal comes, and leave the robot standing."""
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda number, _: signals.append(number))
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    try:
        node = Watchdog()
    except (ValueError, TypeError, ImportError) as error:
        print(f"watchdog: {error}", file=sys.stderr)
        rclpy.shutdown()
        return 2
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    try:
        while not signals:
            executor.spin_once(PERIOD)
    finally:
        for _ in range(3):
            node.halt()
            sleep(PERIOD)
        rclpy.shutdown()
    return 0


if __name__ == "__main__":
    sys.exit(main())
