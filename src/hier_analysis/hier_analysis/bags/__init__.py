"""The rosbag2 format: writing it so that it survives a crash, and reading it as a stream."""
