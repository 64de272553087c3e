"""A robot's pose from a topic of its own, from one that carries every body, or from tf."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from math import atan2, inf, nan, sqrt
from time import monotonic
from typing import Any, NamedTuple

from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy, qos_profile_sensor_data

from hier_common.ros.poses import FAR, POSE_TYPE_NAMES, message_class, planar, seconds
from hier_common.testbed import SHARED_POSE_TYPES, Binding, Pose

SHARED = QoSProfile(depth=200, reliability=ReliabilityPolicy.BEST_EFFORT)
STATIC = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
OUTDATED = 2.0  # s after which a transform that is not static no longer holds
DEEPEST = 32  # frames above a body

Hear = Callable[[Binding, float, Pose], None]  # with the pose's stamp
Vector = tuple[float, float, float]


def listen_to_poses(node: Node, robots: Iterable[Binding], frame_id: str, hear: Hear) -> None:
    """Call back with each pose, as that of the robot's centre line. One that is unusable is NaN."""
    by_topic: dict[str, list[Binding]] = {}
    for robot in robots:
        by_topic.setdefault(robot.pose, []).append(robot)
    for topic, users in by_topic.items():
        kind = users[0].model.pose_type
        message_type = message_class(POSE_TYPE_NAMES[kind])
        read: Callable[[Any], Iterable[tuple[Binding, float, Pose]]]
        if kind == "tf":
            tree = Tree(users, frame_id)
            node.create_subscription(message_type, "/tf_static", tree.hear_static, STATIC)
            read = tree.hear
        else:
            read = partial(_listed if kind in SHARED_POSE_TYPES else _own, users)
        profile = SHARED if kind in SHARED_POSE_TYPES else qos_profile_sensor_data
        node.create_subscription(message_type, topic, partial(_pass_on, read, hear), profile)


def _pass_on(read: Callable[[Any], Iterable[Any]], hear: Hear, message: Any) -> None:
    for robot, stamp, pose in read(message):
        hear(robot, stamp, robot.model.aligned(pose))


def _own(robots: Sequence[Binding], message: Any) -> Iterator[tuple[Binding, float, Pose]]:
    yield robots[0], seconds(message), planar(message)


def _listed(robots: Sequence[Binding], message: Any) -> Iterator[tuple[Binding, float, Pose]]:
    """Bodies have names, or else their numbers in the list."""
    bodies = {getattr(body, "name", str(n)): body for n, body in enumerate(message.poses)}
    for robot in robots:
        if robot.body in bodies:
            yield robot, seconds(message), planar(bodies[robot.body])


class Transform(NamedTuple):
    """From a frame to its parent."""

    parent: str
    shift: Vector
    turn: tuple[float, float, float, float]  # a unit quaternion: x, y, z, w
    heard: float  # inf for a static one

    def rotate(self, v: Vector) -> Vector:
        """A direction, in the parent's frame."""
        x, y, z, w = self.turn
        a, b, c = 2 * (y * v[2] - z * v[1]), 2 * (z * v[0] - x * v[2]), 2 * (x * v[1] - y * v[0])
        return (
            v[0] + w * a + y * c - z * b,
            v[1] + w * b + z * a - x * c,
            v[2] + w * c + x * b - y * a,
        )


class Tree:
    """The latest transforms. A body has a new pose when the moving one nearest to it is new.

    Poses are in `frame_id`, or with none in the topmost frame.
    """

    def __init__(self, robots: Sequence[Binding], frame_id: str) -> None:
        self._robots, self._frame_id = robots, frame_id
        self._up: dict[str, Transform] = {}

    def hear_static(self, message: Any) -> None:
        """Take a message of /tf_static."""
        self._note(message, inf)

    def hear(self, message: Any) -> Iterator[tuple[Binding, float, Pose]]:
        """Take a message of /tf, and give the new poses."""
        stamps = self._note(message, now := monotonic())
        for robot in self._robots:
            chain = dict(self._chain(robot.body))
            moving = next((frame for frame, up in chain.items() if up.heard < inf), "")
            if moving in stamps:
                links = list(chain.values())
                whole = self._frame_id in ("", links[-1].parent)
                if whole and all(now - up.heard < OUTDATED for up in links):
                    yield robot, stamps[moving], _composed(links)

    def _note(self, message: Any, heard: float) -> dict[str, float]:
        stamps = {}
        for each in message.transforms:
            t, q = each.transform.translation, each.transform.rotation
            size = sqrt(q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w) or nan
            turn, frame = (
                (q.x / size, q.y / size, q.z / size, q.w / size),
                each.child_frame_id.lstrip("/"),
            )
            self._up[frame] = Transform(
                each.header.frame_id.lstrip("/"), (t.x, t.y, t.z), turn, heard
            )
            stamps[frame] = seconds(each)
        return stamps

    def _chain(self, frame: str) -> Iterator[tuple[str, Transform]]:
        for _ in range(DEEPEST):
            if frame == self._frame_id or frame not in self._up:
                return
            yield frame, self._up[frame]
            frame = self._up[frame].parent


def _composed(links: Iterable[Transform]) -> Pose:
    point, ahead = (0.0, 0.0, 0.0), (1.0, 0.0, 0.0)
    for link in links:
        (x, y, z), ahead = link.rotate(point), link.rotate(ahead)
        point = x + link.shift[0], y + link.shift[1], z + link.shift[2]
    if abs(point[0]) + abs(point[1]) < FAR and abs(ahead[0]) + abs(ahead[1]) > 0:
        return point[0], point[1], atan2(ahead[1], ahead[0])
    return nan, nan, nan
