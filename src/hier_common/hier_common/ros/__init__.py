"""What every ROS process of hier shares. Nothing outside this package and the nodes needs ROS."""
