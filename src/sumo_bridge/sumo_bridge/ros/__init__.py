"""The plant as a ROS node. Nothing else in the package needs ROS."""
