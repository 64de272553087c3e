"""A node that draws a live run for RViz and Foxglove: `python -m hier_analysis.markers`."""

import sys
from collections.abc import Iterable
from itertools import pairwise
from math import cos, dist, inf, sin
from statistics import fmean
from time import monotonic

from geometry_msgs.msg import Point as RosPoint
from rclpy.node import Node
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from hier_common import topics
from hier_common.messages.traffic import CAV, ROBOT, TrafficState
from hier_common.roadmap import Junction, Movement, Point, RoadMap
from hier_common.ros import qos
from hier_common.ros.codec import to_time
from hier_common.ros.host import Host, serve
from hier_common.ros.namespace import in_namespace
from hier_common.settings import Settings

FRAME = "hier"
ROADS, VEHICLES, SIGNALS = (f"/hier/markers/{name}" for name in ("roads", "vehicles", "signals"))
REFRESH = 0.1  # s of wall time between drawings, at least: lockstep outruns any display
CAR_LENGTH, CAR_WIDTH, LANE_WIDTH, HEAD_LENGTH, HEAD_WIDTH = 5.0, 2.0, 2.9, 5.0, 1.0  # m

COLOURS = {
    "lanes": (0.35, 0.36, 0.38),
    "human": (0.95, 0.95, 0.95),
    "cav": (0.2, 0.6, 1.0),
    "robot": (0.9, 0.3, 0.9),
    "green": (0.1, 0.85, 0.3),
    "yellow": (1.0, 0.8, 0.1),
    "red": (0.95, 0.15, 0.15),
}
LIGHTS = dict.fromkeys("Gg", "green") | dict.fromkeys("yYuo", "yellow") | dict.fromkeys("rs", "red")

Segment = tuple[Point, Point]


class Scene:
    """Each colour is one list of lines, so a drawing replaces the last with no need to delete."""

    def __init__(self, roadmap: RoadMap) -> None:
        self._roadmap = roadmap
        # The frame's origin is the most central junction, so one RViz view suits every network.
        places = [j.position for j in roadmap.junctions] or [*roadmap.nodes.values()] or [(0, 0)]
        middle = fmean(x for x, _ in places), fmean(y for _, y in places)
        self.origin = min(places, key=lambda place: dist(place, middle))
        self._heads = [
            [(movement.signal, self._head(junction, movement)) for movement in junction.movements]
            for junction in roadmap.junctions
        ]
        self._lengths: dict[int, float] = {}

    def roads(self) -> MarkerArray:
        """Every lane."""
        lanes = [part for lane in self._roadmap.lanes.values() for part in pairwise(lane.shape)]
        return MarkerArray(markers=[self._lines("lanes", lanes, LANE_WIDTH, 0.0, 0.0)])

    def learn(self, state: TrafficState) -> None:
        """Note the lengths of vehicles. Call it for every state, drawn or not."""
        self._lengths.update(zip(state.roster_track, state.roster_length, strict=False))
        for track in state.arrived_track:
            self._lengths.pop(track, None)

    def vehicles(self, state: TrafficState) -> MarkerArray:
        """Each vehicle, from its front bumper back."""
        groups: dict[str, list[Segment]] = {"human": [], "cav": [], "robot": []}
        columns = state.track, state.x, state.y, state.heading, state.flags
        for track, x, y, heading, flags in zip(*columns, strict=False):
            length = self._lengths.get(track, CAR_LENGTH)
            rear = x - length * cos(heading), y - length * sin(heading)
            name = "robot" if flags & ROBOT else "cav" if flags & CAV else "human"
            groups[name].append(((x, y), rear))
        drawn = [self._lines(n, lines, CAR_WIDTH, 1.0, state.stamp) for n, lines in groups.items()]
        return MarkerArray(markers=drawn)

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
        left, bottom = self.origin
        points = [
            RosPoint(x=float(x - left), y=float(y - bottom), z=height)
            for segment in segments
            for x, y in segment
        ]
        action = Marker.ADD if points else Marker.DELETE  # RViz warns of an empty list
        marker = Marker(ns=name, type=Marker.LINE_LIST, action=action, points=points)
        red, green, blue = COLOURS[name]
        marker.color = ColorRGBA(r=red, g=green, b=blue, a=1.0)
        marker.header.frame_id, marker.header.stamp = FRAME, to_time(stamp)
        marker.scale.x = width
        return marker


class MarkerTopics:
    """Publishes the roads once, and the traffic as it comes."""

    def __init__(self, node: Node, roadmap: RoadMap) -> None:
        self._scene = Scene(roadmap)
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


def start(host: Host, _: Settings, roadmap: RoadMap) -> None:
    """Draw the run that the host has found."""
    host.listen(TrafficState, topics.TRAFFIC, qos.LIVE, MarkerTopics(host.node, roadmap).show)


if __name__ == "__main__":
    sys.exit(serve("markers", start))
