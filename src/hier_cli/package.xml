<?xml version="1.0"?>
<package format="3">
  <name>hier_cli</name>
  <version>0.3.0</version>
  <description>The hier command: arguments in, text out.</description>
  <maintainer email="maintainers@hier.example">hier maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hier_common</exec_depend>
  <exec_depend>hier_scenario</exec_depend>
  <exec_depend>hier_analysis</exec_depend>
  <exec_depend>hier_bringup</exec_depend>
  <exec_depend>hier_experiments</exec_depend>
  <exec_depend>v2x_gateway</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-rich</exec_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
