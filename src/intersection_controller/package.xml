<?xml version="1.0"?>
<package format="3">
  <name>intersection_controller</name>
  <version>0.3.0</version>
  <description>One node per signalised junction.</description>
  <maintainer email="maintainers@hier.example">hier maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hier_common</exec_depend>
  <exec_depend>hier_msgs</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>python3-numba</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <!-- With no rosdep key, so from requirements/lock.txt: llvmlite. -->

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
