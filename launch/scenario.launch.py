"""Any scenario. It ends by itself with the run.

ros2 launch hier_bringup scenario.launch.py scenario:=city.sumocfg [preset:=... out:=...]
"""

from launch import LaunchDescription

from hier_bringup.launching import launch_description


def generate_launch_description() -> LaunchDescription:
    """The processes that `hier run SCENARIO` starts."""
    return launch_description(None)
