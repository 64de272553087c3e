"""A junction node in plain rclpy: it gives the green to the phase with the longest queue.

It needs only rclpy and hier_msgs. docs/own-nodes.md explains what it must do.

    hier run small --set ros.domain=7 --set "ros.remote=[junction:A]"
    ROS_DOMAIN_ID=7 python3 junction.py --ros-args -p junction:=A
"""

import json
import os
from contextlib import suppress

import rclpy
from hier_msgs.msg import RunInfo, RunSummary, SignalPlan, ZoneObservation
from rcl_interfaces.msg import ParameterDescriptor
from rclpy.executors import ExternalShutdownException
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile

KEPT = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)  # and reliable
MIN_GREEN, MAX_GREEN = 8.0, 30.0  # s
NEAR = 60.0  # m from the stop line, within which a vehicle counts


class LongestQueue:
    """The controller. `junction` is one entry of the road map's `junctions`."""

    def __init__(self, junction: dict) -> None:
        self.junction, self.phases = junction, junction["phases"]
        self.coming: list[tuple[float, str]] = []  # the rest of a change: each state and its start
        self.shown, self.since = "", 0.0
        self.served = [0.0] * len(self.phases)  # when each phase was last green

    def plan(self, now: float, zone: ZoneObservation) -> list[tuple[float, str]]:
        """What shows now, then what shall follow."""
        if zone.state != self.shown:
            self.shown, self.since = zone.state, now
        states = [state for _, state in self.coming]
        if zone.state in states:
            del self.coming[: states.index(zone.state) + 1]
        greens = [phase["state"] for phase in self.phases]
        if not self.coming and zone.state in greens:
            old = greens.index(zone.state)
            self.served[old] = now
            if (new := self.choose(old, now - self.since, zone)) != old:
                self.coming = self.change(self.phases[old], self.phases[new], now)
        return [(now, zone.state), *((max(start, now), state) for start, state in self.coming)]

    def choose(self, old: int, age: float, zone: ZoneObservation) -> int:
        """The longest queue; after a long green, whoever has waited longest."""
        queues = [self.queue(phase["state"], zone) for phase in self.phases]
        waiting = [n for n, queue in enumerate(queues) if queue and n != old]
        if not waiting or age < max(MIN_GREEN, self.phases[old]["min_green"]):
            return old
        longest_wait = min(waiting, key=lambda n: self.served[n])
        if age > MAX_GREEN or self.served[old] - self.served[longest_wait] > 2 * MAX_GREEN:
            return longest_wait
        return max([old, *waiting], key=lambda n: queues[n])

    def queue(self, state: str, zone: ZoneObservation) -> int:
        """The vehicles and the crossings that wait for a green of this state."""
        junction = self.junction
        served = {move["lane"] for move in junction["movements"] if state[move["signal"]] in "Gg"}
        near = [lane for lane, way in zip(zone.lane, zone.distance, strict=True) if way < NEAR]
        vehicles = sum(bool(served & {*junction["lanes"][lane]["targets"]}) for lane in near)
        walks = [junction["crossings"][index]["signal"] for index in zone.called_crossings]
        return vehicles + sum(state[signal] in "Gg" for signal in walks)

    def change(self, old: dict, new: dict, now: float) -> list[tuple[float, str]]:
        """Stop everybody, walkers first. The cabinet stretches any step that is too short."""
        walks = {crossing["signal"] for crossing in self.junction["crossings"]}
        no_walk = "".join("r" if n in walks else letter for n, letter in enumerate(old["state"]))
        yellow = no_walk.replace("G", "y").replace("g", "y")
        steps = [
            (no_walk, old["walk_clearance"]),
            (yellow, old["yellow"]),
            (yellow.replace("y", "r"), max(old["all_red"], 1.0)),
            (new["state"], 0.0),
        ]
        timeline, before = [], old["state"]
        for state, seconds in steps:
            if state != before:
                timeline.append((now, state))
                now, before = now + seconds, state
        return timeline


class JunctionNode(Node):
    """Names are relative, so `-r __ns:=/lab` joins a run in that namespace."""

    def __init__(self) -> None:
        super().__init__("my_junction")
        any_type = ParameterDescriptor(dynamic_typing=True)  # an ID may be all digits
        self.wanted = str(self.declare_parameter("junction", "A", any_type).value)
        self.controller: LongestQueue | None = None
        self.over = False
        self.create_subscription(RunInfo, "hier/run/info", self.start, KEPT)
        self.create_subscription(RunSummary, "hier/run/summary", self.end, KEPT)

    def start(self, info: RunInfo) -> None:
        """Find our junction in the road map. The plant begins once both topics are there."""
        junctions = {each["id"]: each for each in json.loads(info.roadmap)["junctions"]}
        if self.wanted not in junctions:
            raise SystemExit(f"no junction {self.wanted}; the run has {', '.join(junctions)}")
        if self.controller is None:
            self.controller = LongestQueue(junctions[self.wanted])
            topic = f"hier/junction/{junctions[self.wanted]['name']}"
            self.plans = self.create_publisher(SignalPlan, f"{topic}/plan", KEPT)
            self.create_subscription(ZoneObservation, f"{topic}/zone", self.answer, KEPT)

    def answer(self, zone: ZoneObservation) -> None:
        """One plan for each zone, with its stamp and its junction."""
        timeline = self.controller.plan(zone.stamp.sec + zone.stamp.nanosec / 1e9, zone)
        plan = SignalPlan(stamp=zone.stamp, junction=zone.junction)
        plan.state_start = [start for start, _ in timeline]
        plan.states = [state for _, state in timeline]
        self.plans.publish(plan)

    def end(self, _: RunSummary) -> None:
        """The run is over."""
        self.over = True


if __name__ == "__main__":
    os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    rclpy.init()
    node = JunctionNode()
    with suppress(KeyboardInterrupt, ExternalShutdownException):
        while rclpy.ok() and not node.over:
            rclpy.spin_once(node)
    rclpy.try_shutdown()
