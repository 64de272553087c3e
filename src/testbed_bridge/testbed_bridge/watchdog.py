"""Runs on the robot: passes drive commands on, and sends zero when they stop coming.

This file needs nothing of hier, so it can be copied to the robot alone:

    python3 watchdog.py --ros-args -r input:=/robot1/cmd_vel -r output:=/robot1/motors

Each robot needs an output of its own: on a shared one, it would hear the others' speeds.
"""

import signal
import sys
from contextlib import suppress
from math import hypot, inf, isfinite
from time import monotonic, sleep
from typing import Any
from uuid import uuid4

import rclpy
from geometry_msgs.msg import Twist, TwistStamped
from rcl_interfaces.msg import ParameterDescriptor
from rclpy.clock import Clock, ClockType
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.qos import QoSProfile, ReliabilityPolicy
from rclpy.signals import SignalHandlerOptions
from std_msgs.msg import String

PERIOD = 0.05  # s between checks, and between zeros
LISTEN = 1.5  # s at the start in which it only listens for another watchdog
SILENT = 1.0  # s after which that other one counts as gone
SENIOR = 1.0  # s by which a watchdog must be the older one to keep a disputed output
LAST_ZEROS = 6


def command_type(name: str) -> Any:
    """The message class of twist, twist_stamped or ackermann."""
    if name == "ackermann":
        from ackermann_msgs.msg import AckermannDriveStamped

        return AckermannDriveStamped
    if name not in ("twist", "twist_stamped"):
        raise ValueError(f"type must be twist, twist_stamped or ackermann, not {name!r}")
    return Twist if name == "twist" else TwistStamped


class Claim:
    """Finds other watchdogs on an output. Each says its ID and age on OUTPUT/_watchdog.

    The graph alone would not do: it lists a process that was killed for 20 s more.
    """

    def __init__(self, node: Node, output: str) -> None:
        self._node, self._output, self._topic = node, output, f"{output}/_watchdog"
        self._id, self._born = uuid4().hex, monotonic()
        self._rival, self._no_silent_rival = -inf, self._born  # when each was last so
        self._shared = False
        self.lost = False  # to a watchdog that was there first
        self._claims = node.create_publisher(String, self._topic, 1)
        node.create_subscription(String, self._topic, self._hear, 10)

    @property
    def holds(self) -> bool:
        """Whether speeds may go out."""
        return not (self.lost or self._shared) and monotonic() - self._born > LISTEN

    def renew(self) -> None:
        """Call at every check. A rival's robot may listen on after its watchdog has left."""
        now, node = monotonic(), self._node
        self._claims.publish(String(data=f"{self._id} {now - self._born}"))
        senders = node.get_publishers_info_by_topic(self._output)
        named = sum(sender.node_name == "watchdog" for sender in senders)
        if named <= node.count_publishers(self._topic):
            self._no_silent_rival = now
        elif now - self._no_silent_rival > SILENT:  # that of hier 0.1.0 makes no claims
            self._dispute(rival_age=inf)
        gone = now - self._rival > SILENT
        if self._shared and gone and node.count_subscribers(self._output) <= 1:
            self._shared = False
            node.get_logger().info(f"{self._output} is this robot's alone again")

    def _hear(self, claim: String) -> None:
        sender, _, age = claim.data.partition(" ")
        if sender != self._id:
            with suppress(ValueError):
                self._dispute(float(age))

    def _dispute(self, rival_age: float) -> None:
        self._rival = now = monotonic()
        self.lost |= now - self._born < rival_age + SENIOR
        if not (self._shared or self.lost):
            self._node.get_logger().error(
                f"another watchdog publishes {self._output} too. Sending zero until it has gone, "
                "and only one node listens there"
            )
        self._shared = True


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
        self._frame = "base_link"  # of its zeros, until a command names the robot's own
        self._output = self.create_publisher(self._type, "output", 1)
        # Best effort: a command that is sent again after a gap in the link is an old one.
        newest = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)
        self.create_subscription(self._type, "input", self._relay, newest)
        self.claim = Claim(self, self.resolve_topic_name("output"))
        self._told: set[str] = set()
        steady = Clock(clock_type=ClockType.STEADY_TIME)
        self.create_timer(PERIOD, self._check, clock=steady)
        self.create_timer(1.0, self._check_types, clock=steady)

    def halt(self) -> None:
        """Send zero."""
        message = self._type()
        if hasattr(message, "header"):
            message.header.stamp = self.get_clock().now().to_msg()
            message.header.frame_id = self._frame
        self._output.publish(message)

    def _parameter(self, name: str, default: object) -> Any:
        descriptor = ParameterDescriptor(read_only=True, dynamic_typing=True)
        return self.declare_parameter(name, default, descriptor).value

    def _relay(self, message: Any) -> None:
        if hasattr(message, "header"):
            self._frame = message.header.frame_id or self._frame
        if hasattr(message, "drive"):
            drive = message.drive
            speed, rest = drive.speed, [drive.steering_angle, drive.acceleration, drive.jerk]
            rest.append(drive.steering_angle_velocity)
        else:
            twist = getattr(message, "twist", message)
            speed = hypot(twist.linear.x, twist.linear.y, twist.linear.z)
            rest = [twist.angular.x, twist.angular.y, twist.angular.z]
        if (
            self.claim.holds
            and all(map(isfinite, (speed, *rest)))
            and abs(speed) <= self._max_speed
        ):
            self._heard = monotonic()
            self._output.publish(message)
        else:
            self._heard = -inf
            self.halt()

    def _check(self) -> None:
        self.claim.renew()
        if monotonic() - self._heard > self._timeout or not self.claim.holds:
            self.halt()

    def _check_types(self) -> None:
        """A node that expects another type hears nothing, and ROS does not say so."""
        ours = self._type.__name__
        for name, ends_of in (
            ("input", self.get_publishers_info_by_topic),
            ("output", self.get_subscriptions_info_by_topic),
        ):
            for end in ends_of(topic := self.resolve_topic_name(name)):
                words = f"node {end.node_name} takes {topic} for {end.topic_type}, not {ours}"
                if not end.topic_type.endswith(f"/{ours}") and words not in self._told:
                    self._told.add(words)
                    self.get_logger().warning(f"{words}; check the parameter `type`")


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
        while not (signals or node.claim.lost):
            executor.spin_once(PERIOD)
    finally:
        if node.claim.lost:
            print(
                f"watchdog: another watchdog already publishes {node.resolve_topic_name('output')}."
                " Give each robot a topic of its own, such as -r output:=/robot1/motors",
                file=sys.stderr,
            )
        for _ in range(LAST_ZEROS):
            node.halt()
            node.claim.renew()  # so that the other one has heard of us too
            sleep(PERIOD)
        rclpy.shutdown()
    return 2 if node.claim.lost else 0


if __name__ == "__main__":
    sys.exit(main())
