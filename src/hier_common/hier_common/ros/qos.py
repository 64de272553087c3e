"""Quality of service. Every topic of hier is reliable."""

from rclpy.qos import DurabilityPolicy, QoSProfile

_KEPT = DurabilityPolicy.TRANSIENT_LOCAL

# The run's description and its results: the last one waits for whoever comes later.
LATCHED = QoSProfile(depth=1, durability=_KEPT)
# A publisher of observations or answers keeps its last few, so none is lost to discovery.
STEP = QoSProfile(depth=10, durability=_KEPT)
# In lockstep, a fleet host may be many steps behind while no CAV owes an answer.
BACKLOG = QoSProfile(depth=1000, durability=_KEPT)
# One topic carries the commands of every CAV, and a reader's depth is over all publishers.
COMMANDS = QoSProfile(depth=100_000, durability=_KEPT)
# What is of no use later.
LIVE = QoSProfile(depth=10)
HEALTH = QoSProfile(depth=100)


def inputs(realtime: bool) -> QoSProfile:
    """A controller's subscriptions: in real time it wants nothing from before it started."""
    return LIVE if realtime else BACKLOG
