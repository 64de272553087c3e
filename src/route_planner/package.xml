<?xml version="1.0"?>
<package format="3">
  <name>route_planner</name>
  <version>0.3.0</version>
  <description>Routes CAVs for the good of the whole network.</description>
  <maintainer email="maintainers@hier.example">hier maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hier_common</exec_depend>
  <exec_depend>hier_msgs</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>python3-networkx</exec_depend>
  <exec_depend>python3-numba</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-scipy</exec_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
