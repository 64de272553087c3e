"""One node per CAV, and the fleet host that creates and retires them."""

import logging
import sys

from cav_agent.agent import CavAgent, planner_class
from hier_common import topics
from hier_common.layout import Layout, ros_name, unknown
from hier_common.messages.fleet import CavCommand, CavObservation, FleetObservation
from hier_common.roadmap import RoadMap
from hier_common.ros import qos
from hier_common.ros.codec import to_bytes
from hier_common.ros.host import Host, serve
from hier_common.ros.nodes import LeanNode, advertise
from hier_common.settings import Settings

FORGET = 900.0  # s unobserved; in real time the news of an arrival can be lost with a link
CROWDED = 1500  # nodes; what DDS spends on each command grows with their number

log = logging.getLogger(__name__)


class CavNode(LeanNode):
    """Answers each observation with a command. Without observations it does nothing."""

    def __init__(self, host: Host, vehicle: str, settings: Settings, roadmap: RoadMap) -> None:
        super().__init__(ros_name(vehicle), "cav", host.node)
        self.observed = host.time
        self._agent = CavAgent(vehicle, roadmap, settings)
        self._commands = advertise(self, CavCommand, topics.CAV_COMMAND, qos.STEP)

    def observe(self, fleet: FleetObservation, own: CavObservation) -> None:
        """Take this vehicle's part of the host's message."""
        self.observed = fleet.stamp
        heard = fleet.plans[own.heard] if own.heard >= 0 else None
        self._commands.publish(to_bytes(self._agent.step(fleet.stamp, own, heard)))


class FleetHost:
    """One subscription serves all its CAVs: a topic each would be discovered anew at each trip."""

    def __init__(self, host: Host, settings: Settings, roadmap: RoadMap) -> None:
        fleets = Layout(settings, roadmap).fleets
        if host.name not in fleets:
            raise unknown("the run has no fleet host", host.name, fleets)
        planner_class(settings)  # import it now, not in the first step
        self._host, self._settings, self._roadmap = host, settings, roadmap
        self._swept = 0.0
        self._warned = False
        host.nodes = self._nodes = dict[str, CavNode]()
        self._topic = topics.fleet(fleets.index(host.name))
        host.listen(FleetObservation, self._topic, qos.inputs(settings.sim.realtime), self._observe)

    def _observe(self, fleet: FleetObservation) -> None:
        """Answer first: nodes can come and go while the plant simulates."""
        nodes = self._nodes
        self._host.time = now = fleet.stamp
        for own in fleet.vehicles:
            node = self._node(own.vehicle)
            try:
                node.observe(fleet, own)
            except Exception as error:
                self._host.survive(self._topic, error)
                nodes.pop(own.vehicle).destroy_node()
        for vehicle in fleet.departed:
            self._node(vehicle)
        gone = fleet.arrived
        if self._settings.sim.realtime and now - self._swept > FORGET:
            self._swept = now
            gone = [*gone, *(v for v, node in nodes.items() if now - node.observed > FORGET)]
        for vehicle in gone:
            if vehicle in nodes:
                nodes.pop(vehicle).destroy_node()
        if len(nodes) > CROWDED and not self._warned:
            self._warned = True
            log.warning("holds over %d CAVs; more ros.fleet_hosts would be faster", CROWDED)

    def _node(self, vehicle: str) -> CavNode:
        """The vehicle's node; made now if it has just departed, or this host has restarted."""
        if vehicle not in self._nodes:
            self._nodes[vehicle] = CavNode(self._host, vehicle, self._settings, self._roadmap)
        return self._nodes[vehicle]


def main() -> int:
    """Usage: node [fleet_N | cav:ID] [--ros-args ...]"""
    return serve("fleet_0", FleetHost)


if __name__ == "__main__":
    sys.exit(main())
