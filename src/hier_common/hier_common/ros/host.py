"""One ROS process of a run: its node, executor and heartbeat, and how it learns the scenario."""

import gc
import logging
import os
import sys
from collections.abc import Callable
from threading import Event, Thread
from time import monotonic
from typing import Any

import rclpy
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from pydantic import ValidationError
from rclpy.node import Node
from rclpy.qos import QoSProfile
from rclpy.signals import SignalHandlerOptions
from rclpy.task import Future
from rclpy.utilities import remove_ros_args

from hier_common import topics
from hier_common.errors import InputError, RunError
from hier_common.layout import ros_name
from hier_common.messages.checks import Checks
from hier_common.messages.run import BAG_FORMAT, RunInfo
from hier_common.paths import share_dir
from hier_common.roadmap import RoadMap
from hier_common.ros import qos
from hier_common.ros.codec import Twin, to_time
from hier_common.ros.executor import events_executor
from hier_common.ros.gate import Gate
from hier_common.ros.lifetime import Lifetime
from hier_common.ros.namespace import adopt_namespace, in_namespace, namespace, node_arguments
from hier_common.ros.nodes import NAMESPACE, subscribe_raw
from hier_common.ros.parameter_desk import ParameterDesk
from hier_common.ros.parameters import declare_settings
from hier_common.ros.pulse import Pulse
from hier_common.settings import Settings

HEARTBEAT = 0.5  # s
POLL = 0.1  # s, the longest that a request to stop goes unnoticed
STARTING, RUNNING = "starting", "running"


class Stopped(Exception):
    """The process was asked to stop while it waited."""


def status(name: str, level: bytes, message: str, values: dict[str, object]) -> DiagnosticStatus:
    """One entry for /diagnostics. Its hardware ID is the name of the process or node."""
    pairs = [KeyValue(key=key, value=str(value)) for key, value in values.items()]
    return DiagnosticStatus(
        level=level, name=f"hier: {name}", hardware_id=name, message=message, values=pairs
    )


def _configure_dds() -> None:
    reach = os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    local = reach == "LOCALHOST" and not os.environ.get("ROS_STATIC_PEERS")
    os.environ["HIER_DDS_FILTER"] = "FILTER_DIFFERENT_HOST" if local else "NO_FILTER"
    os.environ["HIER_DDS_LOCAL"] = "true" if local else "false"
    os.environ.setdefault("FASTRTPS_DEFAULT_PROFILES_FILE", str(share_dir() / "config/dds.xml"))


