<?xml version="1.0"?>
<package format="3">
  <name>hier_experiments</name>
  <version>0.3.0</version>
  <description>Comparisons, sweeps, benchmarks and replay.</description>
  <maintainer email="maintainers@hier.example">hier maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hier_common</exec_depend>
  <exec_depend>hier_scenario</exec_depend>
  <exec_depend>sumo_bridge</exec_depend>
  <exec_depend>intersection_controller</exec_depend>
  <exec_depend>cav_agent</exec_depend>
  <exec_depend>route_planner</exec_depend>
  <exec_depend>hier_analysis</exec_depend>
  <exec_depend>hier_bringup</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>python3-pandas</exec_depend>
  <exec_depend>python3-psutil</exec_depend>
  <exec_depend>python3-pydantic</exec_depend>
  <exec_depend>python3-rich</exec_depend>
  <!-- With no rosdep key, so from requirements/lock.txt: dask, distributed, markupsafe. -->

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
