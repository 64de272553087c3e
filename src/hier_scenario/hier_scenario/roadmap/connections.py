"""Questions about the lanes and connections of a network that sumolib has read."""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush

from sumolib.net import Net
from sumolib.net.connection import Connection
from sumolib.net.edge import Edge
from sumolib.net.lane import Lane

from hier_common.roadmap import Turn

U_TURNS = "tT"


def carries_vehicles(lane: Lane) -> bool:
    """Whether a lane is neither a sidewalk nor closed."""
    return bool(set(lane.getPermissions()) - {"pedestrian", "wheelchair"})


def is_road(edge: Edge) -> bool:
    """Whether an edge joins two nodes and is more than a footpath."""
    return not edge.getFunction() and any(map(carries_vehicles, edge.getLanes()))


class Links:
    """The connections that vehicles can take from one road to the next."""

    def __init__(self, net: Net) -> None:
        self._net = net
        self.out_of: dict[Edge, list[Connection]] = defaultdict(list)
        self._into: dict[Lane, list[Connection]] = defaultdict(list)
        for edge in filter(is_road, net.getEdges()):
            for lane in filter(carries_vehicles, edge.getLanes()):
                for link in lane.getOutgoing():
                    if is_road(link.getTo()) and carries_vehicles(link.getToLane()):
                        self.out_of[edge].append(link)
                        self._into[link.getToLane()].append(link)

    def via(self, link: Connection) -> list[Lane]:
        """The lanes inside the node, in order."""
        lanes = []
        while link.getViaLaneID():
            lanes.append(self._net.getLane(link.getViaLaneID()))
            link = lanes[-1].getOutgoing()[0]
        return lanes

    def turn(self, link: Connection) -> Turn:
        """The length of a connection, and the lowest limit on it."""
        via = self.via(link)
        speed = min(lane.getSpeed() for lane in via or [link.getToLane()])
        return Turn(round(sum((lane.getLength() for lane in via), 0.0), 2), speed)

    def open_to_cars(self, link: Connection) -> bool:
        """Whether a passenger car may take a connection."""
        lanes = [link.getFromLane(), *self.via(link), link.getToLane()]
        return all(lane.allows("passenger") for lane in lanes)

    def main_line(self, edge: Edge) -> tuple[list[Edge], float, float]:
        """The edges from this one straight on to the next signal, their length and their time."""
        edges, length, time = [edge], 0.0, 0.0
        while True:
            length += edge.getLength()
            time += edge.getLength() / max(lane.getSpeed() for lane in edge.getLanes())
            onward = [link for link in self.out_of[edge] if link.getDirection() not in U_TURNS]
            onward = [link for link in onward if self.open_to_cars(link)] or onward
            if len({link.getTo() for link in onward}) > 1:
                onward = [link for link in onward if link.getDirection() == "s"]
            signalised = any(link.getTLSID() for link in self.out_of[edge])
            if signalised or not onward or onward[0].getTo() in edges:
                return edges, round(length, 2), round(time, 2)
            turn, edge = self.turn(onward[0]), onward[0].getTo()
            edges.append(edge)
            length += turn.length
            time += turn.length / turn.speed

    def upstream(self, stop: Lane, reach: float, barred: set[Edge]) -> Iterator[tuple[Lane, float]]:
        """The lanes that lead to a stop-line lane and end within `reach` of the line, with that
        distance. The search passes no signal, no U-turn and no barred edge.
        """
        queue, seen = [(0.0, stop.getID())], set()
        while queue:
            offset, name = heappop(queue)
            if name in seen:
                continue
            seen.add(name)
            lane = self._net.getLane(name)
            yield lane, round(offset, 2)
            for link in self._into[lane]:
                before = link.getFromLane()
                if link.getTLSID() or link.getDirection() in U_TURNS or link.getFrom() in barred:
                    continue
                has_signal = any(other.getTLSID() for other in before.getOutgoing())
                distance = offset + lane.getLength()
                for earlier in [*reversed(self.via(link)), *([] if has_signal else [before])]:
                    if distance < reach:
                        heappush(queue, (distance, earlier.getID()))
                    distance += earlier.getLength()
