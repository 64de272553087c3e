"""A pause of a lockstep run, which the live page may ask for."""

from math import inf
from time import monotonic

from std_msgs.msg import Float64

from hier_common import topics
from hier_common.ros import qos
from hier_common.ros.host import Host
from hier_common.ros.namespace import in_namespace
from hier_common.sequencer import TICK

LEASE = 3.0  # s for which a request holds, so that a page that dies or freezes holds nothing


class Hold:
    """A request names the simulation time at which to wait; infinity ends the wait."""

    def __init__(self, host: Host) -> None:
        self._at, self._heard = inf, -inf
        host.node.create_subscription(Float64, in_namespace(topics.HOLD), self._hear, qos.LIVE)

    def applies(self, time: float) -> bool:
        """Whether the step that begins at this time must wait."""
        return time >= self._at - TICK and monotonic() - self._heard < LEASE

    def _hear(self, request: Float64) -> None:
        self._at, self._heard = request.data, monotonic()
