"""A stand-in robot: a process that takes drive commands and gives poses, as a real one does."""

import json
import os
import sys
from math import cos, sin
from time import monotonic
from typing import Any

import rclpy
from geometry_msgs.msg import PoseStamped
from rclpy.node import Node
from rclpy.qos import qos_profile_sensor_data
from rclpy.signals import SignalHandlerOptions
from rclpy.utilities import remove_ros_args

from hier_common.ros.executor import events_executor
from hier_common.ros.lifetime import Lifetime
from hier_common.ros.namespace import in_namespace
from hier_common.ros.poses import POSE_TYPES, place_and_turn
from testbed_bridge.bicycle import Sensor
from testbed_bridge.differential import body_of
from testbed_bridge.watchdog import command_type
from tf2_msgs.msg import TFMessage

RATE = 25.0  # Hz
TIMEOUT = 0.5  # s without a command, after which it stops, as it would behind the watchdog
NONSENSE = 1e3  # m/s or rad/s; a command beyond this, or NaN, stops it


class StandInNode(Node):
    """`spec` holds its topics, its body and its sensor; it knows of no road and no run."""

    def __init__(self, name: str, spec: dict[str, Any]) -> None:
        super().__init__(name, namespace=in_namespace("/stand_in"))
        self._body, self._sensor = body_of(**spec["body"]), Sensor(**spec["sensor"])
        self._marker = spec["marker"]
        self._moved = self._sensed = self._commanded = monotonic()
        on_tf = spec["pose_type"] == "tf"
        self._pose = POSE_TYPES["transform_stamped" if on_tf else spec["pose_type"]]()
        self._truth = PoseStamped()
        self._sent = TFMessage(transforms=[self._pose]) if on_tf else self._pose
        self._pose.header.frame_id = self._truth.header.frame_id = spec["frame_id"]
        if hasattr(self._pose, "child_frame_id"):
            self._pose.child_frame_id = spec["child_frame"]
        sensor = qos_profile_sensor_data
        self._poses = self.create_publisher(type(self._sent), spec["pose"], 10 if on_tf else sensor)
        self._truths = self.create_publisher(PoseStamped, spec["truth"], sensor)
        self.create_subscription(command_type(spec["command_type"]), spec["command"], self._obey, 1)
        self.create_timer(1 / RATE, self._tell)

    def _move(self) -> float:
        now = monotonic()
        obeyed = min(max(self._commanded + TIMEOUT, self._moved), now)
        self._body.move(obeyed - self._moved)
        if obeyed < now:
            self._body.twist(0.0, 0.0)
            self._body.move(now - obeyed)
        self._moved = now
        return now

    def _obey(self, message: Any) -> None:
        self._commanded = self._move()
        if hasattr(message, "drive"):
            obey, values = self._body.command, (message.drive.speed, message.drive.steering_angle)
        else:
            twist = getattr(message, "twist", message)
            obey, values = self._body.twist, (twist.linear.x, twist.angular.z)  # type: ignore[assignment]
        obey(*(values if all(abs(value) < NONSENSE for value in values) else (0.0, 0.0)))

    def _tell(self) -> None:
        now, stamp = self._move(), self.get_clock().now().to_msg()
        truth = self._body.pose(*self._marker)
        seen, self._sensed = self._sensor.read(truth, now - self._sensed), now
        for publisher, sent, message, pose in (
            (self._poses, self._sent, self._pose, seen),
            (self._truths, self._truth, self._truth, truth),
        ):
            if pose:
                message.header.stamp, (place, turn) = stamp, place_and_turn(message)
                place.x, place.y = pose[:2]
                turn.z, turn.w = sin(pose[2] / 2), cos(pose[2] / 2)
                publisher.publish(sent)


def main() -> int:
    """Usage: stand_in JSON NAME. A run starts it; the arguments are not for users."""
    spec, name = remove_ros_args(sys.argv)[1:]
    lifetime = Lifetime(grace=3)
    os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    node, executor = StandInNode(name, json.loads(spec)), events_executor()
    executor.add_node(node)
    while lifetime.signal is None:
        executor.spin_once(0.1)
    executor.shutdown()
    node.destroy_node()
    rclpy.shutdown()
    return 0


if __name__ == "__main__":
    sys.exit(main())
