"""Records robots' raw messages, byte for byte, each at the moment at which it arrived."""

from time import time
from typing import Any

from rclpy.qos import QoSProfile, ReliabilityPolicy
from rclpy.subscription import Subscription

from hier_common.layout import PLANT
from hier_common.ros.host import Host
from hier_common.ros.nodes import LeanNode
from sumo_bridge.ros.exchange import Record

# Best effort hears every publisher, and holds none up. The depth outlasts a slow step.
RECORDED = QoSProfile(depth=200, reliability=ReliabilityPolicy.BEST_EFFORT)


class RobotRecorder:
    """Call `begin` before the first step, and `collect` as each step ends.

    The middleware notes each arrival, however busy the plant is then. The events executor cannot
    pass that on, so these subscriptions are on a node that no executor serves. Arrivals keep to
    the wall clock if the run slips, or those around the slip would change places.
    """

    def __init__(self, host: Host, record: Record) -> None:
        self._host, self._record = host, record
        self._node = host.nodes["recorder"] = LeanNode(PLANT, "recorder", host.node)
        self._kept: list[tuple[Subscription, str, Any]] = []
        self._epoch = 0.0  # the wall-clock time of simulation time 0

    def keep(self, kind: Any, topic: str, copy: str) -> None:
        """Record a topic under the name `copy`."""
        subscription = self._node.create_subscription(kind, topic, lambda _: None, RECORDED)
        self._kept.append((subscription, copy, kind()))

    def begin(self) -> None:
        """What came before the run is dropped."""
        for subscription, _, _ in self._kept:
            while _take(subscription):
                pass
        self._epoch = time() - self._host.time

    def collect(self) -> None:
        """Record all that has come."""
        now = self._host.time
        for subscription, copy, sample in self._kept:
            while taken := _take(subscription):
                raw, details = taken
                later = details["received_timestamp"] / 1e9 - self._epoch - now
                self._record(copy, sample, now, raw, later)


def _take(subscription: Subscription) -> Any:
    with subscription.handle:
        return subscription.handle.take_message(subscription.msg_type, True)
