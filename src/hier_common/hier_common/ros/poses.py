"""The standard pose messages, as points on a floor."""

from math import atan2, nan
from typing import Any

from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Odometry

POSE_TYPES = {"odometry": Odometry, "pose_stamped": PoseStamped}


def pose_field(message: Any) -> Any:
    """The geometry_msgs/Pose inside either."""
    return getattr(message.pose, "pose", message.pose)


def planar(message: Any) -> tuple[float, float, float]:
    """x, y and yaw. Trackers send a null quaternion for a body they have lost: its yaw is NaN."""
    pose = pose_field(message)
    x, y, z, w = (getattr(pose.orientation, part) for part in "xyzw")
    east, north = w * w + x * x - y * y - z * z, 2 * (w * z + x * y)
    return pose.position.x, pose.position.y, atan2(north, east) if east or north else nan


def seconds(message: Any) -> float:
    """The stamp in its header."""
    return float(message.header.stamp.sec + message.header.stamp.nanosec * 1e-9)
