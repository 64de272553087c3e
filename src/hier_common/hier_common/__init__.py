"""Settings, road map, plain messages and the ROS glue that all nodes share."""

__version__ = "0.3.0"
