"""The standard messages that robots speak, with their poses as points on a floor."""

from importlib import import_module
from math import atan2, nan
from typing import Any

from hier_common.testbed import SHARED_POSE_TYPES

FAR = 1e8  # m; nothing on Earth is farther

POSE_TYPE_NAMES = {
    "odometry": "nav_msgs/msg/Odometry",
    "pose_stamped": "geometry_msgs/msg/PoseStamped",
    "pose_with_covariance_stamped": "geometry_msgs/msg/PoseWithCovarianceStamped",
    "transform_stamped": "geometry_msgs/msg/TransformStamped",
    "tf": "tf2_msgs/msg/TFMessage",
    "pose_array": "geometry_msgs/msg/PoseArray",
    "named_pose_array": "motion_capture_tracking_interfaces/msg/NamedPoseArray",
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


POSE_TYPES = {  # those that hold one pose
    key: message_class(name)
    for key, name in POSE_TYPE_NAMES.items()
    if key not in SHARED_POSE_TYPES
}


def place_and_turn(message: Any) -> tuple[Any, Any]:
    """The position and the quaternion inside any of the pose types."""
    if hasattr(message, "transform"):
        return message.transform.translation, message.transform.rotation
    while hasattr(message, "pose"):
        message = message.pose
    return message.position, message.orientation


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
