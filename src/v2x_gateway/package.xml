<?xml version="1.0"?>
<package format="3">
  <name>v2x_gateway</name>
  <version>0.3.0</version>
  <description>Standard V2X messages of a run: MAPEM, SPATEM and CAM.</description>
  <maintainer email="maintainers@hier.example">hier maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hier_analysis</exec_depend>
  <exec_depend>hier_common</exec_depend>
  <exec_depend>hier_msgs</exec_depend>
  <exec_depend>python3-pyproj</exec_depend>
  <exec_depend>python3-scipy</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <!-- With no rosdep key, so from requirements/lock.txt: pycrate_asn1dir. -->

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
