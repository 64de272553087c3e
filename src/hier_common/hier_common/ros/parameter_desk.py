"""Parameter services for the junction and CAV nodes, which exist only while somebody asks.

Six services for each of hundreds of nodes would slow every run down. Without them, a tool such as
`ros2 param list` waits 5 s for each node. So a process looks for waiting clients, and answers in
its nodes' names with its own parameters, which are the ones that hold for those nodes.
"""

from time import monotonic

from rclpy.node import Node
from rclpy.service import Service

from hier_common.ros.nodes import LeanNode

LIST = "/list_parameters"
IDLE = 1.0  # s between looks for clients
BUSY = 0.05  # s, the same while a tool goes from node to node
LINGER = 3.0  # s after the last new client, until it is idle again


class ParameterDesk:
    """Serves on the node of the process, so a CAV that arrives meanwhile leaves nobody waiting."""

    def __init__(self, host: Node) -> None:
        self._host, self._asked = host, 0.0
        self._own = [service for service in host.services if "parameter" in service.srv_name]
        self._open: dict[str, list[Service]] = {}  # by a node's full name
        self._idle = host.create_timer(IDLE, self._look_and_tidy)
        self._busy = host.create_timer(BUSY, self._look)
        self._busy.cancel()

    def _look(self) -> None:
        """The graph lists a service as soon as it has a client."""
        for service, _ in self._host.get_service_names_and_types():
            name = service.removesuffix(LIST)
            if name in LeanNode.names and name not in self._open:
                self._open[name] = [self._copy(own, name) for own in self._own]
                self._asked = monotonic()
                self._busy.reset()

    def _look_and_tidy(self) -> None:
        if LeanNode.names:
            self._look()
        if monotonic() - self._asked > LINGER:
            self._busy.cancel()
            for name in [name for name in self._open if not self._host.count_clients(name + LIST)]:
                for service in self._open.pop(name):
                    self._host.destroy_service(service)

    def _copy(self, own: Service, node: str) -> Service:
        name = f"{node}/{own.srv_name.rpartition('/')[2]}"
        return self._host.create_service(
            own.srv_type, name, own.callback, qos_profile=own.qos_profile
        )
