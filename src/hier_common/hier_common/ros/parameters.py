"""The settings as ROS parameters, with the types, bounds and descriptions of their model."""

import json
from typing import Any

from pydantic import ValidationError
from pydantic.fields import FieldInfo
from rcl_interfaces.msg import FloatingPointRange, IntegerRange, ParameterDescriptor
from rclpy.exceptions import ParameterException
from rclpy.node import Node
from rclpy.parameter import Parameter

from hier_common.errors import InputError
from hier_common.layout import unknown
from hier_common.settings import Section, Settings

BUILT_IN = ("use_sim_time", "start_type_description_service")


def declare_settings(node: Node, settings: Settings) -> Settings:
    """Declare every setting on the node, read-only, and return what the parameters then say.

    That is `settings`, but for what the process was given with `--ros-args`.
    """
    try:
        values = _declare(node, "", settings)
        with node.handle:
            given = node.handle.get_parameters(Parameter)
        declared = node.get_parameters_by_prefix("")
        for name in given:
            if name not in declared and name not in BUILT_IN:
                raise unknown("unknown parameter", name, declared)
        found = Settings.model_validate(values)
    except (ParameterException, ValidationError, json.JSONDecodeError) as error:
        raise InputError(f"wrong parameter: {error}") from error
    if found != settings:
        node.get_logger().warning("this process has parameters that differ from the run's settings")
    return found


def _declare(node: Node, prefix: str, section: Section) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, field in type(section).model_fields.items():
        value, key = getattr(section, name), prefix + name
        if isinstance(value, Section):
            values[name] = _declare(node, f"{key}.", value)
        elif isinstance(value, bool | int | float | str):
            values[name] = node.declare_parameter(key, value, _describe(field, value)).value
        else:  # a parameter cannot nest, and an empty list has no type: these are JSON
            text = json.dumps(section.model_dump(mode="json", include={name})[name])
            values[name] = json.loads(
                node.declare_parameter(key, text, _describe(field, text)).value
            )
    return values


def _describe(field: FieldInfo, value: object) -> ParameterDescriptor:
    descriptor = ParameterDescriptor(description=field.description or "", read_only=True)
    bounds = {
        side: getattr(limit, name)
        for limit in field.metadata
        for name, side in (("ge", 0), ("gt", 0), ("le", 1), ("lt", 1))
        if hasattr(limit, name)
    }
    if len(bounds) == 2 and isinstance(value, float):
        span = FloatingPointRange(from_value=float(bounds[0]), to_value=float(bounds[1]))
        descriptor.floating_point_range = [span]
    elif len(bounds) == 2 and isinstance(value, int):
        descriptor.integer_range = [IntegerRange(from_value=bounds[0], to_value=bounds[1])]
    return descriptor
