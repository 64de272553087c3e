"""A lab's launch file: a node of its own, and two runs in namespaces."""

from launch import LaunchDescription
from launch.actions import GroupAction, IncludeLaunchDescription
from launch_ros.actions import Node, PushRosNamespace

from hier_bringup.steward_link import hier_python
from hier_common.paths import share_dir


def run(name, duration):
    given = {"scenario": "small", "preset": "fixed", "duration": duration, "out": name}
    source = str(share_dir() / "launch/scenario.launch.py")
    include = IncludeLaunchDescription(source, launch_arguments=given.items())
    return GroupAction([PushRosNamespace(name), include])


def generate_launch_description():
    own = Node(executable=hier_python(), arguments=["-m", "testbed_bridge.watchdog"])
    return LaunchDescription([own, run("short", "200"), run("long", "900")])
