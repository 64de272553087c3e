"""The layout of a message as hier_msgs was built, provided that the build is up to date."""

import re
from dataclasses import fields

from hier_msgs import msg

from hier_common.errors import RunError
from hier_common.paths import message_dir

_BUILT_NAMES = {"float64": "double", "float32": "float", "bool": "boolean"}
_FIELD = re.compile(r"^\s*([\w/]+)(\[\])?[ \t]+([a-z]\w*)", re.MULTILINE)  # constants are capitals


def built_fields(twin: type) -> dict[str, str]:
    """The ROS type of each field. A stale build would write bytes that fit no definition."""
    name = twin.__name__
    built: dict[str, str] = {}
    if hasattr(msg, name):
        built = getattr(msg, name).get_fields_and_field_types()
    found = [(field, kind.replace("hier_msgs/", "")) for field, kind in built.items()]
    if found != _defined(name) or list(built) != [field.name for field in fields(twin)]:
        raise RunError(
            f"hier_msgs was built from another version of {name}.msg; "
            "build it again, with `make setup` or `colcon build`"
        )
    return built


def _defined(name: str) -> list[tuple[str, str]]:
    path = message_dir() / "msg" / f"{name}.msg"
    found = []
    for kind, many, field in _FIELD.findall(path.read_text("utf-8") if path.exists() else ""):
        item = _BUILT_NAMES.get(kind, kind).removeprefix("hier_msgs/")
        found.append((field, f"sequence<{item}>" if many else item))
    return found
