"""From a signal's own programs to its phases, and to the times that every controller must keep."""
