"""The bridge: robots' poses in and their drive commands out, with the emergency stop."""

import logging
import sys
from functools import partial
from itertools import islice, product
from math import atan, inf, isnan
from pathlib import Path
from time import monotonic, sleep
from typing import Any

from rclpy.event_handler import SubscriptionEventCallbacks
from rclpy.qos import QoSProfile, qos_profile_sensor_data
from rclpy.utilities import remove_ros_args
from rosgraph_msgs.msg import Clock
from std_msgs.msg import Bool
from std_srvs.srv import Trigger

from hier_common import topics
from hier_common.driving.line import Leg
from hier_common.layout import BRIDGE
from hier_common.messages.fleet import CavCommand
from hier_common.messages.testbed import AWAY, EMERGENCY_STOP, RobotCourses, RobotStates
from hier_common.roadmap import RoadMap
from hier_common.ros import qos
from hier_common.ros.bodies import listen_to_poses
from hier_common.ros.codec import from_time, to_bytes
from hier_common.ros.host import Host, run_process
from hier_common.ros.namespace import in_namespace
from hier_common.ros.nodes import advertise
from hier_common.run_folder import RunFolder
from hier_common.settings import Settings
from hier_common.testbed import Binding, Lab, Pose
from testbed_bridge.pilot import Pilot
from testbed_bridge.robot_health import RobotHealth
from testbed_bridge.watchdog import command_type

PRESSED = 1.0  # s after a `true` on the stop topic, during which the button counts as held
LAST_ZEROS = 3  # sent at shutdown, for a robot that listens with best effort
COMMANDS = QoSProfile(depth=1000)  # of every CAV, but none from before the bridge started

log = logging.getLogger(__name__)


class Drive:
    """One robot's command topic."""

    def __init__(self, host: Host, robot: Binding, scale: float) -> None:
        self._clock, self._model, self._scale = host.node.get_clock(), robot.model, scale
        self._message = command_type(robot.model.command_type)()
        if hasattr(self._message, "header"):
            self._message.header.frame_id = robot.base_frame
        self._publisher = host.node.create_publisher(type(self._message), robot.command, 1)

    def send(self, speed: float, curvature: float) -> None:
        """Scale a command down, and publish it."""
        message, speed, curvature = self._message, speed / self._scale, curvature * self._scale
        if hasattr(message, "header"):
            message.header.stamp = self._clock.now().to_msg()
        if hasattr(message, "drive"):
            message.drive.speed = speed
            message.drive.steering_angle = atan(curvature * self._model.wheelbase)
        else:
            twist = getattr(message, "twist", message)
            twist.linear.x, twist.angular.z = speed, speed * curvature
        self._publisher.publish(message)


