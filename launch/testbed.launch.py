"""Robots in the loop: six stand-ins, or a lab's own scenario. It ends by itself with the run.

ros2 launch hier_bringup testbed.launch.py [scenario:=lab.yaml duration:=60 out:=...]
"""

from launch import LaunchDescription

from hier_bringup.launching import launch_description


def generate_launch_description() -> LaunchDescription:
    """The processes that `hier run testbed` starts."""
    return launch_description("testbed")
