"""The plant's topics and service client: a step's observations out, and its answers in."""

from collections import deque
from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from typing import Any

from hier_msgs.srv import PlanRoutes
from rclpy.publisher import Publisher
from rclpy.qos import QoSProfile
from rclpy.task import Future

from hier_common import topics
from hier_common.layout import PLANNER, Layout
from hier_common.messages.fleet import CavCommand, FleetObservation
from hier_common.messages.routing import RouteAdvice, RouteRequest
from hier_common.messages.signals import Outflow, SignalPlan, ZoneObservation
from hier_common.messages.step import Answers, Sensed
from hier_common.roadmap import RoadMap
from hier_common.ros import qos
from hier_common.ros.codec import from_ros, to_bytes, to_ros
from hier_common.ros.host import Host
from hier_common.ros.namespace import in_namespace
from hier_common.ros.nodes import advertise, subscribe_raw

Record = Callable[..., None]  # as `Recorder.write`

OPEN_CALLS = 20  # calls to the planner whose answer is still listened for


def split_fleet(fleet: FleetObservation, layout: Layout) -> Iterator[tuple[int, FleetObservation]]:
    """Each fleet host's share, with only the plans that its own vehicles have heard."""
    if len(layout.fleets) == 1:
        yield 0, fleet
        return
    shares = [FleetObservation(fleet.stamp, [], [], [], []) for _ in layout.fleets]
    for vehicle in fleet.departed:
        shares[layout.host_of(vehicle)].departed.append(vehicle)
    for vehicle in fleet.arrived:
        shares[layout.host_of(vehicle)].arrived.append(vehicle)
    places: dict[tuple[int, int], int] = {}
    for own in fleet.vehicles:
        host = layout.host_of(own.vehicle)
        plans = shares[host].plans
        if own.heard >= 0:
            place = places.setdefault((host, own.heard), len(plans))
            if place == len(plans):
                plans.append(fleet.plans[own.heard])
            own = replace(own, heard=place)
        shares[host].vehicles.append(own)
    for host, share in enumerate(shares):
        if share.departed or share.arrived or share.vehicles:
            yield host, share


