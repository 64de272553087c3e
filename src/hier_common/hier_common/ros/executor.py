"""The executor that stays quick with hundreds of nodes, and the rclpy that it needs."""

from typing import Any

from hier_common.errors import RunError

LEAST_RCLPY = "7.1.5"  # the oldest that hier has run on; 7.1.3 has no events executor


def events_executor() -> Any:
    """A new one, or an error that says what to do."""
    try:
        from rclpy.experimental import EventsExecutor
    except ImportError:
        raise RunError(f"hier needs rclpy {LEAST_RCLPY} or later; upgrade ROS 2") from None
    return EventsExecutor()
