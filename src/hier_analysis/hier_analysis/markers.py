"""A node that draws a live run for RViz and Foxglove: `python -m hier_analysis.markers`."""

import sys
from argparse import ArgumentParser
from collections.abc import Iterable
from itertools import pairwise
from math import cos, dist, inf, sin
from pathlib import Path
from statistics import fmean
from time import monotonic

from geometry_msgs.msg import Point as RosPoint
from geometry_msgs.msg import TransformStamped
from rclpy.node import Node
from rclpy.utilities import remove_ros_args
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from hier_common import topics
from hier_common.messages.traffic import CAV, GRANTED, ROBOT, TrafficState
from hier_common.roadmap import Junction, Movement, Point, RoadMap
from hier_common.ros import qos
from hier_common.ros.codec import to_time
from hier_common.ros.host import Host, run_process
from hier_common.ros.namespace import in_namespace, namespace
from hier_common.run_folder import RunFolder
from hier_common.testbed import Lab, Pose
from tf2_msgs.msg import TFMessage

FRAME = "hier"
NETWORK_FRAME = "hier_network"
TF, TF_STATIC = "/tf", "/tf_static"  # in no namespace, as tf2 has them
ROADS, VEHICLES, SIGNALS = (f"/hier/markers/{name}" for name in ("roads", "vehicles", "signals"))
REFRESH = 0.1  # s of wall time between drawings, at least: lockstep outruns any display
CAR_LENGTH, CAR_WIDTH, LANE_WIDTH, HEAD_LENGTH, HEAD_WIDTH = 5.0, 2.0, 2.9, 5.0, 1.0  # m

COLOURS = {
    "lanes": (0.35, 0.36, 0.38),
    "human": (0.95, 0.95, 0.95),
    "cav": (0.2, 0.6, 1.0),
    "granted": (0.1, 0.95, 0.9),
    "robot": (0.9, 0.3, 0.9),
    "green": (0.1, 0.85, 0.3),
    "yellow": (1.0, 0.8, 0.1),
    "red": (0.95, 0.15, 0.15),
}
LIGHTS = dict.fromkeys("Gg", "green") | dict.fromkeys("yYuo", "yellow") | dict.fromkeys("rs", "red")

Segment = tuple[Point, Point]


