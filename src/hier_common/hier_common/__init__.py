"""Settings, road map, plain messages and the ROS glue that all nodes share."""
