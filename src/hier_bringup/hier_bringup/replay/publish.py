"""Publishes a bag onto live topics, on this computer only."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from time import monotonic, sleep
from typing import Any

import rclpy
from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.publisher import Publisher
from rclpy.signals import SignalHandlerOptions

from hier_analysis.bag import Record, stamp_of
from hier_analysis.bags.channel import Channel
from hier_analysis.bags.definitions import PACKAGE, is_current
from hier_analysis.markers import MarkerTopics
from hier_analysis.run import Run
from hier_bringup.discovery import OUTWARD
from hier_common import topics
from hier_common.messages.run import RunInfo
from hier_common.messages.traffic import TrafficState
from hier_common.paths import share_dir
from hier_common.ros import codec, qos
from hier_common.ros.nodes import NAMESPACE

DISCOVERY = 1.0  # s for the subscribers that are there to find the new topics
POLL = 0.1  # s
OWN = ("/rosout", "/parameter_events")  # every node has these itself

log = logging.getLogger(__name__)


def publish(run: Run, domain: int, rate: float, wait: bool = False, markers: bool = False) -> int:
    """Play the bag at `rate` simulated seconds a second. Returns the number of messages."""
    sent, origin = 0, None
    with _local_node(domain) as node:
        publishers = _advertise(node, run.bag.channels)
        shown = MarkerTopics(node, run.roadmap) if markers else None
        heard = [*publishers.values(), *(shown.publishers if shown else ())]
        while wait and not any(publisher.get_subscription_count() for publisher in heard):
            sleep(POLL)
        sleep(DISCOVERY)
        for channel, raw in run.bag.stored(publishers.__contains__):
            ours = channel.type.startswith(PACKAGE)
            kind = codec.twins().get(channel.type.removeprefix(PACKAGE)) if ours else None
            if channel.topic == topics.CLOCK or (kind and kind is not RunInfo):
                stamp = stamp_of(raw)
                origin = monotonic() - stamp / rate if origin is None else origin
                if (early := origin + stamp / rate - monotonic()) > 0:
                    sleep(early)
            if kind:
                record = Record(stamp_of(raw), kind, channel, raw)
                if not is_current(channel.type, channel.definition):
                    raw = codec.to_bytes(record.decode())
                if shown and kind is TrafficState:
                    shown.show(record.decode())
            publishers[channel].publish(raw)
            sent += 1
        deadline = monotonic() + 5
        for publisher in heard:
            publisher.wait_for_all_acked(Duration(seconds=max(deadline - monotonic(), 0.001)))
    return sent


@contextmanager
def _local_node(domain: int) -> Iterator[Node]:
    """Recorded commands must not reach a robot, whatever the shell or the run allowed."""
    for name in OUTWARD:
        os.environ.pop(name, None)
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    os.environ["FASTRTPS_DEFAULT_PROFILES_FILE"] = str(share_dir() / "config/dds.xml")
    rclpy.init(args=[], domain_id=domain, signal_handler_options=SignalHandlerOptions.NO)
    node = Node("player", namespace=NAMESPACE, start_parameter_services=False)
    try:
        yield node
    finally:
        node.destroy_node()
        rclpy.shutdown()


def _advertise(node: Node, channels: list[Channel]) -> dict[Channel, Publisher]:
    publishers = {}
    for channel in channels:
        if channel.topic in OWN:
            continue
        try:
            latched = channel.topic in (topics.RUN_INFO, topics.RUN_SUMMARY)
            profile = qos.LATCHED if latched else qos.BACKLOG
            kind = _message_class(channel.type)
            publishers[channel] = node.create_publisher(kind, channel.topic, profile)
        except (ImportError, AttributeError):
            log.warning("leaving out %s: %s is not installed", channel.topic, channel.type)
    return publishers


def _message_class(name: str) -> Any:
    package, _, message = name.partition("/msg/")
    if not package.isidentifier():
        raise ImportError(name)
    return getattr(import_module(f"{package}.msg"), message)
