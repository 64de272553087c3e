"""Publishes a bag onto live topics, on this computer only."""

import logging
import os
from importlib import import_module
from time import monotonic
from typing import Any

from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.publisher import Publisher

from hier_analysis.bag import Record, stamp_of
from hier_analysis.bags.channel import Channel
from hier_analysis.bags.definitions import PACKAGE, is_current
from hier_analysis.markers import ROADS, TF_STATIC, MarkerTopics
from hier_analysis.run import Run
from hier_bringup.discovery import OUTWARD
from hier_common import topics
from hier_common.messages.run import RunInfo
from hier_common.messages.traffic import TrafficState
from hier_common.ros import codec, qos
from hier_common.ros.host import Host, Stopped

DISCOVERY = 1.0  # s for the subscribers that are there to find the new topics
DELIVERY = 5.0  # s for them to take the last messages
OWN = ("/rosout", "/parameter_events")  # every node has these itself

log = logging.getLogger(__name__)


def publish(run: Run, domain: int, rate: float, wait: bool = False, markers: bool = False) -> int:
    """Play the bag at `rate` simulated seconds a second. Returns the number of messages."""
    # Recorded commands stay on this computer, whatever the shell or the run allowed.
    for name in (*OUTWARD, "FASTRTPS_DEFAULT_PROFILES_FILE"):
        os.environ.pop(name, None)
    os.environ.update(ROS_AUTOMATIC_DISCOVERY_RANGE="LOCALHOST", ROS_DOMAIN_ID=str(domain))
    channels = run.bag.channels
    try:
        with Host("player") as host:
            publishers = _advertise(host.node, channels)
            shown = MarkerTopics(host.node, run.roadmap) if markers else None
            ours = [*publishers.values(), *(shown.publishers if shown else ())]
            host.spin_until(lambda: not wait or any(p.get_subscription_count() for p in ours))
            host.spin_until(lambda: False, monotonic() + DISCOVERY)
            host.announce()
            sent = _play(run, host, publishers, rate, shown)
            deadline = monotonic() + DELIVERY
            for publisher in ours:
                publisher.wait_for_all_acked(Duration(seconds=max(deadline - monotonic(), 0.001)))
    except Stopped:
        raise KeyboardInterrupt from None
    return sent


def _play(
    run: Run,
    host: Host,
    publishers: dict[Channel, Publisher],
    rate: float,
    shown: MarkerTopics | None,
) -> int:
    """The pace comes from the messages' own stamps, whichever clock the recorder used."""
    kinds = {PACKAGE + name: kind for name, kind in codec.twins().items()}
    sent, origin = 0, None
    for channel, raw in run.bag.stored(publishers.__contains__):
        kind = kinds.get(channel.type)
        if channel.topic == topics.CLOCK or (kind and kind is not RunInfo):
            host.time = stamp = stamp_of(raw)
            origin = monotonic() - stamp / rate if origin is None else origin
            host.spin_until(lambda: False, origin + stamp / rate)
        if kind:
            record = Record(stamp_of(raw), kind, channel, raw)
            if not is_current(channel.type, channel.definition):
                raw = codec.to_bytes(record.decode())
            if shown and kind is TrafficState:
                shown.show(record.decode())
        publishers[channel].publish(raw)
        sent += 1
    return sent


def _advertise(node: Node, channels: list[Channel]) -> dict[Channel, Publisher]:
    publishers = {}
    for channel in channels:
        if channel.topic in OWN:
            continue
        try:
            latched = channel.topic in (topics.RUN_INFO, topics.RUN_SUMMARY, ROADS, TF_STATIC)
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
