"""The driver of a two-wheeled robot, in plain rclpy: speeds in, odometry out.

Put your hardware behind `Wheels`. As it stands, the wheels turn exactly as they are told.
docs/own-nodes.md shows how to run it.
"""

import os
from contextlib import suppress
from math import cos, isfinite, sin
from time import monotonic

import rclpy
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rclpy.executors import ExternalShutdownException
from rclpy.node import Node
from rclpy.qos import qos_profile_sensor_data

TRACK = 0.09  # m between the wheels
RATE = 30.0  # Hz; hier needs 20 or more
TIMEOUT = 0.5  # s without a command, after which the robot stops by itself


class Wheels:
    """The motors and their encoders."""

    def __init__(self) -> None:
        self.speeds, self.read_at = (0.0, 0.0), monotonic()

    def drive(self, left: float, right: float) -> None:
        """Set each wheel's speed over the ground, m/s."""
        self.speeds = left, right

    def travel(self) -> tuple[float, float]:
        """How far each wheel has rolled since the last call, m."""
        before, self.read_at = self.read_at, monotonic()
        left, right = (speed * (self.read_at - before) for speed in self.speeds)
        return left, right


class Driver(Node):
    """Listens to `motors`, and publishes `odom`. Start it in the robot's namespace."""

    def __init__(self) -> None:
        super().__init__("driver")
        # Where the middle of the axle is put down, in the lab's frame.
        self.x, self.y, self.yaw = (self.declare_parameter(n, 0.0).value for n in ("x", "y", "yaw"))
        self.wheels, self.commanded = Wheels(), monotonic()
        self.poses = self.create_publisher(Odometry, "odom", qos_profile_sensor_data)
        self.create_subscription(Twist, "motors", self.obey, 1)
        self.create_timer(1 / RATE, self.report)

    def obey(self, command: Twist) -> None:
        """Turn a speed and a rate of turn into the speeds of two wheels."""
        speed, apart = command.linear.x, command.angular.z * TRACK / 2
        if isfinite(speed + apart):
            self.reckon()
            self.wheels.drive(speed - apart, speed + apart)
            self.commanded = monotonic()

    def reckon(self) -> None:
        """Add up what the encoders have counted."""
        left, right = self.wheels.travel()
        ahead, turn = (left + right) / 2, (right - left) / TRACK
        self.x += ahead * cos(self.yaw + turn / 2)
        self.y += ahead * sin(self.yaw + turn / 2)
        self.yaw += turn

    def report(self) -> None:
        """Publish the pose, stamped with the time at which it was true."""
        self.reckon()
        if monotonic() - self.commanded > TIMEOUT:
            self.wheels.drive(0.0, 0.0)
        message = Odometry()
        message.header.stamp, message.header.frame_id = self.get_clock().now().to_msg(), "map"
        pose = message.pose.pose
        pose.position.x, pose.position.y = self.x, self.y
        pose.orientation.z, pose.orientation.w = sin(self.yaw / 2), cos(self.yaw / 2)
        self.poses.publish(message)


if __name__ == "__main__":
    os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    rclpy.init()
    driver = Driver()
    try:
        with suppress(KeyboardInterrupt, ExternalShutdownException):
            rclpy.spin(driver)
    finally:
        driver.wheels.drive(0.0, 0.0)
        rclpy.try_shutdown()
