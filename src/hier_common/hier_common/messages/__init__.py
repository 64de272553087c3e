"""Plain twins of the messages in hier_msgs, which documents every field and its unit.

Controllers take and give these, so they run with or without ROS. A twin has its message's name
and fields; `stamp` is simulation time in seconds, a whole number of milliseconds.
"""
