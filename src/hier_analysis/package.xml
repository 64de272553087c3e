<?xml version="1.0"?>
<package format="3">
  <name>hier_analysis</name>
  <version>0.3.0</version>
  <description>Bags, data frames, reports and markers.</description>
  <maintainer email="maintainers@hier.example">hier maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hier_common</exec_depend>
  <exec_depend>hier_msgs</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>tf2_msgs</exec_depend>
  <exec_depend>ament_index_python</exec_depend>
  <exec_depend>visualization_msgs</exec_depend>
  <exec_depend>geometry_msgs</exec_depend>
  <exec_depend>std_msgs</exec_depend>
  <exec_depend>std_srvs</exec_depend>
  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>python3-tornado</exec_depend>
  <exec_depend>python3-pydantic</exec_depend>
  <exec_depend>python3-rosbags-pip</exec_depend>
  <exec_depend>python3-yaml</exec_depend>
  <exec_depend>python3-jinja2</exec_depend>
  <exec_depend>python3-matplotlib</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-pandas</exec_depend>
  <exec_depend>python3-scipy</exec_depend>
  <!-- With no rosdep key, so from requirements/lock.txt: lz4, markupsafe, plotly, zstandard. -->

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