class Host:
    """Use as a context manager. Times come from message stamps, so no node listens to /clock."""

    def __init__(self, name: str, grace: int = 3) -> None:
        self.name = name
        self.lifetime = Lifetime(grace)
        self.time = 0.0  # simulation time, as last heard
        self.state = STARTING
        self.nodes: dict[str, Any] = {}  # those that this process holds besides its own
        self.gate = Gate()
        self.pulse = Pulse()
        self._realtime = False
        _configure_dds()
        adopt_namespace(sys.argv)
        try:
            rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
            self.node = Node(
                ros_name(name), namespace=NAMESPACE, cli_args=node_arguments(NAMESPACE)
            )
        except RuntimeError as error:
            raise RunError(f"ROS did not start: {error}") from error
        self.executor = events_executor()
        self.executor.add_node(self.node)
        self.diagnostics = self.node.create_publisher(
            DiagnosticArray, in_namespace(topics.DIAGNOSTICS), qos.LIVE
        )
        self._closed = Event()
        # In a thread, so that a process that is busy can be told from one that is frozen or gone.
        self._heart = Thread(target=self._beat_until_closed, daemon=True)
        self._heart.start()

    def __enter__(self) -> "Host":
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
        self._heart.join()
        self.executor.shutdown()
        for node in (*self.nodes.values(), self.node):
            node.destroy_node()
        rclpy.shutdown()

    def spin_until(self, done: Callable[[], object], deadline: float = float("inf")) -> bool:
        """Handle messages until `done`, or until the monotonic `deadline`: then return False."""
        spin_once, lifetime = self.executor.spin_once, self.lifetime
        while lifetime.signal is None:
            self.pulse.beat()
            if done():
                return True
            left = deadline - monotonic()
            if left <= 0:
                return False
            spin_once(min(left, POLL))
        raise Stopped

    def spin(self) -> None:
        """Handle messages until asked to stop. It costs less for each than `spin_until` does."""
        never = Future()
        while self.lifetime.signal is None:
            self.executor.spin_until_future_complete(never, POLL)

    def listen(
        self,
        kind: type[Twin],
        topic: str,
        profile: QoSProfile,
        callback: Callable[[Twin], None],
        node: Node | None = None,
        junction: int | None = None,
    ) -> None:
        """Call back with each well-formed message; `junction` is the one that owns the topic."""

        def receive(raw: bytes) -> None:
            twin = self.gate.read(kind, topic, raw)
            if twin is not None and self.gate.passes(topic, twin, junction):
                callback(twin)

        subscribe_raw(node or self.node, kind, topic, profile, receive)

    def survive(self, topic: str, error: Exception) -> None:
        """Call while handling a controller's exception. In lockstep it goes on, and ends the run.

        In real time the message is refused instead, since the other nodes here have work to do.
        """
        if not self._realtime:
            raise error
        self.gate.refuse(topic, f"its controller failed, and starts afresh: {error!r}", trace=True)

    def wait_for_run(self, patience: float = float("inf")) -> tuple[Settings, RoadMap]:
        """The settings, as this process's parameters give them, and the road map."""
        infos: list[tuple[Settings, RoadMap]] = []
        plants: set[bytes] = set()  # not a count of messages: a mended link may repeat one

        def hear(info: RunInfo) -> None:
            if info.format > BAG_FORMAT and not infos:
                raise RunError(f"the run has message format {info.format}, not {BAG_FORMAT}")
            try:
                run = Settings.model_validate_json(info.settings), RoadMap.from_json(info.roadmap)
            except ValidationError as error:
                first = error.errors()[0]
                place = ".".join(map(str, (error.title, *first["loc"])))
                return self.gate.refuse(topics.RUN_INFO, f"{place}: {first['msg']}")
            if info.format != BAG_FORMAT:
                return self.gate.refuse(topics.RUN_INFO, f"format is {info.format}")
            senders = self.node.get_publishers_info_by_topic(in_namespace(topics.RUN_INFO))
            plants.update(bytes(sender.endpoint_gid) for sender in senders)
            if infos and len(plants) > 1:
                raise RunError("another run has begun in this ROS domain")
            infos[:] = [run]
            return None

        self.listen(RunInfo, topics.RUN_INFO, qos.LATCHED, hear)
        if not self.spin_until(lambda: infos, monotonic() + patience):
            domain = self.node.context.get_domain_id()
            place = f"ROS domain {domain}" + f", namespace {namespace()}," * bool(namespace())
            raise RunError(f"found no run in {place} within {patience:g} s")
        settings, roadmap = infos[0]
        self.gate.checks, self._realtime = Checks(roadmap), settings.sim.realtime
        return declare_settings(self.node, settings), roadmap

    def announce(self) -> None:
        """Tell the plant that this process is ready for its input."""
        gc.freeze()  # the road map and the libraries would make each full collection miss a step
        self.state = RUNNING
        self._beat()

    def report(self, statuses: list[DiagnosticStatus]) -> DiagnosticArray:
        """Publish on /diagnostics."""
        message = DiagnosticArray(status=statuses)
        message.header.stamp = to_time(self.time)
        self.diagnostics.publish(message)
        return message

    def _beat(self) -> None:
        values: dict[str, object] = {"pid": os.getpid(), "nodes": len(self.nodes)}
        values |= {"refused_messages": self.gate.total, "last_refused": self.gate.last}
        self.report([status(self.name, DiagnosticStatus.OK, self.state, values)])

    def _beat_until_closed(self) -> None:
        while not self._closed.wait(HEARTBEAT):
            self._beat()


def run_process(name: str, work: Callable[[Host], None], grace: int = 3) -> int:
    """Do a process's work, and return its exit status."""
    logging.basicConfig(format=f"{name.replace('%', '%%')}: %(message)s")
    try:
        with Host(name, grace) as host:
            work(host)
    except Stopped:
        pass
    except (InputError, RunError, OSError) as error:
        logging.error("%s", error)
        return 2 if isinstance(error, InputError) else 1
    return 0


def serve(default: str, start: Callable[[Host, Settings, RoadMap], object]) -> int:
    """Be the controller process that the command line names, until asked to stop."""

    def work(host: Host) -> None:
        start(host, *host.wait_for_run())
        ParameterDesk(host.node)
        host.announce()
        host.spin()

    words = remove_ros_args(sys.argv)[1:]
    return run_process(words[0] if words else default, work)
