"""Nodes that are cheap enough to have one per vehicle, and that speak in twins."""

from collections.abc import Callable
from typing import Any, ClassVar

from rclpy.event_handler import PublisherEventCallbacks, SubscriptionEventCallbacks
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.publisher import Publisher
from rclpy.qos import QoSProfile
from rclpy.subscription import Subscription

from hier_common.ros.codec import Twin, from_bytes, ros_type
from hier_common.ros.namespace import in_namespace, node_arguments

NAMESPACE = "/hier"


class LeanNode(Node):
    """A node with its own topics and nothing else.

    Parameters and logging are left to `host`, the node of the process. Every endpoint that
    comes or goes makes each process of the run read this one's whole list of nodes again.
    """

    names: ClassVar[set[str]] = set()  # the full ones, of all that this process has held

    def __init__(self, name: str, group: str, host: Node) -> None:
        self._events = next(p for p in host.publishers if p.topic == "/parameter_events")
        super().__init__(
            name,
            namespace=f"{NAMESPACE}/{group}",
            context=host.context,
            cli_args=node_arguments(f"{NAMESPACE}/{group}"),
            enable_rosout=False,
            start_parameter_services=False,
            parameter_overrides=[Parameter("start_type_description_service", value=False)],
        )
        self.names.add(self.get_fully_qualified_name())

    def create_publisher(self, msg_type: Any, topic: str, *args: Any, **kwargs: Any) -> Any:
        """Share the host's publisher of parameter events, which rclpy cannot switch off."""
        if topic == "/parameter_events":
            return self._events
        return super().create_publisher(msg_type, topic, *args, **kwargs)


def advertise(node: Node, kind: type, topic: str, qos: QoSProfile) -> Publisher:
    """A publisher for the bytes of a twin class, in the run's namespace."""
    events = PublisherEventCallbacks(use_default_callbacks=False)
    return node.create_publisher(ros_type(kind), in_namespace(topic), qos, event_callbacks=events)


def subscribe_raw(
    node: Node, kind: type, topic: str, qos: QoSProfile, callback: Callable[[Any], None]
) -> Subscription:
    """Call back with the bytes of each message on a topic in the run's namespace."""
    events = SubscriptionEventCallbacks(use_default_callbacks=False)
    return node.create_subscription(
        ros_type(kind), in_namespace(topic), callback, qos, event_callbacks=events, raw=True
    )


def subscribe(
    node: Node, kind: type[Twin], topic: str, qos: QoSProfile, callback: Callable[[Twin], None]
) -> Subscription:
    """Call back with the twin of each message, unchecked. A node of a run uses `Host.listen`."""
    return subscribe_raw(node, kind, topic, qos, lambda raw: callback(from_bytes(kind, raw)))
