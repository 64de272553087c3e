"""The namespace of the run that this process belongs to. It goes in front of all our names."""

import os
from collections.abc import Sequence

VARIABLE = "HIER_NAMESPACE"  # how a run tells its processes
REMAP = "__ns:="  # how ROS does, in `--ros-args -r __ns:=/lab`


def namespace() -> str:
    """Such as /lab; empty for none."""
    return os.environ.get(VARIABLE, "")


def in_namespace(name: str) -> str:
    """The full name of one of hier's topics, services or groups of nodes."""
    return namespace() + name


def adopt_namespace(arguments: Sequence[str]) -> None:
    """Take the namespace that the command line gives, as a launch file's `Node` action does."""
    given = next((word.removeprefix(REMAP) for word in arguments if word.startswith(REMAP)), None)
    if given is not None:
        os.environ[VARIABLE] = given.rstrip("/")


def node_arguments(group: str) -> list[str] | None:
    """Keeps a node in its group, such as /lab/hier/cav, which a bare remapping would drop."""
    return ["--ros-args", "-r", REMAP + in_namespace(group)] if namespace() else None
