"""The standard messages that robots speak, with their poses as points on a floor."""

from importlib import import_module
from math import atan2, nan
from typing import Any

FAR = 1e8  # m; nothing on Earth is farther

POSE_TYPE_NAMES = {
    "odometry": "nav_msgs/msg/Odometry",
    "pose_stamped": "geometry_msgs/msg/PoseStamped",
    "pose_with_covariance_stamped": "geometry_msgs/msg/PoseWithCovarianceStamped",
    "transform_stamped": "geometry_msgs/msg/TransformStamped",
}
COMMAND_TYPE_NAMES = {
    "twist": "geometry_msgs/msg/Twist",
    "twist_stamped": "geometry_msgs/msg/TwistStamped",
    "ackermann": "ackermann_msgs/msg/AckermannDriveStamped",
}


def message_class(name: str) -> Any:
    """From a full name, such as nav_msgs/msg/Odometry."""
    package, _, message = name.split("/")
    return getattr(import_module(f"{package}.msg"), message)


POSE_TYPES = {key: message_class(name) for key, name in POSE_TYPE_NAMES.items()}


def place_and_turn(message: Any) -> tuple[Any, Any]:
    """The position and the quaternion inside any of the pose types."""
    if hasattr(message, "transform"):
        return message.transform.translation, message.transform.rotation
    pose = getattr(message.pose, "pose", message.pose)
    return pose.position, pose.orientation


def planar(message: Any) -> tuple[float, float, float]:
    """x, y and yaw; all NaN for no pose. Trackers send a null quaternion for a lost body."""
    place, turn = place_and_turn(message)
    x, y, z, w = turn.x, turn.y, turn.z, turn.w
    east, north = w * w + x * x - y * y - z * z, 2 * (w * z + x * y)
    if 0 < abs(east) + abs(north) < FAR and abs(place.x) + abs(place.y) < FAR:
        return place.x, place.y, atan2(north, east)
    return nan, nan, nan


def seconds(message: Any) -> float:
    """The stamp in its header."""
    return float(message.header.stamp.sec + message.header.stamp.nanosec * 1e-9)
