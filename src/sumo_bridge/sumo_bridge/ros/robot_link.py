"""The plant's topics for a testbed: matched robots for their twins, and their true poses."""

import logging
from functools import partial
from time import monotonic
from typing import Any

from rclpy.qos import qos_profile_sensor_data
from std_msgs.msg import String

from hier_common import topics
from hier_common.errors import RunError
from hier_common.messages.testbed import NO_POSE, RobotCourses, RobotStates
from hier_common.ros import qos
from hier_common.ros.bodies import listen_to_poses
from hier_common.ros.codec import to_bytes
from hier_common.ros.host import Host
from hier_common.ros.namespace import in_namespace
from hier_common.ros.nodes import advertise
from hier_common.ros.poses import (
    COMMAND_TYPE_NAMES,
    POSE_TYPE_NAMES,
    POSE_TYPES,
    message_class,
    planar,
)
from hier_common.testbed import Binding, Lab, Pose
from sumo_bridge.plant import Plant
from sumo_bridge.ros.exchange import Record
from sumo_bridge.ros.robot_recorder import RobotRecorder

NOTICE = 10.0  # s of waiting before the user is told for whom

log = logging.getLogger(__name__)


class RobotLink:
    """Call `wait` before the first step, `step` before each advance, and `tell` after it."""

    def __init__(self, host: Host, plant: Plant, record: Record | None) -> None:
        assert plant.twins and plant.ground_truth
        self._host, self._plant, self._record = host, plant, record
        self._twins, self._ground_truth = plant.twins, plant.ground_truth
        lab = Lab.of(plant.folder)
        self._robots = {robot.name: robot for robot in lab.robots}
        self._states: RobotStates | None = None
        self._heard = monotonic()
        self._raw = RobotRecorder(host, record) if record else None
        self._unseen = {robot.name for robot in lab.robots if not robot.away}  # of true poses
        host.listen(RobotStates, topics.ROBOTS, qos.LIVE, self._hear)
        self._courses = advertise(host.node, RobotCourses, topics.COURSES, qos.LIVE)
        unjudged = [robot for robot in lab.robots if not robot.truth]
        listen_to_poses(host.node, unjudged, lab.frame_id, self._see)
        self._recorded: set[str] = set()
        for name, robot in self._robots.items():
            goals = in_namespace(topics.robot_order(name, "goal"))
            host.node.create_subscription(String, goals, partial(self._hear_goal, name), qos.LIVE)
            if robot.truth:
                kind, see = POSE_TYPES["pose_stamped"], partial(self._see_truth, robot)
                host.node.create_subscription(kind, robot.truth, see, qos_profile_sensor_data)
            if self._raw:
                self._record_topics_of(robot, self._raw)

    def wait(self) -> None:
        """Until every robot is on its route. They enter SUMO before any other vehicle does."""
        spin_until, limit = self._host.spin_until, self._plant.sim.settings.ros.startup
        began = monotonic()
        if not spin_until(lambda: not self._absent(), began + min(NOTICE, limit)):
            log.warning("waiting for robots: %s", self._absent())
            if not spin_until(lambda: not self._absent(), began + limit):
                raise RunError(f"gave up after {limit:g} s (ros.startup): {self._absent()}")
        self._plant.admit_robots()
        self._host.time = self._plant.time
        if self._raw:
            self._raw.begin()
        self.tell()

    def step(self) -> None:
        """Date the news that the step will use, and record it."""
        self._twins.age = monotonic() - self._heard
        if self._record and self._states:
            self._record(topics.ROBOTS, self._states, self._host.time, None)
        self._states = None
        if self._raw:
            self._raw.collect()

    def tell(self) -> None:
        """Send the bridge the lanes that each robot is to follow."""
        courses = self._twins.courses()
        self._courses.publish(raw := to_bytes(courses))
        if self._record:
            self._record(topics.COURSES, courses, self._plant.time, raw)

    def _absent(self) -> str:
        missing, found = self._twins.missing(), []
        for name, robot in self._robots.items():
            if name in self._unseen or missing.get(name) == NO_POSE:
                topic = robot.pose if name in missing else robot.truth or robot.pose
                found.append(f"{name} has no pose on {topic}")
            elif name in missing:
                found.append(f"{name} is not on its route")
        return "; ".join(found)

    def _hear(self, states: RobotStates) -> None:
        self._states, self._heard = states, monotonic()
        self._twins.hear(states)

    def _hear_goal(self, name: str, goal: String) -> None:
        self._twins.robots[name].set_goal(goal.data.strip())

    def _see_truth(self, robot: Binding, message: Any) -> None:
        self._see(robot, 0.0, robot.model.aligned(planar(message)))

    def _see(self, robot: Binding, _stamp: float, pose: Pose) -> None:
        self._unseen.discard(robot.name)
        self._ground_truth.see(robot.name, pose)

    def _record_topics_of(self, robot: Binding, raw: RobotRecorder) -> None:
        for what, kind in (
            ("pose", message_class(POSE_TYPE_NAMES[robot.model.pose_type])),
            ("truth", POSE_TYPES["pose_stamped"]),
            ("command", message_class(COMMAND_TYPE_NAMES[robot.model.command_type])),
        ):
            if (topic := getattr(robot, what)) and topic not in self._recorded:
                self._recorded.add(topic)
                raw.keep(kind, topic, topics.robot_copy(robot.name, what))
