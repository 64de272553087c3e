<?xml version="1.0"?>
<package format="3">
  <name>sumo_bridge</name>
  <version>0.3.0</version>
  <description>The plant: SUMO, sensing, actuation, the radio and the conflict monitor.</description>
  <maintainer email="maintainers@hier.example">hier maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hier_common</exec_depend>
  <exec_depend>hier_msgs</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>rosgraph_msgs</exec_depend>
  <exec_depend>std_msgs</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-networkx</exec_depend>
  <!-- With no rosdep key, so from requirements/lock.txt: libsumo, sumolib, traci. -->

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
