"""Joins the live page to the run's topics and services. It reads traffic only while watched."""

import json
from concurrent.futures import Future
from math import inf
from time import monotonic
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray
from rclpy.qos import QoSProfile
from std_msgs.msg import Float64
from std_srvs.srv import Trigger

from hier_analysis.live.page import live_page
from hier_analysis.live.picture import Entry, Picture
from hier_analysis.live.server import Reply, Server
from hier_common import topics
from hier_common.messages.fleet import CavCommand
from hier_common.messages.testbed import RobotStates
from hier_common.messages.traffic import TrafficState
from hier_common.ros import qos
from hier_common.ros.host import Host
from hier_common.ros.namespace import in_namespace
from hier_common.ros.nodes import subscribe_raw

FRAME = 0.1  # s between news
LOOK = 0.02  # s between looks for an order
ABSENCE = 3.0  # s with no page open, as in a reload, before a pause ends and the topics are left
NEWEST = QoSProfile(depth=1)


class LiveNode:
    """Call `serve`. A pause is a request that it keeps repeating, so none outlives it."""

    def __init__(self, host: Host, server: Server) -> None:
        self._host, self._server, node = host, server, host.node
        self._settings, self._roadmap = host.wait_for_run()
        self._hold = node.create_publisher(Float64, in_namespace(topics.HOLD), qos.LIVE)
        self._buttons = {
            order: node.create_client(Trigger, in_namespace(service))
            for order, service in (("stop", topics.STOP), ("reset", topics.RESET))
        }
        self._picture, self._step = Picture(self._roadmap), b""
        self._own_subscriptions = list(node.subscriptions)
        self._listening, self._watched = False, -inf
        self._hold_at = inf  # simulation time
        server.page.set_result(live_page(self._settings, self._roadmap))

    def serve(self) -> None:
        """Until the process is asked to stop."""
        server, due = self._server, 0.0
        while True:
            self._host.spin_until(lambda: False, monotonic() + (LOOK if self._listening else FRAME))
            while not server.orders.empty():
                self._obey(*server.orders.get())
            if (now := monotonic()) >= due:
                due = now + FRAME
                self._watched = now if server.watchers else self._watched
                if (now - self._watched < ABSENCE) != self._listening:
                    self._leave() if self._listening else self._listen()
                if self._listening:
                    self._tell()

    def _listen(self) -> None:
        host, self._listening = self._host, True
        self._picture = picture = Picture(self._roadmap)
        host.listen(TrafficState, topics.TRAFFIC, qos.HEALTH, picture.learn)
        subscribe_raw(host.node, TrafficState, topics.SIGNALS, NEWEST, self._keep_step)
        health = in_namespace(topics.DIAGNOSTICS)
        host.node.create_subscription(DiagnosticArray, health, self._hear_health, qos.HEALTH)
        if self._settings.testbed.file:
            host.listen(RobotStates, topics.ROBOTS, NEWEST, picture.hear_robots)
            host.listen(CavCommand, topics.CAV_COMMAND, qos.HEALTH, picture.hear_command)

    def _leave(self) -> None:
        self._listening, self._hold_at, node = False, inf, self._host.node
        self._hold.publish(Float64(data=inf))
        for subscription in [s for s in node.subscriptions if s not in self._own_subscriptions]:
            node.destroy_subscription(subscription)

    def _keep_step(self, raw: bytes) -> None:
        """Lockstep outruns any page, so only the steps that are shown are decoded."""
        self._step = raw

    def _hear_health(self, message: DiagnosticArray) -> None:
        self._picture.hear_health(
            {
                each.hardware_id: Entry(
                    ord(each.level), each.message, {pair.key: pair.value for pair in each.values}
                )
                for each in message.status
            }
        )

    def _tell(self) -> None:
        self._catch_up()
        if self._hold_at < inf:
            self._hold.publish(Float64(data=self._hold_at))
        self._server.tell(json.dumps(self._picture.news() | {"pausing": self._hold_at < inf}))

    def _catch_up(self) -> None:
        raw, self._step, gate = self._step, b"", self._host.gate
        state = gate.read(TrafficState, topics.SIGNALS, raw) if raw else None
        if state is not None and gate.passes(topics.SIGNALS, state, None):
            self._picture.see(state)

    def _obey(self, order: str, answer: "Future[Reply]") -> None:
        """An order that has timed out is dropped, unless it is a stop."""
        awaited = answer.set_running_or_notify_cancel()
        if awaited or order == "stop":
            answer = answer if awaited else Future()
            if order in self._buttons:
                self._press(order, answer)
            else:
                answer.set_result(self._pace(order))

    def _press(self, order: str, answer: "Future[Reply]") -> None:
        def pass_on(call: Any) -> None:
            answer.set_result(Reply(call.result().success, call.result().message))

        if not self._settings.testbed.file:
            answer.set_result(Reply(False, "This run has no robots."))
        elif not self._buttons[order].service_is_ready():
            answer.set_result(Reply(False, f"The bridge cannot be reached for the {order}."))
        else:
            self._buttons[order].call_async(Trigger.Request()).add_done_callback(pass_on)

    def _pace(self, order: str) -> Reply:
        if self._settings.sim.realtime:
            return Reply(False, "A run in real time cannot be paused.")
        if not self._listening:
            return Reply(False, "A run is paused only while its page is open.")
        self._catch_up()
        step = self._settings.sim.step
        if order == "resume":
            self._hold_at = inf
        elif self._hold_at == inf:
            self._hold_at = -inf
        elif order == "step":  # the plant is a step past the last one that it has told of
            self._hold_at = max(self._hold_at, self._picture.traffic.stamp + step) + step
        self._hold.publish(Float64(data=self._hold_at))
        return Reply(True, "")
