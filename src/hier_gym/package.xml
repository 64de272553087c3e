<?xml version="1.0"?>
<package format="3">
  <name>hier_gym</name>
  <version>0.3.0</version>
  <description>Learning environments for the signals, and the controller that runs a policy.</description>
  <maintainer email="maintainers@hier.example">hier maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hier_common</exec_depend>
  <exec_depend>hier_scenario</exec_depend>
  <exec_depend>sumo_bridge</exec_depend>
  <exec_depend>intersection_controller</exec_depend>
  <exec_depend>hier_bringup</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-gymnasium-pip</exec_depend>
  <exec_depend>python3-yaml</exec_depend>
  <!-- With no rosdep key, so from requirements/lock.txt: pettingzoo. -->

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
