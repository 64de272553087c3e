<?xml version="1.0"?>
<package format="3">
  <name>hier_scenario</name>
  <version>0.3.0</version>
  <description>Turns users' networks and demand into SUMO files and a road map.</description>
  <maintainer email="maintainers@hier.example">hier maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hier_common</exec_depend>
  <exec_depend>python3-networkx</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-pydantic</exec_depend>
  <exec_depend>python3-pyproj</exec_depend>
  <exec_depend>python3-yaml</exec_depend>
  <exec_depend>python3-openpyxl</exec_depend>
  <exec_depend>python3-scipy</exec_depend>
  <exec_depend>python3-matplotlib</exec_depend>
  <!-- With no rosdep key, so from requirements/lock.txt: commonroad, lanelet2, pyxodr, sumolib. -->

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
