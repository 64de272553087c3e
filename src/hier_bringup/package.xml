<?xml version="1.0"?>
<package format="3">
  <name>hier_bringup</name>
  <version>0.3.0</version>
  <description>Starting a run: its processes, their discovery, and the launch files.</description>
  <maintainer email="maintainers@hier.example">hier maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hier_common</exec_depend>
  <exec_depend>hier_scenario</exec_depend>
  <exec_depend>sumo_bridge</exec_depend>
  <exec_depend>intersection_controller</exec_depend>
  <exec_depend>cav_agent</exec_depend>
  <exec_depend>route_planner</exec_depend>
  <exec_depend>testbed_bridge</exec_depend>
  <exec_depend>hier_analysis</exec_depend>
  <exec_depend version_gte="7.1.5">rclpy</exec_depend>
  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>launch</exec_depend>
  <exec_depend>ros2launch</exec_depend>
  <exec_depend>python3-rich</exec_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
