"""Starting a run: its processes, their discovery, and the launch files."""
