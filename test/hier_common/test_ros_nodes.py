"""Names, parameters and lean nodes, against real rclpy."""

from contextlib import contextmanager

import pytest
import rclpy
from hypothesis import given, settings
from hypothesis import strategies as st
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter_client import AsyncParameterClient
from rclpy.signals import SignalHandlerOptions
from rclpy.validate_node_name import validate_node_name

from fixtures.live import wait_for
from hier_bringup.discovery import lock_domain
from hier_common.errors import InputError
from hier_common.layout import ros_name
from hier_common.ros.nodes import LeanNode
from hier_common.ros.parameter_desk import ParameterDesk
from hier_common.ros.parameters import declare_settings
from hier_common.settings import Ros, Settings


@contextmanager
def node_with(*parameters):
    context, words = rclpy.Context(), [word for p in parameters for word in ("-p", p)]
    with lock_domain(Ros()) as domain:
        rclpy.init(
            args=["--ros-args", *words],
            context=context,
            domain_id=domain,
            signal_handler_options=SignalHandlerOptions.NO,
        )
        node = rclpy.create_node("host", context=context)
        try:
            yield node
        finally:
            node.destroy_node()
            context.shutdown()


@settings(deadline=None, derandomize=True, database=None)
@given(st.text(max_size=300))
def test_any_id_gives_a_node_name_of_its_own(text):
    validate_node_name(ros_name(text))
    assert ros_name(text + ".") != ros_name(text + "_")


def test_settings_survive_being_parameters():
    run = Settings.model_validate({"name": "1", "demand": {"profile": [[0, 1], [60, 2.5]]}})
    with node_with() as node:
        assert declare_settings(node, run) == run


def test_a_process_may_be_given_its_own():
    with node_with("signals.min_green:=8.0") as node:
        assert declare_settings(node, Settings()).signals.min_green == 8


@pytest.mark.parametrize(
    ("parameter", "words"),
    [
        ("signals.min_gren:=8.0", "did you mean 'signals.min_green'"),
        ("signals.min_green:=0.1", "signals.min_green"),
        ("signals.min_green:=long", "signals.min_green"),
        ("cav.solver:=magic", "cav.solver"),
    ],
)
def test_a_wrong_parameter_names_itself(parameter, words):
    with node_with(parameter) as node, pytest.raises(InputError, match=words):
        declare_settings(node, Settings())


def test_a_lean_node_has_no_endpoints_and_leaves_its_host_whole():
    with node_with() as host:
        lean = LeanNode("car", "cav", host)
        assert not host.get_publisher_names_and_types_by_node("car", "/hier/cav")
        assert not host.get_service_names_and_types_by_node("car", "/hier/cav")
        lean.destroy_node()
        assert host.declare_parameter("still", 1).value == 1
        assert host.get_node_names() == ["host"]


def test_a_lean_node_serves_parameters_while_somebody_asks_even_if_it_has_gone():
    with node_with() as host:
        declare_settings(host, Settings())
        ParameterDesk(host)
        LeanNode("arrived", "cav", host).destroy_node()
        tool = rclpy.create_node("tool", context=host.context)
        executor = SingleThreadedExecutor(context=host.context)
        for node in (host, tool):
            executor.add_node(node)

        def until(condition):
            wait_for(condition, "the desk", lambda: executor.spin_once(0.05))

        client = AsyncParameterClient(tool, "/hier/cav/arrived")  # as `ros2 param` makes
        until(client.services_are_ready)
        until((listed := client.list_parameters()).done)
        assert "signals.min_green" in listed.result().result.names
        executor.remove_node(tool)
        tool.destroy_node()
        until(lambda: not host.count_services("/hier/cav/arrived/list_parameters"))
