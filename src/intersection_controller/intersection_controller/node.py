"""One node per junction, and the process that holds them."""

import sys
from functools import partial

from hier_common import topics
from hier_common.layout import Layout, unknown
from hier_common.messages.signals import NO_TIME, UNKNOWN, Outflow, SignalPlan, ZoneObservation
from hier_common.roadmap import RoadMap
from hier_common.ros import qos
from hier_common.ros.codec import to_bytes
from hier_common.ros.host import Host, serve
from hier_common.ros.nodes import LeanNode, advertise
from hier_common.settings import Settings
from intersection_controller.agent import JunctionAgent

EARLY = 60.0  # s by which a neighbour's report may be ahead of the last zone


class JunctionNode(LeanNode):
    """Answers each observation of its zone with a plan. Without observations it does nothing."""

    def __init__(self, host: Host, index: int, settings: Settings, roadmap: RoadMap) -> None:
        name = roadmap.junctions[index].name
        super().__init__(name, "junction", host.node)
        self._host, self._names = host, [junction.name for junction in roadmap.junctions]
        self._new_agent = partial(JunctionAgent, index, roadmap, settings)
        self._agent = self._new_agent()
        self._lockstep = not settings.sim.realtime
        self._zone: ZoneObservation | None = None
        self._plans = advertise(self, SignalPlan, topics.plan(name), qos.STEP)
        self._outflows = advertise(self, Outflow, topics.outflow(name), qos.STEP)
        inputs = qos.inputs(settings.sim.realtime)
        host.listen(ZoneObservation, topics.zone(name), inputs, self._observe, self, index)
        for source in roadmap.heard_by[index]:
            topic = topics.outflow(roadmap.junctions[source].name)
            host.listen(Outflow, topic, inputs, self._hear, self, source)

    def _observe(self, zone: ZoneObservation) -> None:
        self._zone, self._host.time = zone, zone.stamp
        self._answer()

    def _hear(self, outflow: Outflow) -> None:
        if self._host.time and outflow.stamp > self._host.time + EARLY:  # it would mute the rest
            topic = topics.outflow(self._names[outflow.junction])
            self._host.gate.refuse(topic, f"stamp is {outflow.stamp:g} s, at {self._host.time:g} s")
            return
        self._agent.hear(outflow)
        self._answer()

    def _answer(self) -> None:
        """In lockstep, a zone waits for the neighbours' reports that bear on it."""
        zone = self._zone
        if zone is None or (self._lockstep and not self._agent.ready(zone.stamp)):
            return
        self._zone = None
        try:
            plan, outflow = self._agent.step(zone)
        except Exception as error:
            self._host.survive(topics.zone(self.get_name()), error)
            self._agent = self._new_agent()
            return
        if outflow:
            self._outflows.publish(to_bytes(outflow))
        self._plans.publish(to_bytes(plan))


def rehearse(index: int, settings: Settings, roadmap: RoadMap) -> None:
    """Let a spare agent decide once, so that no real-time step waits for a kernel to compile."""
    junction = roadmap.junctions[index]
    lanes = list(range(junction.stop_lanes))
    count, state = len(lanes), junction.phases[0].state
    cars = [str(lane) for lane in lanes], lanes, [1.0] * count, [0.0] * count
    silent = [UNKNOWN] * count, [NO_TIME] * count
    zone = ZoneObservation(0.0, index, state, *cars, *silent, [], [], [], [], [])
    JunctionAgent(index, roadmap, settings).step(zone)


def start(host: Host, settings: Settings, roadmap: RoadMap) -> None:
    """Create the nodes that belong to this process."""
    hosts = Layout(settings, roadmap).junctions
    if host.name not in hosts:
        raise unknown("the run has no junction process", host.name, hosts)
    if settings.sim.realtime:
        rehearse(hosts[host.name][0], settings, roadmap)
    for index in hosts[host.name]:
        node = host.nodes[roadmap.junctions[index].id] = JunctionNode(
            host, index, settings, roadmap
        )
        host.executor.add_node(node)


def main() -> int:
    """Usage: node [junctions_N | junction:ID] [--ros-args ...]"""
    return serve("junctions_0", start)


if __name__ == "__main__":
    sys.exit(main())