class Exchange:
    """Knows who still owes an answer. Judging the answers, late ones too, is left to the plant."""

    def __init__(
        self,
        host: Host,
        layout: Layout,
        roadmap: RoadMap,
        record: Record | None,
        remote: Container[str] = (),
    ) -> None:
        self._host, self._layout, self._roadmap, self._record = host, layout, roadmap, record
        self._publishers: dict[str, Publisher] = {}
        self._answers = Answers()
        self._junctions: set[int] = set()
        self._vehicles: set[str] = set()
        self._request: RouteRequest | None = None
        self._calls: deque[Future] = deque()
        self._advised: float | None = None
        self.refused = 0  # malformed answers
        self.answered: dict[int, float] = {}  # by junction: when its last plan came
        self.reported: dict[int, float] = {}  # and the stamp of its last Outflow
        self._process = {i: name for name, held in layout.junctions.items() for i in held}
        self._zones = {i: topics.zone(roadmap.junctions[i].name) for i in self._process}
        for index, topic in self._zones.items():
            name = roadmap.junctions[index].name
            self.advertise(ZoneObservation, topic, qos.STEP)
            self._listen(SignalPlan, topics.plan(name), qos.STEP, self._on_plan, index)
            if record or self._process[index] in remote:
                self._listen(Outflow, topics.outflow(name), qos.BACKLOG, self._on_outflow, index)
        for number in range(len(layout.fleets)):
            self.advertise(FleetObservation, topics.fleet(number), qos.BACKLOG)
        self._listen(CavCommand, topics.CAV_COMMAND, qos.COMMANDS, self._on_command)
        self.advertise(RouteRequest, topics.ROUTE_REQUEST, qos.STEP)
        self.advertise(RouteAdvice, topics.ROUTE_ADVICE, qos.STEP)
        self._planner = host.node.create_client(PlanRoutes, in_namespace(topics.PLAN_ROUTES))

    def advertise(self, kind: type, topic: str, profile: QoSProfile) -> Publisher:
        """Open a topic for `publish`."""
        self._publishers[topic] = advertise(self._host.node, kind, topic, profile)
        return self._publishers[topic]

    def publish(self, topic: str, twin: Any, record: bool = True) -> None:
        """Send a message, and record the same bytes."""
        raw = to_bytes(twin)
        self._publishers[topic].publish(raw)
        if record and self._record:
            self._record(topic, twin, self._host.time, raw)

    def send_zone(self, zone: ZoneObservation) -> None:
        """Send one of the step's zones, ahead of the rest."""
        self.publish(self._zones[zone.junction], zone)

    def send(self, sensed: Sensed) -> None:
        """Send the rest of a step whose zones have gone out, and begin to wait for its answers."""
        self._junctions = {zone.junction for zone in sensed.zones}
        self._vehicles = {own.vehicle for own in sensed.fleet.vehicles} if sensed.fleet else set()
        self._request = sensed.routing
        if sensed.fleet:
            for number, share in split_fleet(sensed.fleet, self._layout):
                self.publish(topics.fleet(number), share)
        if sensed.routing:
            self.call_planner()
            self.publish(topics.ROUTE_REQUEST, sensed.routing)

    def call_planner(self) -> None:
        """Send the step's request if it is unanswered: a service keeps nothing for a latecomer."""
        if self._request:
            call = self._planner.call_async(PlanRoutes.Request(request=to_ros(self._request)))
            call.add_done_callback(self._on_advice)
            self._calls.append(call)
            if len(self._calls) > OPEN_CALLS:
                self._planner.remove_pending_request(self._calls.popleft())

    def complete(self) -> bool:
        """Whether every answer of this step is in."""
        return not (self._vehicles or self._junctions or self._request)

    def owes(self, junction: int) -> bool:
        """Whether a junction has yet to answer."""
        return junction in self._junctions

    def owing(self) -> dict[str, list[str]]:
        """The nodes that have yet to answer, by process."""
        nodes: dict[str, list[str]] = {PLANNER: ["the route planner"]} if self._request else {}
        for index in sorted(self._junctions):
            name = f"junction {self._roadmap.junctions[index].id}"
            nodes.setdefault(self._process[index], []).append(name)
        for vehicle in sorted(self._vehicles):
            process = self._layout.fleets[self._layout.host_of(vehicle)]
            nodes.setdefault(process, []).append(f"CAV {vehicle}")
        return nodes

    def take(self) -> Answers:
        """End a step: all that has come since the last one."""
        answers, self._answers = self._answers, Answers()
        return answers

    def _listen(
        self,
        kind: type,
        topic: str,
        profile: QoSProfile,
        handle: Callable[[Any, bool, Any], None],
        junction: int | None = None,
    ) -> None:
        """A malformed answer is neither used nor recorded, but lockstep does not wait on for it."""
        host, gate, record = self._host, self._host.gate, self._record

        def receive(raw: bytes) -> None:
            twin: Any = gate.read(kind, topic, raw)
            if twin is None:
                self.refused += kind is not Outflow
                return
            sound = gate.passes(topic, twin, junction)
            handle(twin, sound, junction)
            if sound and record:
                record(topic, twin, host.time, raw)

        subscribe_raw(host.node, kind, topic, profile, receive)

    def _on_plan(self, plan: SignalPlan, sound: bool, junction: int) -> None:
        self._keep(self._answers.plans, plan, sound)
        self.answered[junction] = self._host.time
        if plan.stamp == self._host.time:
            self._junctions.discard(junction)

    def _on_outflow(self, outflow: Outflow, sound: bool, junction: int) -> None:
        if sound:
            self.reported[junction] = outflow.stamp

    def _on_command(self, command: CavCommand, sound: bool, _: None) -> None:
        self._keep(self._answers.commands, command, sound)
        if command.stamp == self._host.time:
            self._vehicles.discard(command.vehicle)

    def _on_advice(self, call: Future) -> None:
        if call.cancelled() or (advice := from_ros(call.result().advice)).stamp == self._advised:
            return  # the answer to a repeated call
        self._advised = advice.stamp
        sound = self._host.gate.passes(topics.PLAN_ROUTES, advice)
        self._keep(self._answers.advice, advice, sound)
        if sound:
            self.publish(topics.ROUTE_ADVICE, advice)
        if advice.stamp == self._host.time:
            self._request = None

    def _keep(self, answers: list[Any], answer: object, sound: bool) -> None:
        if sound:
            answers.append(answer)
        else:
            self.refused += 1