class Scene:
    """Each colour is one list of lines, so a drawing replaces the last with no need to delete."""

    def __init__(self, roadmap: RoadMap, lab: Lab | None = None, namespaced: bool = True) -> None:
        self._roadmap = roadmap
        # All of a domain's frames are in one tree, so a run's namespace goes in front of its own.
        self._prefix = f"{namespace()}/".removeprefix("/") if namespaced else ""
        # tf cannot scale, so a drawing that is to lie on a lab's floor is made in the lab's metres.
        self._lab = lab if lab and lab.frame_id else None
        self.scale = self._lab.scale if self._lab else 1.0
        # The frame's origin is the most central junction, so one RViz view suits every network.
        places = [j.position for j in roadmap.junctions] or [*roadmap.nodes.values()] or [(0, 0)]
        middle = fmean(x for x, _ in places), fmean(y for _, y in places)
        self.origin = min(places, key=lambda place: dist(place, middle))
        self._heads = [
            [(movement.signal, self._head(junction, movement)) for movement in junction.movements]
            for junction in roadmap.junctions
        ]
        self._lengths: dict[int, float] = {}
        self._names: dict[int, str] = {}

    def transforms(self) -> TFMessage:
        """From the lab's frame, if there is one, to the drawing's, and on to the network's."""
        (x, y), drawn = self.origin, self._prefix + FRAME
        network = -x / self.scale, -y / self.scale, 0.0
        found = [_transform(drawn, self._prefix + NETWORK_FRAME, network)]
        if lab := self._lab:
            found.append(_transform(lab.frame_id, drawn, lab.frame.to_lab((x, y, 0.0), lab.scale)))
        return TFMessage(transforms=found)

    def roads(self) -> MarkerArray:
        """Every lane."""
        lanes = [part for lane in self._roadmap.lanes.values() for part in pairwise(lane.shape)]
        return MarkerArray(markers=[self._lines("lanes", lanes, LANE_WIDTH, 0.0, 0.0)])

    def learn(self, state: TrafficState) -> None:
        """Note the names and lengths of vehicles. Call it for every state, drawn or not."""
        self._lengths.update(zip(state.roster_track, state.roster_length, strict=False))
        self._names.update(zip(state.roster_track, state.roster_vehicle, strict=False))
        for track in state.arrived_track:
            self._names.pop(track, None)
            self._lengths.pop(track, None)

    def vehicles(self, state: TrafficState) -> MarkerArray:
        """Each vehicle, from its front bumper back."""
        groups: dict[str, list[Segment]] = {"human": [], "cav": [], "robot": [], "granted": []}
        columns = state.track, state.x, state.y, state.heading, state.flags
        for track, x, y, heading, flags in zip(*columns, strict=False):
            length = self._lengths.get(track, CAR_LENGTH)
            rear = x - length * cos(heading), y - length * sin(heading)
            name = "robot" if flags & ROBOT else "cav" if flags & CAV else "human"
            groups["granted" if flags & GRANTED else name].append(((x, y), rear))
        drawn = [self._lines(n, lines, CAR_WIDTH, 1.0, state.stamp) for n, lines in groups.items()]
        return MarkerArray(markers=drawn)

    def robots(self, state: TrafficState) -> TFMessage:
        """A frame at each robot's front bumper, for a camera to follow."""
        (left, bottom), found = self.origin, []
        columns = state.track, state.x, state.y, state.heading, state.flags
        for track, x, y, heading, flags in zip(*columns, strict=False):
            if flags & ROBOT and (name := self._names.get(track)):
                pose = (x - left) / self.scale, (y - bottom) / self.scale, heading
                drawn = self._prefix + FRAME
                found.append(_transform(drawn, f"{drawn}/{name}", pose))
                found[-1].header.stamp = to_time(state.stamp)
        return TFMessage(transforms=found)

    def signals(self, state: TrafficState) -> MarkerArray:
        """A stub from the stop line for each movement, in its signal's colour."""
        groups: dict[str, list[Segment]] = {"green": [], "yellow": [], "red": []}
        for heads, letters in zip(self._heads, state.states, strict=False):
            for signal, segment in heads:
                if name := LIGHTS.get(letters[signal : signal + 1]):
                    groups[name].append(segment)
        drawn = [self._lines(n, lines, HEAD_WIDTH, 0.5, state.stamp) for n, lines in groups.items()]
        return MarkerArray(markers=drawn)

    def _head(self, junction: Junction, movement: Movement) -> Segment:
        start = self._roadmap.lanes[junction.lanes[movement.lane].id].shape[-1]
        x, y = aim = self._roadmap.lanes[movement.to_lane].shape[0]
        share = HEAD_LENGTH / max(dist(start, aim), HEAD_LENGTH)
        return start, (start[0] + share * (x - start[0]), start[1] + share * (y - start[1]))

    def _lines(
        self, name: str, segments: Iterable[Segment], width: float, height: float, stamp: float
    ) -> Marker:
        (left, bottom), scale = self.origin, self.scale
        points = [
            RosPoint(x=float(x - left) / scale, y=float(y - bottom) / scale, z=height / scale)
            for segment in segments
            for x, y in segment
        ]
        action = Marker.ADD if points else Marker.DELETE  # RViz warns of an empty list
        marker = Marker(ns=name, type=Marker.LINE_LIST, action=action, points=points)
        red, green, blue = COLOURS[name]
        marker.color = ColorRGBA(r=red, g=green, b=blue, a=1.0)
        marker.header.frame_id, marker.header.stamp = self._prefix + FRAME, to_time(stamp)
        marker.scale.x = width / scale
        return marker


def _transform(parent: str, child: str, pose: Pose) -> TransformStamped:
    message = TransformStamped(child_frame_id=child)
    message.header.frame_id = parent
    place, turn = message.transform.translation, message.transform.rotation
    place.x, place.y = float(pose[0]), float(pose[1])
    turn.z, turn.w = sin(pose[2] / 2), cos(pose[2] / 2)
    return message


class MarkerTopics:
    """Publishes the frames and the roads once, and the traffic as it comes."""

    def __init__(self, node: Node, roadmap: RoadMap, lab: Lab | None = None) -> None:
        self._scene = Scene(roadmap, lab)
        node.create_publisher(TFMessage, TF_STATIC, qos.LATCHED).publish(self._scene.transforms())
        self._drawn = -inf
        self.publishers = [
            node.create_publisher(MarkerArray, in_namespace(topic), qos.LATCHED)
            for topic in (ROADS, VEHICLES, SIGNALS)
        ]
        self.publishers[0].publish(self._scene.roads())

    def show(self, state: TrafficState) -> None:
        """Take the next state."""
        self._scene.learn(state)
        if monotonic() - self._drawn >= REFRESH:
            self.publishers[1].publish(self._scene.vehicles(state))
            self.publishers[2].publish(self._scene.signals(state))
            self._drawn = monotonic()


def main() -> int:
    """Draw the run in this ROS domain."""
    parser = ArgumentParser(prog="python -m hier_analysis.markers", description=main.__doc__)
    parser.add_argument("name", nargs="?", default="markers", help="of the node")
    parser.add_argument("--lab", type=Path, metavar="RUN", help="the folder of a run with robots")
    args = parser.parse_args(remove_ros_args(sys.argv)[1:])

    def work(host: Host) -> None:
        lab = Lab.of(RunFolder(args.lab)) if args.lab else None
        shown = MarkerTopics(host.node, host.wait_for_run()[1], lab)
        host.listen(TrafficState, topics.TRAFFIC, qos.LIVE, shown.show)
        host.announce()
        host.spin()

    return run_process(args.name, work)


if __name__ == "__main__":
    sys.exit(main())
