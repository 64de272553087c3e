"""Sioux Falls with all three layers. It ends by itself with the run.

ros2 launch hier_bringup sioux_falls.launch.py [preset:=... seed:=... duration:=... out:=...]
"""

from launch import LaunchDescription

from hier_bringup.launching import launch_description


def generate_launch_description() -> LaunchDescription:
    """The processes that `hier run` starts."""
    return launch_description("sioux_falls")