class Bridge:
    """Every robot of a run."""

    def __init__(self, host: Host, lab: Lab, settings: Settings, roadmap: RoadMap) -> None:
        self._host, node = host, host.node
        self._pilots = {robot.name: Pilot(robot, lab, roadmap, settings) for robot in lab.robots}
        self._guards = [pilot.guard for pilot in self._pilots.values()]
        self._drives = [Drive(host, robot, lab.scale) for robot in lab.robots]
        self._refused, self._pressed = 0, -inf
        self._health = [RobotHealth(host, r, self._pilots[r.name]) for r in lab.robots]
        self._states = advertise(node, RobotStates, topics.ROBOTS, qos.LIVE)
        self._lanes = roadmap.lanes
        listen_to_poses(node, lab.robots, lab.frame_id, self._hear_pose)
        host.listen(RobotCourses, topics.COURSES, qos.LIVE, self._hear_courses)
        for name, what in product(self._pilots, ("join", "leave")):
            service = in_namespace(topics.robot_order(name, what))
            node.create_service(Trigger, service, partial(self._serve_presence, name, what))
        host.listen(CavCommand, topics.CAV_COMMAND, COMMANDS, self._hear_command)
        node.create_subscription(Clock, in_namespace(topics.CLOCK), self._hear_clock, qos.LIVE)
        # No one profile hears every kind of publisher as surely as it can be heard.
        for profile in (qos.LIVE, qos.LATCHED, qos_profile_sensor_data):
            quiet = SubscriptionEventCallbacks(use_default_callbacks=False)
            node.create_subscription(
                Bool, in_namespace(topics.STOP), self._button, profile, event_callbacks=quiet
            )
        node.create_service(Trigger, in_namespace(topics.STOP), self._serve_stop)
        node.create_service(Trigger, in_namespace(topics.RESET), self._serve_reset)
        node.create_timer(1 / lab.rate, self._drive)
        node.create_timer(1.0, self._diagnose)
        if settings.testbed.hold:
            self._stop()

    def close(self) -> None:
        """Leave every robot standing."""
        for _ in range(LAST_ZEROS):
            for drive in self._drives:
                drive.send(0.0, 0.0)
            sleep(0.03)

    def _hear_pose(self, robot: Binding, stamp: float, pose: Pose) -> None:
        if isnan(pose[0]):
            self._host.gate.refuse(robot.pose, "its pose is not finite, or has a null quaternion")
        self._pilots[robot.name].hear_pose(monotonic(), stamp, pose, self._guards)

    def _hear_courses(self, courses: RobotCourses) -> None:
        if sum(courses.sizes) != len(courses.lane) or not self._lanes.keys() >= set(courses.lane):
            self._host.gate.refuse(topics.COURSES, "its lanes are not as sized, or not on the map")
            return
        legs = map(Leg, courses.lane, courses.change_start, courses.change_length)
        for name, goal, size in zip(courses.vehicle, courses.goal, courses.sizes, strict=True):
            course = list(islice(legs, size))
            if pilot := self._pilots.get(name):
                pilot.follow(course, has_goal=bool(goal))

    def _hear_clock(self, message: Clock) -> None:
        self._host.time = from_time(message.clock)

    def _hear_command(self, command: CavCommand) -> None:
        if pilot := self._pilots.get(command.vehicle):
            self._refused += not pilot.hear_command(monotonic(), self._host.time, command)

    def _drive(self) -> None:
        now, states = monotonic(), RobotStates(self._host.time, refused_commands=self._refused)
        for pilot, drive in zip(self._pilots.values(), self._drives, strict=True):
            drive.send(*pilot.drive(now))
            pilot.report(now, states)
        self._states.publish(to_bytes(states))

    def _stop(self) -> None:
        if any(pilot.status not in (EMERGENCY_STOP, AWAY) for pilot in self._pilots.values()):
            log.warning(
                "emergency stop: the robots stand until %s is called", in_namespace(topics.RESET)
            )
        for pilot in self._pilots.values():
            pilot.stop()
        self._drive()

    def _button(self, message: Bool) -> None:
        if message.data:
            self._pressed = monotonic()
            self._stop()

    def _serve_stop(self, _: Any, response: Any) -> Any:
        self._stop()
        response.success, response.message = True, "the robots are stopped until a reset"
        return response

    def _serve_reset(self, _: Any, response: Any) -> Any:
        response.success = monotonic() - self._pressed > PRESSED
        response.message = f"{in_namespace(topics.STOP)} is still true"
        if response.success:
            response.message = "the robots are released"
            log.warning("reset: %s", response.message)
            for pilot in self._pilots.values():
                pilot.reset()
        return response

    def _serve_presence(self, name: str, what: str, _: Any, response: Any) -> Any:
        if what == "join":
            self._pilots[name].join(monotonic())
            response.message = f"{name} drives as soon as it is on its route, and has room"
        else:
            self._pilots[name].leave()
            response.message = f"{name} stands, and is an obstacle until it is lifted off the road"
        log.warning("%s: %s", what, response.message)
        self._drive()
        response.success = True
        return response

    def _diagnose(self) -> None:
        self._host.report([health.check(monotonic()) for health in self._health])


def main() -> int:
    """Usage: node RUN_FOLDER bridge [--ros-args ...]"""

    def work(host: Host) -> None:
        lab = Lab.of(RunFolder(Path(remove_ros_args(sys.argv)[1])))
        bridge = Bridge(host, lab, *host.wait_for_run())
        try:
            host.announce()
            host.spin_until(lambda: False)
        finally:
            bridge.close()

    return run_process(BRIDGE, work)


if __name__ == "__main__":
    sys.exit(main())
