"""Every message has a twin, and nothing changes on the way through ROS."""

import struct
from dataclasses import fields, is_dataclass
from typing import get_args, get_origin, get_type_hints

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rclpy.serialization import deserialize_message, serialize_message

from hier_common.messages.fleet import CavCommand
from hier_common.messages.run import RunSummary
from hier_common.paths import message_dir
from hier_common.ros import codec

NAMES = sorted(path.stem for path in (message_dir() / "msg").glob("*.msg"))
SCALARS = {
    "double": (float, st.floats(allow_nan=False)),
    "float": (float, st.floats(allow_nan=False, width=32)),
    "int32": (int, st.integers(-(2**31), 2**31 - 1)),
    "uint32": (int, st.integers(0, 2**32 - 1)),
    "uint8": (int, st.integers(0, 255)),
    "boolean": (bool, st.booleans()),
    "string": (str, st.text(st.characters(min_codepoint=1, codec="utf-8"), max_size=9)),
    "builtin_interfaces/Time": (float, st.integers(0, 10**9).map(lambda ms: round(ms * 1e-3, 3))),
}


def values(kind, ros):
    if ros.startswith("sequence<"):
        assert get_origin(kind) is list
        return st.lists(values(get_args(kind)[0], ros[9:-1]), max_size=3)
    if is_dataclass(kind):
        assert ros == f"hier_msgs/{kind.__name__}"
        declared = codec.ros_type(kind).get_fields_and_field_types()
        assert list(declared) == [field.name for field in fields(kind)]
        hints = get_type_hints(kind)
        return st.builds(kind, **{name: values(hints[name], declared[name]) for name in hints})
    assert kind is SCALARS[ros][0]
    return SCALARS[ros][1]


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=30, deadline=None, derandomize=True, database=None)
@given(data=st.data())
def test_twin_matches_its_message_and_survives_the_trip(name, data):
    kind = codec.twins()[name]
    twin = data.draw(values(kind, f"hier_msgs/{name}"))
    message = codec.to_ros(twin)
    assert repr(codec.from_ros(message)) == repr(twin)
    assert repr(codec.from_bytes(kind, serialize_message(message))) == repr(twin)
    assert deserialize_message(codec.to_bytes(twin), codec.ros_type(kind)) == message


def test_ints_and_numpy_scalars_pass_for_floats():
    command = CavCommand(1, "a", np.True_, 2, junction=np.int64(3), plan_time=[1, np.float32(2)])
    assert codec.from_bytes(CavCommand, codec.to_bytes(command)) == command
    assert codec.from_bytes(CavCommand, serialize_message(codec.to_ros(command))) == command


def test_a_message_cut_short_is_refused_at_any_length():
    raw = codec.to_bytes(RunSummary(1.0, "{}", "a,b"))
    for length in range(len(raw)):
        with pytest.raises(ValueError, match="RunSummary"):
            codec.from_bytes(RunSummary, raw[:length])


def test_big_endian_bytes_are_read():
    raw = struct.pack(">4xiII4sI4sI2s", 7, 500_000_000, 4, b"abc", 2, b"d", 2, b"e")
    assert codec.from_bytes(RunSummary, raw) == RunSummary(7.5, "abc", "d", "e")
