"""Junction nodes that hier did not start. All that they owe is a plan for each zone."""

import logging
from math import inf
from time import monotonic

from rclpy.qos import DurabilityPolicy, ReliabilityPolicy

from hier_common import topics
from hier_common.layout import Layout
from hier_common.messages.signals import Outflow, ZoneObservation
from hier_common.roadmap import RoadMap
from hier_common.ros import qos
from hier_common.ros.host import Host
from hier_common.ros.namespace import in_namespace
from hier_common.settings import Settings
from sumo_bridge.ros.exchange import Exchange
from sumo_bridge.ros.health import Health

LOOK_EVERY = 0.2  # s between looks at the ROS graph
SETTLE = 1.5  # s for the rest of a node's topics to be discovered, and for any heartbeat to come
PLAN_TYPE, ZONE_TYPE = "hier_msgs/msg/SignalPlan", "hier_msgs/msg/ZoneObservation"

log = logging.getLogger(__name__)


class OutsideJunctions:
    """Stands in for what such a node leaves out: its heartbeat, and its reports to neighbours."""

    def __init__(
        self, host: Host, settings: Settings, roadmap: RoadMap, exchange: Exchange, health: Health
    ) -> None:
        self._host, self._roadmap, self._exchange, self._health = host, roadmap, exchange, health
        self._period = settings.decision_steps * settings.sim.step
        held = Layout(settings, roadmap).junctions
        self._held = {name: held[name] for name in settings.ros.remote if name in held}
        self._complete_since: dict[str, float] = {}
        self._looked = -inf
        self._unreported: set[int] = set()  # the junctions that publish no Outflow

    def look(self) -> None:
        """Before the run: admit the processes whose topics are all there."""
        now = monotonic()
        if now - self._looked < LOOK_EVERY:
            return
        self._looked = now
        for process in self._held.keys() & self._health.absent():
            if self._health.beats(process) or self.lacks(process):
                self._complete_since.pop(process, None)
            elif now - self._complete_since.setdefault(process, now) > SETTLE:
                self._health.admit(process)

    def lacks(self, process: str) -> str:
        """What is missing from a process's topics; empty for nothing, or for one of our own."""
        faults = (self._fault(index) for index in self._held.get(process, ()))
        return next(filter(None, faults), "")

    def begin(self) -> None:
        """Once all have joined: find the junctions whose neighbours would wait for ever."""
        listened_to = {source for sources in self._roadmap.heard_by for source in sources}
        for process, indices in self._held.items():
            for index in () if self._health.is_ours(process) else listened_to & set(indices):
                topic = self._outflow(index)
                if not self._host.node.count_publishers(in_namespace(topic)):
                    self._unreported.add(index)
                    self._exchange.advertise(Outflow, topic, qos.STEP)
        if names := self.unreported():
            log.warning("no Outflow from junction %s: neighbours do without", ", ".join(names))

    def unreported(self) -> list[str]:
        """The IDs of the junctions that tell their neighbours nothing."""
        return [self._roadmap.junctions[index].id for index in sorted(self._unreported)]

    def step(self, zones: list[ZoneObservation]) -> None:
        """After a step's zones have gone out. A process that answers is alive."""
        for zone in zones if self._unreported else ():
            if zone.junction in self._unreported:
                nothing = Outflow(zone.stamp, zone.junction, [], [])
                self._exchange.publish(self._outflow(zone.junction), nothing, record=False)
        due, answered = self._host.time - 1.5 * self._period, self._exchange.answered
        for process, indices in self._held.items():
            if any(answered.get(index, -inf) > due for index in indices):
                self._health.vouch(process)

    def suspects(self) -> list[str]:
        """What may be holding up a lockstep run."""
        found, exchange = [], self._exchange
        for process, indices in self._held.items():
            if self._health.is_ours(process):
                continue
            for index in indices:
                name = self._roadmap.junctions[index].id
                if exchange.owes(index):
                    wrong_stamp = exchange.answered.get(index) == self._host.time
                    plain = "its plan must carry the zone's stamp" if wrong_stamp else ""
                    if why := self._fault(index) or plain:
                        found.append(f"junction {name}: {why}")
                elif index not in self._unreported and self._is_awaited(index):
                    last = exchange.reported.get(index)
                    sent = "none yet" if last is None else f"none since {last:g} s"
                    found.append(
                        f"junction {name} has a publisher of Outflow, so its neighbours wait for "
                        f"one with each zone's stamp, but it has sent {sent}"
                    )
        return found

    def _is_awaited(self, source: int) -> bool:
        upstream, exchange = self._roadmap.heard_by, self._exchange
        overdue = exchange.reported.get(source, -inf) < self._host.time - self._period / 2
        return overdue and any(exchange.owes(i) for i, up in enumerate(upstream) if source in up)

    def _outflow(self, index: int) -> str:
        return topics.outflow(self._roadmap.junctions[index].name)

    def _fault(self, index: int) -> str:
        node, name = self._host.node, self._roadmap.junctions[index].name
        zone, plan = in_namespace(topics.zone(name)), in_namespace(topics.plan(name))
        if ZONE_TYPE not in {end.topic_type for end in node.get_subscriptions_info_by_topic(zone)}:
            return f"nobody subscribes to ZoneObservation on {zone}"
        ends = node.get_publishers_info_by_topic(plan)
        offers = [end.qos_profile for end in ends if end.topic_type == PLAN_TYPE]
        if not offers:
            return f"nobody publishes SignalPlan on {plan}"
        wanted = ReliabilityPolicy.RELIABLE, DurabilityPolicy.TRANSIENT_LOCAL
        if wanted not in [(offer.reliability, offer.durability) for offer in offers]:
            return f"the publisher on {plan} must be reliable and transient local"
        return ""
